package bdm.internal.flash;

import static bdm.internal.flash.Bench.random;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.CancelledException;
import bdm.internal.board.Board;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.backup.BackupStore.Stage;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.sim.SimulatorOptions;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** After a crash of the computer, the disk may hold an earlier note than the last that a job made. */
class StaleMarkTest {
    private static final int SIZE = 32 << 10;
    private static final Sector FIRST = new Sector(0x1000, 0x1000);
    private static final Sector LAST = new Sector(0x3000, 0x1000);
    private static final Image PATCH = Image.of(List.of(
            new Segment(0x1100, random(2, 16)),
            new Segment(0x2100, random(3, 16)),
            new Segment(0x3100, random(4, 16))));

    @TempDir
    Path folder;

    private final byte[] old = random(1, SIZE);
    private final byte[] patched = old.clone();
    private Board board;
    private Bench bench;
    private Saved job;

    @BeforeEach
    void cutWithTheLastSectorErased() {
        PATCH.copyInto(0, patched);
        board = Bench.board(folder, "sst39sf010a", "x8", SIZE, Bench.helperRam("2K"));
        bench = holding(old);
        assertThatThrownBy(() -> bench.flash(PATCH, new FlashListener() {
                    @Override
                    public void update(String phase, long done, long total) {}

                    @Override
                    public void programming(Sector sector) {
                        if (sector.equals(LAST)) {
                            throw new CancelledException("interrupted");
                        }
                    }
                }))
                .isInstanceOf(CancelledException.class);
        job = bench.store.unfinished(board.name()).get(0);
    }

    private Bench holding(byte[] contents) {
        return new Bench(board, SimulatorOptions.NONE.withImage(Image.of(0, contents.clone())), folder);
    }

    @ParameterizedTest
    @EnumSource
    void theSameCommandFinishesTheJob(Stage stage) {
        job.note(stage, FIRST);
        bench.flash(PATCH);
        bench.assertHolds(patched);
        assertThat(bench.store.unfinished(board.name())).isEmpty();
    }

    @Test
    void theBackupUndoesIt() {
        job.note(Stage.ERASING, FIRST);
        bench.restore(job.file(), false);
        bench.assertHolds(old);
    }

    @Test
    void aBoardThatHasLostNothingIsStillAnother() {
        job.note(Stage.ERASING, FIRST);
        Bench second = holding(patched);
        second.flash(PATCH);
        assertThat(second.warnings).singleElement().asString().contains("not using the backup");
        assertThat(job.isUnfinished()).isTrue();
    }
}
