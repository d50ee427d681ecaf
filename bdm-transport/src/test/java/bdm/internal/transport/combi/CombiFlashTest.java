package bdm.internal.transport.combi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import bdm.error.CancelledException;
import bdm.error.FlashException;
import bdm.error.PodException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.board.Range;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.FlashResult;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupFile;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.InterruptionDamage;
import bdm.internal.flash.dump.MemoryDump;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.EcuImages;
import bdm.internal.testkit.FirmwareLike;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.PodModel;
import bdm.internal.transport.trace.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole banks through the commands of CombiAdapter 1.x. */
final class CombiFlashTest {
    private static final Image PATCH = Image.of(0x9001, new byte[] {1, 2, 3, (byte) 0xFF, (byte) 0xFF});

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();
    private Board board;
    private Simulator simulator;
    private DeviceModel pod;
    private byte[] contents;

    private void fit(String name, String chip) {
        board = Boards.load(name);
        contents = FirmwareLike.bytes(1, (int) board.flash().get(0).size());
        contents[7] |= 1;
        simulator = new Simulator(board, SimulatorOptions.NONE.withChip(chip).withImage(Image.of(0, contents.clone())));
    }

    private Session open(DebugPort port) {
        return Session.open(
                port, board, null, new SessionOptions(false, OptionalInt.empty(), new Cancellation(), warnings::add));
    }

    private Session combi() {
        pod = PodModel.COMBI_1.plugInto(simulator);
        return open(pod.open("combi", Trace.OFF));
    }

    private Session otherPod() {
        return open(new FrameLink(simulator.framePod()));
    }

    private FlashResult flash(Session session, FlashListener listener) {
        return flash(session, PATCH, listener);
    }

