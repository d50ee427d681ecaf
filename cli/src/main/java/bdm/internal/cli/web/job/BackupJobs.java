package bdm.internal.cli.web.job;

import bdm.error.BusErrorException;
import bdm.error.FlashException;
import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.cli.web.state.BackupState;
import bdm.internal.cli.web.state.BankState;
import bdm.internal.cli.web.state.ContentsState;
import bdm.internal.cli.web.state.FirmwareState;
import bdm.internal.cli.web.state.JobState;
import bdm.internal.cli.web.state.KeptState;
import bdm.internal.cli.web.state.LinkState;
import bdm.internal.cli.web.state.PageFeed;
import bdm.internal.firmware.FirmwareInspector;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.doubt.PartChecks;
import bdm.internal.flash.dump.DumpChecks;
import bdm.internal.flash.dump.KeptFile;
import bdm.internal.flash.dump.KeptFiles;
import bdm.internal.flash.dump.MemoryDump;
import bdm.internal.flash.dump.ReplacedDumps;
import bdm.internal.flash.job.FlashPreview;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.memory.Placement;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reading the flash and keeping it: {@code info}, {@code identify}, {@code dump} and {@code backups}. */
public final class BackupJobs {
    private static final int ID_DIGITS = 24;

    private final TargetThread thread;
    private final PageTarget target;
    private final PageFeed feed;
    private final JobMeter meter;
    private final Path stateFolder;
    private volatile List<KeptFile> kept = List.of();
    private @Nullable Image lastRead;

    BackupJobs(TargetThread thread, PageTarget target, PageFeed feed, JobMeter meter, Console console) {
        this.thread = thread;
        this.target = target;
        this.feed = feed;
        this.meter = meter;
        stateFolder = console.stateFolder();
    }

    public void read() {
        thread.start(JobState.Kind.READ, () -> {
            target.requireBoard();
            return this::readContents;
        });
    }

    public void backUp() {
        thread.start(JobState.Kind.BACKUP, () -> {
            target.requireBoard();
            return this::keepFlash;
        });
    }

    public void decline() {
        thread.whileIdle(() -> {
            target.requireBoard();
            feed.set(PageFeed.BACKUP, feed.get(PageFeed.BACKUP).orElse(BackupState.DECLINED));
        });
    }

    /** Finds a backup among those that were listed. An id says nothing of where a file is. */
    public KeptFile find(String id) {
        return kept.stream()
                .filter(file -> idOf(file.file()).equals(id))
                .findFirst()
                .orElseThrow(() -> new InputException("there is no such backup"));
    }

    public static String nameOf(KeptFile kept) {
        return kept.original().orElse(kept.file().toString()).replaceAll(".*[/\\\\]", "");
    }

    private static String idOf(Path file) {
        return DumpChecks.sha256(file.toString().getBytes(StandardCharsets.UTF_8))
                .substring(0, ID_DIGITS);
    }

    void list() {
        try {
            kept = KeptFiles.in(stateFolder, meter::warn);
        } catch (InputException unreadable) {
            meter.warn(String.valueOf(unreadable.getMessage()));
        }
        feed.set(
                PageFeed.KEPT,
                kept.stream()
                        .map(file -> new KeptState(
                                idOf(file.file()),
                                file.kind(),
                                file.date().toString(),
                                file.board(),
                                file.simulated(),
                                file.software().orElse(null),
                                file.bytes(),
                                fits(file)))
                        .toList());
    }

    boolean fits(KeptFile file) {
        return feed.get(PageFeed.LINK)
                .filter(link -> link.simulated() == file.simulated())
                .map(LinkState::board)
                .filter(board -> board.name().equals(file.board()))
                .isPresent();
    }

    /** Reads the whole flash, and verifies it as {@code dump} does. */
    MemoryDump readFlash() {
        Board board = target.access().board();
        Placement.requireFlash(board);
        List<Range> ranges = board.region(Board.FLASH_REGION).orElseThrow().ranges();
        return MemoryDump.read(target.freshSession(), ranges, true, meter.bothPasses(Placement.flashSize(board)));
    }

    /** Chips that do not answer, as without Vpp, can still be read and backed up. */
    void readContents() {
        Image flash = readFlash().image();
        List<FittedBank> banks = List.of();
        List<String> warnings = new ArrayList<>();
        try (Flasher flasher = target.get(FlashJobs.class).open(meter)) {
            banks = flasher.banks();
            banks.forEach(bank -> PartChecks.unlisted(bank).forEach(doubt -> warnings.add(doubt.cause())));
            flasher.requireAllBanks();
        } catch (FlashException | InputException | BusErrorException e) {
            warnings.add(String.valueOf(e.getMessage()));
        }
        show(flash, banks, warnings);
    }

    private void show(Image flash, List<FittedBank> banks, List<String> warnings) {
        List<Long> blank = banks.stream()
                .flatMap(bank -> bank.sectors().stream())
                .filter(sector ->
                        Arrays.equals(MemoryDump.bytesOf(flash.slice(sector.address(), sector.size())), sector.blank()))
                .map(Sector::address)
                .toList();
        lastRead = flash;
        feed.set(
                PageFeed.CONTENTS,
                new ContentsState(inspect(flash), BankState.of(banks), blank, List.copyOf(warnings)));
    }

    /** Shows a verified job's outcome, without another reading if the last one is what the job began from. */
    void showAfter(FlashPreview job) {
        lastReading()
                .filter(job.plan()::beginsFrom)
                .ifPresentOrElse(
                        flash -> show(job.plan().appliedTo(flash), job.banks(), List.of()), this::readContents);
    }

    /** Returns the flash as it was last known, which a plan can prove to be current. */
    Optional<Image> lastReading() {
        return Optional.ofNullable(lastRead);
    }

    FirmwareState inspect(Image flash) {
        return FirmwareState.of(new FirmwareInspector(target.access().board()).inspectFlash(MemoryDump.bytesOf(flash)));
    }

    private void keepFlash() {
        TargetAccess access = target.access();
        MemoryDump dump = readFlash();
        byte[] bytes = MemoryDump.bytesOf(dump.image());
        String name = (access.isSimulated() ? "simulated-" : "")
                + access.board().name()
                + Optional.ofNullable(inspect(dump.image()).software())
                        .map(software -> "-" + software)
                        .orElse("")
                + DateTimeFormatter.ofPattern("-uuuuMMdd-HHmmss").format(LocalDateTime.now(ZoneId.systemDefault()));
        name = name.replaceAll("[^A-Za-z0-9._-]", "_") + ".bin";
        Path file = new ReplacedDumps(stateFolder).keepAs(name, bytes, access.board(), access.isSimulated());
        list();
        List<String> doubts = new ArrayList<>();
        dump.image().segments().forEach(segment -> doubts.addAll(DumpChecks.doubts(access.board(), segment)));
        doubts.addAll(dump.flashDoubts(access, target.get(FlashJobs.class).store(), true));
        feed.set(
                PageFeed.BACKUP,
                new BackupState(
                        new BackupState.Made(idOf(file), name, bytes.length, DumpChecks.sha256(bytes), doubts)));
    }
}
