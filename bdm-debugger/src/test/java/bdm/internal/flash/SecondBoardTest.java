package bdm.internal.flash;

import static bdm.internal.flash.Bench.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.CancelledException;
import bdm.error.FlashException;
import bdm.internal.board.Board;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupFile;
import bdm.internal.flash.job.LatestBackup;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.protocol.Size;
import bdm.internal.session.Session;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.FirmwareLike;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Boards are exchanged while a job is unfinished, and have no second sector to be known by. */
class SecondBoardTest {
    private static final int SIZE = 64 << 10;
    private static final byte[] BLANK = new Sector(0, SIZE).blank();
    private static final byte[] FIRST = firmware(1);
    private static final byte[] SECOND = firmware(2);
    private static final Image WHOLE = Image.of(0, firmware(3));
    private static final Image PATCH = Image.of(0x101, new byte[] {1, 2, (byte) 0xFF, (byte) 0xFF});

    @TempDir
    Path folder;

    private Board board;

    private static byte[] firmware(int seed) {
        byte[] contents = with(BLANK, Image.of(0, FirmwareLike.bytes(seed, 8 << 10)));
        contents[7] |= 1;
        return contents;
    }

    private static byte[] with(byte[] old, Image image) {
        byte[] contents = old.clone();
        image.copyInto(0, contents);
        return contents;
    }

    @BeforeEach
    void fitAChipOfOneSector() {
        fit("at49f512");
    }

    private void fit(String part) {
        board = Bench.board(folder, part, "x8", SIZE, Bench.helperRam("2K"));
    }

    private Bench bench(byte[] contents) {
        return new Bench(board, SimulatorOptions.NONE.withImage(Image.of(0, contents.clone())), folder);
    }

    private Bench cutWhileProgramming(byte[] contents, Image image) {
        Bench bench = bench(contents);
        assertThatThrownBy(() -> bench.flash(image, (phase, done, total) -> {
                    if (phase.equals("writing") && done > 0) {
                        bench.cancellation.cancel();
                    }
                }))
                .isInstanceOf(CancelledException.class);
        return bench;
    }

    private Bench cutAfterErasing(Image image) {
        Bench bench = bench(FIRST);
        assertThatThrownBy(() -> bench.flash(image, new FlashListener() {
                    @Override
                    public void update(String phase, long done, long total) {}

                    @Override
                    public void programming(Sector sector) {
                        throw new CancelledException("interrupted");
                    }
                }))
                .isInstanceOf(CancelledException.class);
        return bench;
    }

    private static void open(Bench bench, Consumer<Flasher> work) {
        try (Flasher flasher = Flasher.open(bench.connect(), bench.store, FlashListener.SILENT)) {
            work.accept(flasher);
        }
    }

    private void undoLatest(Bench bench) {
        LatestBackup latest = new LatestBackup(bench.store, board.name(), bench.warnings::add);
        open(bench, flasher -> flasher.execute(latest.plan(flasher, false).plan()));
    }

    private void assertFinishes(Bench first, Image image) {
        Path backup = first.flash(image).backup().orElseThrow();
        first.assertHolds(with(FIRST, image));
        assertThat(first.store.unfinished(board.name())).isEmpty();
        assertHolds(backup, FIRST);
    }

    private static void assertHolds(Path backup, byte[] contents) {
        assertThat(Arrays.mismatch(with(BLANK, BackupFile.read(backup).before()), contents))
                .isEqualTo(-1);
    }

    /** The Am29F010 has more sectors, but they are blank on both boards. */
    @ParameterizedTest
    @ValueSource(strings = {"at49f512", "am29f010"})
    void aWholeImageIsAJobOfItsOwn(String part) {
        fit(part);
        Bench first = cutWhileProgramming(FIRST, WHOLE);
        Bench second = bench(SECOND);
        assertHolds(second.flash(WHOLE).backup().orElseThrow(), SECOND);
        assertThat(second.warnings).singleElement().asString().contains("not using the backup");
        undoLatest(second);
        second.assertHolds(SECOND);
        assertFinishes(first, WHOLE);
    }

    @Test
    void aPatchIsRefusedAndSoIsFinishingFromTheRecord() {
        Bench first = cutWhileProgramming(FIRST, PATCH);
        Backup record = first.store.unfinished(board.name()).get(0).backup();
        Bench second = bench(SECOND);
        assertThatThrownBy(() -> second.flash(PATCH)).hasMessageContaining("finish the other board first");
        assertThatThrownBy(() -> open(second, flasher -> flasher.execute(flasher.planFinishing(record))))
                .isInstanceOf(FlashException.class);
        second.assertHolds(SECOND);
        assertFinishes(first, PATCH);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBlankBoardOrATwinIsNotTheOneThatWasBeingProgrammed(boolean twin) {
        Bench first = cutWhileProgramming(FIRST, PATCH);
        Bench second = bench(twin ? FIRST : BLANK);
        assertThatThrownBy(() -> undoLatest(second)).hasMessageContaining("no backup of a bench to be this board's");
        second.flash(PATCH);
        if (twin) {
            assertThat(second.flash(PATCH).plan().changes()).isEmpty();
        }
        second.assertHolds(with(twin ? FIRST : BLANK, PATCH));
        assertFinishes(first, PATCH);
    }

    @Test
    void justAfterTheEraseOnlyTheSameCommandFillsABlankBoard() {
        Bench first = cutAfterErasing(PATCH);
        Bench second = bench(BLANK);
        assertThatThrownBy(() -> second.flash(Image.of(0x4000, new byte[16])))
                .hasMessageContaining("finish the other board first");
        second.assertHolds(BLANK);
        assertFinishes(first, PATCH);
    }

    @Test
    void aBoardThatAlreadyHoldsTheImageIsNotUndoneToTheFirstBoardsContents() {
        cutWhileProgramming(FIRST, WHOLE);
        Bench second = bench(with(BLANK, WHOLE));
        second.flash(PATCH);
        undoLatest(second);
        second.assertHolds(with(BLANK, WHOLE));
    }

    @Test
    void aBoardThatFailedToVerifyIsKnownByWhatWasFound() {
        Bench first = bench(FIRST);
        Session session = first.connect();
        assertThatThrownBy(() -> Bench.flash(session, WHOLE, first.store, (phase, done, total) -> {
                    if (phase.equals("writing") && done == total) {
                        session.memory().write(0x5555, Size.BYTE, 0xAA);
                        session.memory().write(0x2AAA, Size.BYTE, 0x55);
                        session.memory().write(0x5555, Size.BYTE, 0xA0);
                        session.memory().write(0x9000, Size.BYTE, 0x12);
                        session.pause(Duration.ofMillis(1));
                    }
                }))
                .hasMessageContaining("verifying failed at 0x00009000");
        assertHolds(bench(SECOND).flash(WHOLE).backup().orElseThrow(), SECOND);
        assertFinishes(first, WHOLE);
    }

    @Test
    void twoCutBoardsThatDifferOnlyInWhatIsLostAreNotGuessedAt() {
        Bench first = cutWhileProgramming(FIRST, PATCH);
        Path backup = first.store.unfinished(board.name()).get(0).file();
        byte[] calibrated = with(FIRST, Image.of(0x1F00, random(4, 16)));
        Bench second = cutWhileProgramming(calibrated, PATCH);
        byte[] found = first.contents();
        assertThatThrownBy(() -> first.flash(PATCH)).hasMessageContaining("--force " + backup);
        first.assertHolds(found);
        first.restore(backup, true);
        first.assertHolds(FIRST);
        second.flash(PATCH);
        second.assertHolds(with(calibrated, PATCH));
    }
}