    private FlashResult flash(Session session, Image image, FlashListener listener) {
        try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), listener)) {
            return flasher.execute(flasher.plan(image));
        }
    }

    private void restore(Session session, Path backup, FlashListener listener) {
        try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), listener)) {
            flasher.execute(flasher.planRestore(BackupFile.read(backup), false));
        }
    }

    private static FlashListener whileWriting(int from, Runnable action) {
        return (phase, done, total) -> {
            if (phase.equals("writing") && done >= from) {
                action.run();
            }
        };
    }

    private void assertHolds(boolean patched) {
        byte[] expected = contents.clone();
        if (patched) {
            PATCH.copyInto(0, expected);
        }
        assertThat(Arrays.mismatch(otherPod().memory().read(0, contents.length), expected))
                .isEqualTo(-1);
        assertThat(BackupStore.in(folder, true).unfinished(board.name())).isEmpty();
        assertThat(simulator.simulation().violations()).isEmpty();
        assertThat(pod.misuses()).isEmpty();
    }

    /** Most of it goes from zeros to blank, which takes the fewest pulses. */
    @Test
    void flashesAStockTrionic5() {
        board = Boards.load("trionic5.2");
        byte[] old = new byte[128 << 10];
        Arrays.fill(old, 0x8000, 0x9000, (byte) 0xFF);
        old[7] = 1;
        simulator =
                new Simulator(board, SimulatorOptions.NONE.withChip("am28f512").withImage(Image.of(0, old)));
        contents = new byte[old.length];
        Arrays.fill(contents, (byte) 0xFF);
        System.arraycopy(FirmwareLike.bytes(2, 4096), 0, contents, 8, 4096);
        // Stock images have some hundreds of these, which take the pod a second pass.
        for (int at = 1024; at < 8192; at += 7) {
            contents[at] = 0x40;
        }
        Arrays.fill(contents, 600, 700, (byte) 0x40);
        Session session = combi();
        try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), FlashListener.SILENT)) {
            flasher.execute(flasher.plan(Image.of(0, contents)));
        }
        assertThat(session.port().traffic().roundTrips()).isLessThan(4000);
        assertThat(warnings).isEmpty();
        assertThat(folder.resolve("sim-backups").toFile().list()).hasSize(1);
        assertHolds(false);
    }

    @Test
    void aDumpIsReadTwiceAndWritesNothingToTheHelpersRam() {
        fit("trionic5.2", "at29c512");
        Session session = combi();
        byte[] ram = session.memory().read(0x100000, 2048);
        List<String> phases = new ArrayList<>();
        MemoryDump dump = MemoryDump.read(
                session, List.of(new Range(0, 32 << 10)), true, (phase, done, total) -> phases.add(phase));
        assertThat(dump.image()).isEqualTo(Image.of(0, Arrays.copyOf(contents, 32 << 10)));
        assertThat(phases).containsOnly("reading", "checking");
        assertThat(session.memory().read(0x100000, 2048)).isEqualTo(ram);
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    @Test
    void anyPassOver28FChipsIsKnownAsDamage() {
        byte[] after = FirmwareLike.bytes(2, 4096);
        after[10] = 0x40;
        after[3000] = 0x40;
        SectorChange change =
                new SectorChange(new Sector(0, 4096), SectorChange.Action.ERASE, FirmwareLike.bytes(3, 4096), after);
        byte[] inFirst = change.firstPass();
        Arrays.fill(inFirst, 2000, 4096, (byte) 0xFF);
        byte[] inSecond = change.firstPass();
        System.arraycopy(after, 2000, inSecond, 2000, 2000);
        assertThat(new InterruptionDamage(change, inFirst, false).isExplained()).isTrue();
        assertThat(new InterruptionDamage(change, inSecond, false).isExplained())
                .isTrue();
        assertThat(new InterruptionDamage(change, FirmwareLike.bytes(4, 4096), false).isExplained())
                .isFalse();
    }

    @Test
    void anotherPodFinishesACancelledJobAndUndoesIt() {
        fit("trionic5.5", "am29f010");
        Session session = combi();
        assertThatThrownBy(() ->
                        flash(session, whileWriting(1000, session.options().cancellation()::cancel)))
                .isInstanceOf(CancelledException.class);
        Path backup = flash(otherPod(), FlashListener.SILENT).backup().orElseThrow();
        assertHolds(true);
        restore(otherPod(), backup, FlashListener.SILENT);
        assertHolds(false);
    }

    @Test
    void anInterruptedRestoreOfAnotherPodsBackupFinishes() {
        fit("trionic5.5", "am29f010");
        Path backup = flash(otherPod(), FlashListener.SILENT).backup().orElseThrow();
        Session session = combi();
        assertThatThrownBy(() -> restore(
                        session, backup, whileWriting(1000, session.options().cancellation()::cancel)))
                .isInstanceOf(CancelledException.class);
        restore(otherPod(), backup, FlashListener.SILENT);
        assertHolds(false);
    }

    @Test
    void nothingShortOfARealChangeWritesToUnprotectedAtmelChips() {
        fit("trionic5.2", "at29c512");
        Session session = combi();
        try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), FlashListener.SILENT)) {
            assertThat(flasher.banks()).isEmpty();
            assertThatThrownBy(flasher::requireAllBanks).hasMessageContaining("may hold Atmel");
            assertThat(flasher.plan(PATCH).changes()).hasSize(1);
            assertThat(flasher.execute(flasher.plan(Image.of(0, contents))).backup())
                    .isEmpty();
        }
        assertHolds(false);
    }

    @Test
    void theProbeWaitsForABackupThatUndoesIt() throws IOException {
        fit("trionic5.2", "at29c512");
        Path notAFolder = Files.writeString(folder.resolve("file"), "");
        try (Flasher flasher = Flasher.open(combi(), BackupStore.in(notAFolder, true), FlashListener.SILENT)) {
            assertThatThrownBy(() -> flasher.execute(flasher.plan(PATCH))).hasMessageContaining("backup folder");
        }
        assertHolds(false);

        Throwable refusal = catchThrowable(() -> flash(combi(), FlashListener.SILENT));
        assertThat(refusal).isInstanceOf(FlashException.class).hasMessageContaining("the blank page at");
        byte[] found = otherPod().memory().read(0, contents.length);
        int page = Arrays.mismatch(found, contents) & -256;
        assertThat(Arrays.copyOfRange(contents, page, page + 1024)).containsOnly(0xFF);
        Arrays.fill(found, page, page + 256, (byte) 0xFF);
        assertThat(Arrays.mismatch(found, contents)).isEqualTo(-1);

        byte[] probed = otherPod().memory().read(0, contents.length);
        assertThatThrownBy(() -> flash(combi(), FlashListener.SILENT)).hasMessage(refusal.getMessage());
        assertThat(Arrays.mismatch(otherPod().memory().read(0, contents.length), probed))
                .isEqualTo(-1);

        Path backup = Path.of(refusal.getMessage().replaceAll("(?s).*restore --force (.*)`.*", "$1"));
        try (Flasher flasher = Flasher.open(otherPod(), BackupStore.in(folder, true), FlashListener.SILENT)) {
            flasher.execute(flasher.planRestore(BackupFile.read(backup), true));
        }
        assertThat(Arrays.mismatch(otherPod().memory().read(0, contents.length), contents))
                .isEqualTo(-1);
    }

    @Test
    void aBlankBankIsNotProbedTwiceEither() {
        board = Boards.load("trionic5.2");
        simulator = new Simulator(board, SimulatorOptions.NONE.withChip("at29c512"));
        Throwable refusal = catchThrowable(() -> flash(combi(), FlashListener.SILENT));
        assertThat(refusal).hasMessageContaining("restore --force");
        assertThatThrownBy(() -> flash(combi(), FlashListener.SILENT)).hasMessage(refusal.getMessage());
        assertThat(simulator.simulation().violationCount())
                .as("one write to each chip")
                .isEqualTo(2);
    }

    @Test
    void protectedPageChipsAreNamedAndLeaveNoBackup() {
        fit("trionic5.2", "w29c512a");
        assertThatThrownBy(() -> flash(combi(), FlashListener.SILENT))
                .hasMessageContainingAll("holds Atmel page-write chips", "Nothing was changed");
        assertThat(folder.resolve("sim-backups")).isEmptyDirectory();
        assertHolds(false);
    }

    @Test
    void aBankWithNothingBlankIsRefusedUnchanged() {
        board = Boards.load("trionic5.2");
        contents = new byte[128 << 10];
        new Random(1).nextBytes(contents);
        contents[7] |= 1;
        simulator =
                new Simulator(board, SimulatorOptions.NONE.withChip("at29c512").withImage(Image.of(0, contents)));
        assertThatThrownBy(() -> flash(combi(), FlashListener.SILENT)).hasMessageContaining("no blank page");
        assertHolds(false);
    }

    @Test
    void anotherBoardsInterruptedJobDoesNotSkipTheProbe() {
        byte[] other = new byte[256 << 10];
        Arrays.fill(other, (byte) 0x5B);
        Image image = interruptOneBoardAndFit("at29c010a", other);
        assertThatThrownBy(() -> flash(combi(), image, FlashListener.SILENT)).hasMessageContaining("no blank page");
        assertThat(Arrays.mismatch(otherPod().memory().read(0, other.length), other))
                .isEqualTo(-1);
        assertThat(BackupStore.in(folder, true).unfinished(board.name())).hasSize(1);
    }

    @Test
    void aBoardWithWholeSoftwareIsNotTheInterruptedOne() {
        byte[] other = EcuImages.trionic5(256 << 10, "A", "1");
        Image image = interruptOneBoardAndFit("am29f010", other);
        Path backup = flash(combi(), image, FlashListener.SILENT).backup().orElseThrow();
        assertThat(Arrays.mismatch(BackupFile.read(backup).changes().get(0).before(), other))
                .isEqualTo(-1);
        assertThat(BackupStore.in(folder, true).unfinished(board.name())).hasSize(1);
    }

    /** The job is planned twice, once before the chips are known. */
    @Test
    void aBoardThatMayBeAnotherGetsAJobOfItsOwnAndOneWarning() {
        byte[] other = FirmwareLike.bytes(9, 256 << 10);
        other[7] |= 1;
        Image image = interruptOneBoardAndFit("am29f010", other);
        Path own = flash(combi(), image, FlashListener.SILENT).backup().orElseThrow();
        assertThat(Arrays.mismatch(BackupFile.read(own).changes().get(0).before(), other))
                .isEqualTo(-1);
        assertThat(warnings).singleElement().asString().contains("not using the backup");
        assertThat(BackupStore.in(folder, true).unfinished(board.name())).hasSize(1);
    }

    /** Returns the image of the job. */
    private Image interruptOneBoardAndFit(String chip, byte[] other) {
        fit("trionic5.5", "am29f010");
        byte[] bytes = new Sector(0, other.length).blank();
        System.arraycopy(FirmwareLike.bytes(2, 4096), 0, bytes, 8, 4096);
        Image image = Image.of(0, bytes);
        assertThatThrownBy(() -> flash(combi(), image, whileWriting(1000, () -> pod.unplugAfter(0))))
                .isInstanceOf(PodException.class);
        simulator = new Simulator(board, SimulatorOptions.NONE.withChip(chip).withImage(Image.of(0, other.clone())));
        warnings.clear();
        return image;
    }

    /** The flash shows the job, and so the same pod goes on without a probe. */
    @Test
    void finishesItsOwnJobAfterBeingUnplugged() {
        fit("trionic5.5", "am29f010");
        Session cut = combi();
        assertThatThrownBy(() -> flash(cut, whileWriting(1000, () -> pod.unplugAfter(0))))
                .isInstanceOf(PodException.class);
        Session again = combi();
        flash(again, FlashListener.SILENT);
        assertThat(again.port().traffic().roundTrips()).isLessThan(6000);
        assertHolds(true);
    }
}
