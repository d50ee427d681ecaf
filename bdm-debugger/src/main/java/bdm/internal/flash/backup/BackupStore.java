package bdm.internal.flash.backup;

import bdm.error.InputException;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.protocol.Hex;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder of backups. A file beside a backup marks its job as unfinished, and says how far it got. Another kind marks
 * a backup that was made for a probe, and not for a job.
 */
public final class BackupStore {
    /** Keeps nothing. It is only for a simulated board that ends with the program. */
    public static final BackupStore NONE = new BackupStore(null);

    private static final String MARK = ".unfinished";
    private static final String PROBE_MARK = ".probe";
    private static final String PROBING = "(?m)^writing 0x([0-9A-F]{8}) ([0-9]{1,7})$";
    private static final String LOOKALIKE = "lookalike";
    private static final String MISMATCH = "mismatch";

    private final @Nullable Path folder;

    private BackupStore(@Nullable Path folder) {
        this.folder = folder;
    }

    /** How far a job is with the sector in hand. */
    public enum Stage {
        ERASING,
        /** Its first data is on the way. */
        STARTING,
        /** Some of its data is in the chips. */
        PROGRAMMING
    }

    /** A backup and its file. */
    public record Saved(Path file, Backup backup) {
        /** A backup is known by the moment at which it was made, as it may have been read from a copy. */
        public boolean isFileOf(Backup other) {
            return backup.created().equals(other.created());
        }

        public boolean isUnfinished() {
            return Files.exists(mark());
        }

        public Path mark() {
            return markOf(file);
        }

        /** A note that is lost leaves the next run only the flash to go by. */
        public void note(Stage stage, Sector sector) {
            write(mark(), line(stage, sector) + "\n");
        }

        /** Returns the sector of the last note, if that is of this stage. */
        public Optional<Sector> sectorAt(Stage stage) {
            List<String> lines = TextFile.lines(mark());
            return backup.changes().stream()
                    .map(SectorChange::sector)
                    .filter(sector -> lines.contains(line(stage, sector)))
                    .findFirst();
        }

        public boolean wasErasing(Sector sector) {
            return TextFile.lines(mark()).contains(line(Stage.ERASING, sector));
        }

        private static String line(Stage stage, Sector sector) {
            return stage.name().toLowerCase(Locale.ROOT) + " " + Hex.address(sector.address());
        }

        /** Notes that the flash holds something that the job does not explain, and a fingerprint of all of it. */
        public void noteMismatch(int fingerprint) {
            write(mark(), MISMATCH + "\n" + found(fingerprint) + "\n");
        }

        public boolean failedWith(int fingerprint) {
            return TextFile.lines(mark()).contains(found(fingerprint));
        }

        private static String found(int fingerprint) {
            return "found 0x" + Hex.digits(fingerprint, 8);
        }

        public boolean hadMismatch() {
            return TextFile.lines(mark()).contains(MISMATCH);
        }

        /** Notes that another board is given this job's contents, so that those no longer show the job as done. */
        public void noteLookalike() {
            write(mark(), TextFile.read(mark()) + LOOKALIKE + "\n");
        }

        public boolean hasLookalike() {
            return TextFile.lines(mark()).contains(LOOKALIKE);
        }

        public boolean isOfProbe() {
            return Files.exists(probeMark());
        }

        public Path probeMark() {
            return file.resolveSibling(file.getFileName() + PROBE_MARK);
        }

        /** Notes that the probe has changed nothing. */
        public void noteProbePassed() {
            write(probeMark(), "");
        }

        /** Returns the file that holds the flash as it was before the job's first attempt. */
        public Path original() {
            return backup.continues().map(file::resolveSibling).orElse(file);
        }
    }

    /** Returns the store in a state folder. Simulated boards have their own, so that no real board is given their data. */
    public static BackupStore in(Path stateFolder, boolean simulated) {
        return new BackupStore(stateFolder.resolve(simulated ? "sim-backups" : "backups"));
    }

    /** Writes a backup, reads it back, and marks it as unfinished. */
    public Optional<Saved> save(Backup backup) {
        Optional<Saved> saved = Optional.ofNullable(folder).map(into -> save(backup, into));
        saved.ifPresent(job -> AtomicFile.write(job.mark(), new byte[0]));
        return saved;
    }

    /** Writes a backup, reads it back, and marks it as that of a probe, which may then write to this stretch. */
    public Optional<Saved> saveForProbe(Backup backup, Optional<Sector> stretch) {
        Optional<Saved> saved = Optional.ofNullable(folder).map(into -> save(backup, into));
        saved.ifPresent(probe -> write(
                probe.probeMark(), stretch.map(place -> probing(place) + "\n").orElse("")));
        return saved;
    }

