package bdm.internal.connect;

import static bdm.internal.connect.PlainConnection.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.BdmException;
import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.Boards;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Wiring;
import bdm.internal.discovery.probe.BoardProbe;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.image.Image;
import bdm.internal.link.FrameLink;
import bdm.internal.link.PinFramePod;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The probe gets only the pins of each random board. Set PROBE_SEEDS to try more of them. */
class BoardProbeTest {
    /** A powered board, held in BDM before its firmware could change anything. */
    private static final class Bench implements AutoCloseable {
        final RandomBoard drawn;
        final Simulator simulator;
        final DebugPort quick;
        final BoardProbe probe;

        Bench(RandomBoard drawn, Board board, boolean byPins) {
            this.drawn = drawn;
            List<Image> images = new ArrayList<>();
            drawn.contents.forEach((address, bytes) -> images.add(Image.of(address, bytes)));
            simulator = new Simulator(board, SimulatorOptions.NONE.withImages(images));
            simulator.targetPins().drive(false, false, true, false);
            quick = new FrameLink(simulator.framePod());
            DebugPort port = byPins ? new FrameLink(new PinFramePod("pins", simulator.pins())) : quick;
            probe = BoardProbe.read(port, null, sessionOptions(), false, Connection::toStandIn, Progress.NONE);
        }

        Bench(RandomBoard drawn) {
            this(drawn, drawn.board(), false);
        }

        Board found() {
            return Boards.parse("found", probe.boardFile().text());
        }

        void assertUnchanged() {
            Session session = Session.open(quick, drawn.board(), null, sessionOptions());
            drawn.contents.forEach((address, bytes) -> assertThat(
                            Arrays.mismatch(session.memory().read(address, bytes.length), bytes))
                    .as("the first change at %X", address)
                    .isEqualTo(-1));
            assertThat(session.memory().read(drawn.latch, 2)).containsOnly(0);
        }

        @Override
        public void close() {
            simulator.close();
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.parseInt(System.getenv().getOrDefault("PROBE_SEEDS", "2")));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void worksOutARandomBoardAndLeavesItAsItWas(int seed) {
        RandomBoard drawn = new RandomBoard(seed);
        try (Bench bench = new Bench(drawn, drawn.board(), true)) {
            assertThat(bench.simulator.simulation().instructions()).isZero();
            assertThat(bench.found().flash().get(0).size()).isEqualTo(drawn.flash.kilobytes() << 10);

            bench.probe.testWrites();
            Board found = bench.found();
            String text = bench.probe.boardFile().text();
            assertThat(bench.simulator.simulation().violations()).as(text).isEmpty();
            bench.assertUnchanged();
            assertThat(found.chip().label()).isEqualTo(drawn.chip);
            assertThat(found.clock().systemHz()).as(text).hasValue(drawn.systemHz);
            assertThat(fitted(found)).as(text).containsExactlyInAnyOrderElementsOf(drawn.fitted);
            assertThat(found.flash().get(0).wiring().label()).isEqualTo(drawn.flash.wiring());

            Session session = Session.open(bench.quick, found, null, sessionOptions());
            byte[] patch = new byte[300];
            drawn.random.nextBytes(patch);
            for (FlashBank bank : found.flash()) {
                try (Flasher flasher = Flasher.open(session, BackupStore.NONE, FlashListener.SILENT)) {
                    flasher.execute(flasher.plan(Image.of(bank.address() + 0x4100, patch)));
                }
                assertThat(session.memory().read(bank.address() + 0x4100, patch.length))
                        .isEqualTo(patch);
            }
        }
    }

    @Test
    void aFlashThatNeeds12VoltsIsLeftToTheUser() {
        RandomBoard drawn = new RandomBoard(1, new RandomBoard.Flash("28f512", "x8-pair", 128));
        Board switched = Boards.parse(
                "switched",
                drawn.source()
                        + "[vpp]\non = [{ at = \"sim.porte\", byte = 4 }]\noff = [{ at = \"sim.porte\", byte = 0 }]\npin = \"PE2\"\nsettle = \"1ms\"\n");
        try (Bench bench = new Bench(drawn, switched, false)) {
            bench.probe.testWrites();
            assertThat(bench.simulator.simulation().violations()).isEmpty();
            bench.assertUnchanged();
            assertThat(bench.found().flash().get(0).parts()).isEmpty();
            assertThat(bench.probe.boardFile().unknown()).anyMatch(text -> text.contains("needs 12 V"));
        }
    }

    @Test
    void namesA28fWhoseVppIsAlwaysOn() {
        try (Bench bench = new Bench(new RandomBoard(42, new RandomBoard.Flash("28f512", "x8-pair", 128)))) {
            bench.probe.testWrites();
            bench.assertUnchanged();
            assertThat(bench.found().flash().get(0).parts()).containsExactly("28f512");
        }
    }

    @Test
    void anEepromThatLooksLikeAFlashGetsItsBytesBack() {
        try (Bench bench = new Bench(new RandomBoard(2, new RandomBoard.Flash("at28c010", "x8", 128)))) {
            bench.probe.testWrites();
            bench.assertUnchanged();
            assertThat(bench.probe.boardFile().unknown())
                    .anyMatch(text -> text.contains("leaves its write select off"));
        }
    }

    @Test
    void aBootEepromGetsNoCommandFromTheProbeOrItsFile() {
        try (Bench bench = new Bench(new RandomBoard(3, new RandomBoard.Flash("at28c256", "x8", 32)))) {
            bench.probe.testWrites();
            Session session = Session.open(bench.quick, bench.found(), null, sessionOptions());
            assertThatThrownBy(() -> Flasher.open(session, BackupStore.NONE, FlashListener.SILENT))
                    .isInstanceOf(BdmException.class);
            assertThat(bench.simulator.simulation().violations()).isEmpty();
            assertThat(session.memory().read(0, 32 << 10)).isEqualTo(bench.drawn.contents.get(0L));
        }
    }

    @Test
    void aHiddenEepromOnASearchedSelectGetsItsBytesBack() {
        // The firmware only reads the EEPROM. The search for the flash's write select meets its write enable.
        RandomBoard drawn = IntStream.iterate(0, seed -> seed + 1)
                .mapToObj(seed -> new RandomBoard(seed, new RandomBoard.Flash("at29c512", "x8", 64), true))
                .filter(board -> board.eepromStrobe < board.hiddenFlashStrobe)
                .findFirst()
                .orElseThrow();
        try (Bench bench = new Bench(drawn)) {
            bench.probe.testWrites();
            assertThat(bench.simulator.simulation().violations())
                    .as("it was written")
                    .isNotEmpty();
            bench.assertUnchanged();
            assertThat(bench.found().flash().get(0).parts()).containsExactly("at29c512");
        }
    }

    private static List<RandomBoard.Fitted> fitted(Board board) {
        List<RandomBoard.Fitted> all = new ArrayList<>();
        for (FlashBank bank : board.flash()) {
            all.add(new RandomBoard.Fitted("flash", bank.address(), (int) bank.size(), bank.wiring() == Wiring.X8));
        }
        for (BoardMemory memory : board.memories()) {
            all.add(new RandomBoard.Fitted(
                    memory.kind().name().toLowerCase(Locale.ROOT),
                    memory.address().orElseThrow(),
                    (int) memory.size(),
                    memory.wiring() == Wiring.X8));
        }
        return all;
    }
}
