package bdm.internal.flash;

import static bdm.internal.flash.Bench.random;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.error.BdmException;
import bdm.internal.board.Board;
import bdm.internal.image.Image;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.SimFault.FrameFault;
import bdm.internal.sim.SimulatorOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cuts an update of part of a sector at many points, and runs it again. -Dbdm.sweep=N makes N times as many cuts. */
class InterruptionSweepTest {
    private static final int SCALE = Integer.getInteger("bdm.sweep", 1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @CsvSource({
        "UNPLUG,200,am29f400bb,x16,32",
        "RESET,200,am29f400bb,x16,32",
        "SLIP,200,am29f400bb,x16,32",
        "FLIP,30,am29f400bb,x16,32",
        "UNPLUG,12,am29f010,x8-pair,64",
        "RESET,12,am29f010,x8-pair,64",
        "SLIP,12,am29f010,x8-pair,64",
        "UNPLUG,8,sst39sf010a,x8,32",
        "RESET,8,sst39sf010a,x8,32",
        "UNPLUG,12,at29c512,x8-pair,32",
        "RESET,12,at29c512,x8-pair,32",
        "SLIP,100,at29c512,x8-pair,32",
        "UNPLUG,6,at28c256,x8,32",
        "RESET,6,at28c256,x8-pair,64",
        "SLIP,12,at28c256,x8,32",
        "RESET,4,at29c020,x8,32",
        "RESET,2,at49f512,x8,64",
        "UNPLUG,8,28f200b,x16,32",
        "RESET,8,28f200b,x16,32",
        "SLIP,8,28f200b,x16,32",
        "UNPLUG,3,28f512,x8,64",
        "RESET,3,28f512,x8,64"
    })
    void noRunLiesAndTheNextOneFinishes(FrameFault kind, int points, String part, String wiring, int kib) {
        Board board = Bench.board(folder, part, wiring, kib << 10, Bench.helperRam("2K"));
        byte[] old = random(1, kib << 10);
        // The shorter sweeps reach over two sectors.
        Image image = Image.of(points == 200 ? 0x4801 : part.equals("am29f010") ? 0x7F01 : 0x5F01, random(2, 600));
        byte[] expected = old.clone();
        image.copyInto(0, expected);
        SimulatorOptions options =
                SimulatorOptions.NONE.withImage(Image.of(0, old)).withLatency(Duration.ofMillis(10));

        Bench clean = new Bench(board, options, folder.resolve("clean"));
        long[] writingFrom = {0};
        clean.flash(image, (phase, done, total) -> {
            if (phase.equals("writing") && writingFrom[0] == 0) {
                writingFrom[0] = clean.frames();
            }
        });
        long frames = clean.frames();

        Random random = new Random(kind.name().hashCode());
        List<String> wrong = new ArrayList<>();
        int failed = 0;
        for (int point = 0; point < points * SCALE; point++) {
            // Three cuts in four fall where the flash is being changed.
            // An Atmel chip is most at risk from a slip before that, while it is not yet protected.
            boolean anywhere = point % 4 == 0 || (kind == FrameFault.SLIP && part.startsWith("at29"));
            long frame = random.nextLong(anywhere ? 0 : writingFrom[0], frames);
            Bench bench = new Bench(
                    board, options.withFault(new SimFault.AtFrame(kind, frame)), folder.resolve("run" + point));
            try {
                if (succeeds(bench, image)) {
                    bench.simulator.replug();
                    assertThat(Arrays.mismatch(bench.contents(), expected))
                            .as("false success")
                            .isEqualTo(-1);
                } else {
                    failed++;
                    bench.simulator.replug();
                }
                bench.flash(image);
                assertThat(Arrays.mismatch(bench.contents(), expected))
                        .as("first wrong byte")
                        .isEqualTo(-1);
                assertThat(bench.store.unfinished(board.name())).isEmpty();
                if (kind == FrameFault.FLIP) {
                    assertThat(bench.simulator.simulation().violations()).isEmpty();
                }
            } catch (BdmException | AssertionError e) {
                wrong.add(kind + "@" + frame + ": " + e.getMessage() + " " + bench.warnings);
            }
        }
        assertThat(wrong).isEmpty();
        if (kind == FrameFault.UNPLUG || kind == FrameFault.RESET) {
            assertThat(failed).as("runs that the fault stopped").isGreaterThanOrEqualTo(points / 2);
        }
    }

    private static boolean succeeds(Bench bench, Image image) {
        try {
            bench.flash(image);
            return true;
        } catch (BdmException e) {
            return false;
        }
    }
}