    /** A probe that was not seen to pass, and where it wrote. */
    public record Probe(Saved saved, Sector stretch) {}

    /** Returns such probes on boards of this name. It reads no other backup, and passes over one that is damaged. */
    public List<Probe> probesNotPassed(String board) {
        List<Probe> probes = new ArrayList<>();
        for (Path mark : marks(board, PROBE_MARK)) {
            try {
                Matcher note = Pattern.compile(PROBING).matcher(String.join("\n", TextFile.lines(mark)));
                if (note.find()) {
                    Path file = backupOf(mark);
                    probes.add(new Probe(
                            new Saved(file, BackupFile.read(file)),
                            new Sector(Long.parseLong(note.group(1), 16), Integer.parseInt(note.group(2)))));
                }
            } catch (InputException deletedOrDamaged) {
                // The next probe has a backup of its own.
            }
        }
        probes.removeIf(probe -> !probe.saved.backup.board().equals(board));
        return probes;
    }

    private static String probing(Sector stretch) {
        return "writing " + Hex.address(stretch.address()) + " " + stretch.size();
    }

    private static Saved save(Backup backup, Path folder) {
        String time = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss")
                .withZone(ZoneOffset.UTC)
                .format(backup.created());
        String unique = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong(), 6);
        Path file = folder.resolve(prefix(backup.board()) + time + "-" + unique + ".zip");
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException(
                    "cannot make the backup folder " + folder + ": " + InputFile.reason(e) + "; nothing was changed",
                    e);
        }
        byte[] bytes = BackupFile.encode(backup);
        AtomicFile.write(file, bytes);
        if (!Arrays.equals(bytes, InputFile.read(file, bytes.length))) {
            throw new InputException(file + ": the backup does not read back; nothing was changed");
        }
        return new Saved(file, backup);
    }

    /** Returns the unfinished jobs on boards of this name, the newest first. */
    public List<Saved> unfinished(String board) {
        return marks(board, MARK).stream()
                .map(mark -> load(backupOf(mark)))
                .filter(saved -> saved.backup.board().equals(board))
                .sorted(Comparator.comparing((Saved saved) -> saved.backup.created())
                        .reversed())
                .toList();
    }

    /** Reads every backup, one at a time. One that cannot be read is reported, and passed over. */
    public void forEach(Consumer<Saved> action, Consumer<String> warnings) {
        for (Path file : files()) {
            try {
                if (nameOf(file).endsWith(".zip")) {
                    action.accept(new Saved(file, BackupFile.read(file)));
                }
            } catch (InputException e) {
                warnings.accept(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Returns the backups of the unfinished jobs on boards of this name. */
    public List<Path> unfinishedBackups(String board) {
        return unfinished(board).stream().map(Saved::original).toList();
    }

    /** Takes the mark off. A backup of nothing but blank sectors goes too. */
    public void finish(Saved saved) {
        try {
            Files.deleteIfExists(saved.mark());
            if (!saved.backup.holdsData()) {
                Files.deleteIfExists(saved.file);
            }
        } catch (IOException e) {
            throw new InputException("cannot delete " + saved.mark() + ": " + InputFile.reason(e), e);
        }
    }

    /** Deletes the backup of a probe that has changed nothing. */
    public void discard(Saved saved) {
        try {
            Files.deleteIfExists(saved.file);
            Files.deleteIfExists(saved.probeMark());
        } catch (IOException e) {
            throw new InputException("cannot delete " + saved.file + ": " + InputFile.reason(e), e);
        }
    }

    private static void write(Path mark, String text) {
        try {
            Files.writeString(mark, text);
        } catch (IOException e) {
            throw new InputException("cannot write " + mark + ": " + InputFile.reason(e), e);
        }
    }

    private List<Path> marks(String board, String ending) {
        return files().stream()
                .filter(file ->
                        nameOf(file).startsWith(prefix(board)) && nameOf(file).endsWith(ending))
                .toList();
    }

    private static Path backupOf(Path mark) {
        return mark.resolveSibling(nameOf(mark).substring(0, nameOf(mark).lastIndexOf('.')));
    }

    private List<Path> files() {
        Path folder = this.folder;
        if (folder == null || !Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        } catch (IOException e) {
            throw new InputException("cannot read the backup folder " + folder + ": " + InputFile.reason(e), e);
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static Saved load(Path file) {
        try {
            return new Saved(file, BackupFile.read(file));
        } catch (InputException e) {
            throw new InputException(
                    e.getMessage() + "; an interrupted job needs it. To give that job up, delete " + markOf(file), e);
        }
    }

    private static Path markOf(Path file) {
        return file.resolveSibling(file.getFileName() + MARK);
    }

    private static String prefix(String board) {
        return board.replaceAll("[^A-Za-z0-9._-]", "_") + "-";
    }
}
