package bdm.internal.flash;

import static bdm.internal.flash.Bench.random;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.CancelledException;
import bdm.error.FlashException;
import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashFamily;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupFile;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.BackupStore.Stage;
import bdm.internal.flash.backup.InterruptionDamage;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.protocol.Size;
import bdm.internal.session.Session;
import bdm.internal.session.TargetMemory;
import bdm.internal.sim.SimulatorOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BackupTest {
    private static final byte[] OLD = random(1, 64 << 10);

    /** The end of the second 16K sector, and the start of the third. */
    private static final Image UPDATE = Image.of(0x7F00, random(2, 512));

    @TempDir
    Path folder;

    private Board board;

    @BeforeEach
    void describeBoard() {
        board = Bench.board(folder, "am29f010", "x8", OLD.length, Bench.helperRam("2K"));
    }

    private Bench bench(byte[] contents) {
        return new Bench(board, SimulatorOptions.NONE.withImage(Image.of(0, contents)), folder);
    }

    private static byte[] updated(byte[] old, Image image) {
        byte[] contents = old.clone();
        image.copyInto(0, contents);
        return contents;
    }

    /** Presses Ctrl-C once this many bytes are written, and returns the backup. */
    private static Path interrupt(Bench bench, Image image, long after) {
        Path[] backup = new Path[1];
        assertThatThrownBy(() -> bench.flash(image, new FlashListener() {
                    @Override
                    public void update(String phase, long done, long total) {
                        if (phase.equals("writing") && done > after) {
                            bench.cancellation.cancel();
                        }
                    }

                    @Override
                    public void backupSaved(Path file) {
                        backup[0] = file;
                    }
                }))
                .isInstanceOf(CancelledException.class);
        return backup[0];
    }

    @Test
    void restoreUndoesAJobAndCanItselfBeUndone() {
        Bench bench = bench(OLD);
        Path backup = bench.flash(UPDATE).backup().orElseThrow();
        bench.restore(backup, false);
        bench.assertHolds(OLD);
        assertThat(backup.getParent().toFile().list()).hasSize(2);
    }

    @Test
    void aJobSurvivesSeveralInterruptionsAndKeepsItsFirstBackup() {
        Bench bench = bench(OLD);
        Path first = interrupt(bench, UPDATE, 5000);
        assertThat(interrupt(bench, UPDATE, 100)).isEqualTo(first);
        assertThat(interrupt(bench, UPDATE, 20_000)).isEqualTo(first);
        assertThat(bench.flash(UPDATE).backup()).hasValue(first);
        bench.assertHolds(updated(OLD, UPDATE));
        bench.restore(first, false);
        bench.assertHolds(OLD);
    }

    @Test
    void anInterruptedJobCanBeUndone() {
        Bench bench = bench(OLD);
        Path backup = interrupt(bench, UPDATE, 20_000);
        interrupt(bench, UPDATE, 100);
        bench.restore(backup, false);
        bench.assertHolds(OLD);
        assertThat(bench.store.unfinished(board.name())).isEmpty();
    }

    @Test
    void anotherImageAlsoRepairsTheDamagedSector() {
        Bench bench = bench(OLD);
        interrupt(bench, UPDATE, 5000);
        Image other = Image.of(0xF000, random(3, 16));
        bench.flash(other);
        bench.assertHolds(updated(updated(OLD, UPDATE.slice(0, 0x8000)), other));
    }

    @Test
    void aTwinWithItsOwnCalibrationKeepsIt() {
        Bench first = bench(OLD);
        Path backup = interrupt(first, UPDATE, 5000);
        byte[] twinContents = OLD.clone();
        twinContents[0x5000] ^= 0x21;
        Bench twin = bench(twinContents);
        assertThatThrownBy(() -> twin.restore(backup, false)).isInstanceOf(FlashException.class);
        twin.flash(UPDATE);
        twin.assertHolds(updated(twinContents, UPDATE));
        assertThat(twin.warnings).singleElement().asString().contains("not using the backup");

        first.flash(UPDATE);
        first.assertHolds(updated(OLD, UPDATE));
    }

    @Test
    void inDoubtNothingIsChangedUntilTheUserDecides() {
        Path backup = interrupt(bench(OLD), UPDATE, 5000);
        byte[] strange = updated(OLD, Image.of(0x4000, random(4, 0x4000)));
        Bench bench = bench(strange);
        assertThatThrownBy(() -> bench.flash(UPDATE))
                .isInstanceOf(FlashException.class)
                .hasMessageContaining("--force");
        bench.assertHolds(strange);
        bench.restore(backup, true);
        bench.flash(UPDATE);
        bench.assertHolds(updated(OLD, UPDATE));
    }

    @Test
    void aFailedVerifyDoesNotLetTheNextRunKeepSpoiledBytes() {
        Bench bench = bench(OLD);
        Session session = bench.connect();
        assertThatThrownBy(() -> Bench.flash(session, UPDATE, bench.store, (phase, done, total) -> {
                    for (long address = 0x5000;
                            phase.equals("writing") && done == total && address < 0xC000;
                            address += 0x4000) {
                        awaitProgramData(session.memory());
                        session.memory().write(address, Size.BYTE, 0);
                        session.pause(Duration.ofMillis(1));
                    }
                }))
                .isInstanceOf(FlashException.class)
                .hasMessageContaining("verifying failed at 0x00005000 in the am29f010");
        assertThatThrownBy(() -> bench.flash(UPDATE)).hasMessageContaining("--force");
        bench.restore(bench.store.unfinished(board.name()).get(0).file(), true);
        bench.assertHolds(OLD);
    }

    private static void awaitProgramData(TargetMemory memory) {
        memory.write(0x5555, Size.BYTE, 0xAA);
        memory.write(0x2AAA, Size.BYTE, 0x55);
        memory.write(0x5555, Size.BYTE, 0xA0);
    }

    @Test
    void noiseIsTakenForAnEraseButTablesAreNot() {
        SectorChange change =
                new SectorChange(new Sector(0, 8192), SectorChange.Action.ERASE, random(5, 8192), random(6, 8192));
        byte[] tables = new byte[8192];
        for (int i = 0; i < tables.length; i++) {
            tables[i] = (byte) (i / 7 + i % 16);
        }
        assertThat(new InterruptionDamage(change, random(7, 8192), true).isExplained())
                .isTrue();
        assertThat(new InterruptionDamage(change, random(7, 8192), false).isExplained())
                .isFalse();
        assertThat(new InterruptionDamage(change, tables, true).isExplained()).isFalse();

        int size = 64 << 10;
        byte[] packed = random(7, size);
        Arrays.fill(packed, 8, 256, (byte) 0x12);
        SectorChange large =
                new SectorChange(new Sector(0, size), SectorChange.Action.ERASE, random(5, size), random(6, size));
        assertThat(new InterruptionDamage(large, packed, true).isExplained()).isFalse();
    }

    @Test
    void aChipLeftWaitingForDataIsNotGivenACommandToProgram() {
        byte[] old = OLD.clone();
        old[0x5555] = Sector.ERASED;
        Image update = Image.of(0xC000, random(8, 16));
        Bench bench = bench(old);
        interrupt(bench, update, 5000);
        awaitProgramData(bench.connect().memory());
        bench.flash(update);
        bench.assertHolds(updated(old, update));
    }

    @Test
    void thatPrecautionCostsAnAtmelBoardNothing() {
        interrupt(bench(OLD), UPDATE, 5000);
        board = Bench.board(folder, "at29c512", "x8", OLD.length, Bench.helperRam("2K"));
        Bench atmel = bench(OLD);
        atmel.flash(UPDATE);
        assertThat(atmel.contents()).isEqualTo(updated(OLD, UPDATE));
    }

    private void allowAtmelChips() throws IOException {
        board = Bench.load(
                folder,
                Files.readString(folder.resolve("bench.toml")).replace("\"am29f010\"", "\"am29f010\", \"at29c010a\""));
    }

    @Test
    void anotherBoardsUnfinishedJobBringsNoWriteToAtmelChips() throws IOException {
        allowAtmelChips();
        interrupt(bench(OLD), UPDATE, 5000);
        for (byte[] contents : List.of(OLD, updated(OLD, UPDATE), random(9, OLD.length))) {
            Bench atmel = new Bench(
                    board, SimulatorOptions.NONE.withChip("at29c010a").withImage(Image.of(0, contents)), folder);
            try (Flasher flasher = Flasher.open(atmel.connect(), atmel.store, FlashListener.SILENT)) {
                assertThat(flasher.banks().get(0).partNames()).isEqualTo("at29c010a");
            }
            atmel.assertHolds(contents);
        }
    }

    @Test
    void aWaitingChipIsKnownByItsContentsWhereAtmelChipsAreAllowed() throws IOException {
        allowAtmelChips();
        aChipLeftWaitingForDataIsNotGivenACommandToProgram();
    }

    /** Stops as a reset does that falls between the first word's command and its data. */
    private static void cutAtFirstWord(Bench bench, Image image) {
        Session session = bench.connect();
        assertThatThrownBy(() -> Bench.flash(session, image, bench.store, new FlashListener() {
                    @Override
                    public void update(String phase, long done, long total) {}

                    @Override
                    public void programming(Sector sector) {
                        awaitProgramData(session.memory());
                        throw new CancelledException("reset");
                    }
                }))
                .isInstanceOf(CancelledException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChipLeftWaitingForItsFirstWordLosesNoByte(boolean erases) throws IOException {
        allowAtmelChips();
        byte[] old = new Sector(0, OLD.length).blank();
        System.arraycopy(OLD, 0, old, 0xC000, 16);
        Image update = Image.of(erases ? 0xC000 : 0xC100, random(8, 16));
        Bench bench = bench(old);
        cutAtFirstWord(bench, update);
        bench.flash(update);
        bench.assertHolds(updated(old, update));
        assertThat(bench.store.unfinished(board.name())).isEmpty();
    }

    @Test
    void anAtmelTwinOfThatBoardKeepsItsContents() throws IOException {
        allowAtmelChips();
        cutAtFirstWord(bench(OLD), Image.of(0xC100, new byte[16]));
        Bench atmel =
                new Bench(board, SimulatorOptions.NONE.withChip("at29c010a").withImage(Image.of(0, OLD)), folder);
        Flasher.open(atmel.connect(), atmel.store, FlashListener.SILENT).close();
        assertThat(atmel.contents()).isEqualTo(OLD);
    }

    @Test
    void aDamagedBackupIsRefused() throws IOException {
        Bench bench = bench(OLD);
        Path backup = interrupt(bench, UPDATE, 5000);
        byte[] bytes = Files.readAllBytes(backup);
        Files.write(backup, Arrays.copyOf(bytes, bytes.length / 2));
        assertThatThrownBy(() -> bench.flash(UPDATE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
        bytes[bytes.length / 4] ^= 1;
        Files.write(backup, bytes);
        assertThatThrownBy(() -> BackupFile.read(backup)).hasMessageContaining("damaged");
    }

    /** Users have such files. This one must never be changed to suit the code. */
    @Test
    void readsFormatOne() throws IOException {
        String manifest = """
                format = 1
                board = "trionic7"
                created = "2025-01-02T03:04:05Z"
                a-later-key = true
                banks = [{ address = 0, parts = "am29f400bt", family = "amd" }]
                sectors = [{ address = 0x10, size = 9, crc32 = 0xCBF43926 }]
                changes = [{ address = 0x10, action = "erase", crc32 = 0xCBF43926 }]
                """;
        Backup backup = BackupFile.read(zip(manifest));
        assertThat(backup.before()).isEqualTo(Image.of(0x10, "123456789".getBytes(UTF_8)));
        assertThat(backup.banks()).containsExactly(new Backup.Bank(0, "am29f400bt", FlashFamily.AMD));
        assertThatThrownBy(() -> BackupFile.read(zip("format = 2"))).hasMessageContaining("needs a newer bdm");
    }

    private Path zip(String manifest) throws IOException {
        Path file = folder.resolve("backup.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (String name : new String[] {"backup.toml", "before-00000010.bin", "after-00000010.bin"}) {
                zip.putNextEntry(new ZipEntry(name));
                zip.write((name.endsWith(".toml") ? manifest : "123456789").getBytes(UTF_8));
            }
        }
        return file;
    }

    /** Leaves a job as a power cut does that comes during its first erase. */
    private void cutDuringErase(Image image) {
        Bench bench = bench(OLD);
        interrupt(bench, image, 5000);
        BackupStore.Saved job = bench.store.unfinished(board.name()).get(0);
        job.note(Stage.ERASING, job.backup().changes().get(0).sector());
    }

    @Test
    void anEraseThatHadBarelyBegunIsNotTakenForAnotherBoard() {
        cutDuringErase(UPDATE);
        byte[] faded = OLD.clone();
        for (int at = 0x4100; at < 0x7000; at += 0x101) {
            faded[at] |= 0x10;
        }
        Bench bench = bench(faded);
        assertThatThrownBy(() -> bench.flash(UPDATE))
                .isInstanceOf(FlashException.class)
                .hasMessageContaining("--force");
        bench.assertHolds(faded);
    }

    @Test
    void anEraseThatWasCutShortIsRepeatedThoughTheSectorReadsAsBlank() {
        Image blank = Image.of(0x4000, new Sector(0x4000, 0x4000).blank());
        Bench bench = bench(OLD);
        assertThatThrownBy(() -> bench.flash(blank, (phase, done, total) -> {
                    if (phase.equals("verifying")) {
                        throw new CancelledException("interrupted");
                    }
                }))
                .isInstanceOf(CancelledException.class);
        bench.store.unfinished(board.name()).get(0).note(Stage.ERASING, new Sector(0x4000, 0x4000));
        assertThat(bench.flash(blank).plan().sectorsToErase()).isEqualTo(1);
        bench.assertHolds(updated(OLD, blank));
    }

    @Test
    void namesTheSecondBackupIfOnlyThatHoldsASector() {
        Bench bench = bench(OLD);
        Path first = interrupt(bench, UPDATE, 5000);
        List<Path> named = new ArrayList<>();
        bench.flash(Image.of(0xF000, random(3, 16)), new FlashListener() {
            @Override
            public void update(String phase, long done, long total) {}

            @Override
            public void backupSaved(Path file) {
                named.add(file);
            }
        });
        assertThat(named).hasSize(2).startsWith(first);
        assertThat(BackupFile.read(named.get(1)).before().slice(0xC000, 0x4000))
                .isEqualTo(Image.of(0, OLD).slice(0xC000, 0x4000));
    }
}
