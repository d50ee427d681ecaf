package bdm.internal.sim.cpu;

import static bdm.internal.protocol.Register.A0;
import static bdm.internal.protocol.Register.D0;
import static bdm.internal.protocol.Register.D1;
import static bdm.internal.protocol.Register.PC;
import static bdm.internal.protocol.Register.SR;
import static bdm.internal.sim.cpu.TestBoard.CODE;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.sim.bus.CellBytes;
import bdm.internal.sim.cpu.state.RunState;
import bdm.internal.sim.jit.TranslationPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DBcc's loop mode, by CPU32RM 1.1.2 and the starred rows of 8.3.11. */
class LoopModeTest {
    private static final String COUNT_UP = "5281 51C8 FFFC 4AFA";

    @ParameterizedTest
    @CsvSource({"0", "1", "4", "13"})
    void aPassTakesTheSameInMemoryOfAnySpeed(int waits) {
        TestBoard board = inRom(COUNT_UP, waits, TranslationPolicy.NEVER).with(D0, 1000);
        assertThat(clocks(board.steps(2), 200)).isEqualTo(100 * (2 + 10));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "count expired,            5281 51C8 FFFC, 0, 8",
        "condition true,           5281 57C8 FFFC, 0, 6",
        "one slow fetch to leave,  5281 51C8 FFFC, 5, 13"
    })
    void leavingTakes(String name, String words, int waits, int clocks) {
        TestBoard board =
                inRom(words, waits, TranslationPolicy.NEVER).with(D0, 2).with(D1, -3);
        assertThat(clocks(board.steps(5), 1)).isEqualTo(clocks);
        assertThat(board.get(PC)).isEqualTo(TestBoard.ROM + CODE + 6);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({"two instructions, 5281 5281 51C8 FFFA, 3, 24", "a branch, 6B20 51C8 FFFC, 2, 20"})
    void otherLoopsStillFetch(String name, String words, int instructions, int clocks) {
        TestBoard board = inRom(words, 4, TranslationPolicy.NEVER).with(D0, 1000);
        assertThat(clocks(board.steps(instructions), instructions)).isEqualTo(clocks);
    }

    @Test
    void translatedCodeTakesTheSameClocks() {
        TestBoard fast = inRom(COUNT_UP, 4, new TranslationPolicy(0, 0, 2, 5000, 100, 1000, true));
        TestBoard plain = inRom(COUNT_UP, 4, TranslationPolicy.NEVER);
        fast.with(D0, 9999).cpu.run(1_000_000);
        plain.with(D0, 9999).cpu.run(1_000_000);
        assertThat(fast.get(D1)).isEqualTo(10_000);
        assertThat(fast.cpu.translatedInstructions()).isGreaterThan(19_000);
        assertThat(fast.cpu.clocks()).isEqualTo(plain.cpu.clocks()).isBetween(120_000L, 120_100L);
    }

    @Test
    void aLoopOutlivesItsOwnCode() {
        TestBoard board =
                TestBoard.running("4258 51C8 FFFC 4AFA").with(A0, CODE - 20).with(D0, 12);
        board.cpu.run(10_000);
        assertThat(board.words(CODE, 4)).isEqualTo("0000 0000 0000 4AFA");
        assertThat(board.cpu.state()).isEqualTo(RunState.BACKGROUND);
        assertThat(board.cpu.instructions()).isEqualTo(2 * 13 + 1);
    }

    @Test
    void nothingIsFetched() {
        TestBoard board = TestBoard.running("").with(PC, TestBoard.PAGED).with(D0, 100);
        board.paged.put(0, CellBytes.of(board.put(CODE, COUNT_UP).ram, CODE, 8));
        board.pageIn(true);
        board.steps(2).pageIn(false);
        assertThat(board.steps(100).get(D1)).isEqualTo(51);
        assertThat(board.cycles).isEmpty();
    }

    @Test
    void anInterruptEndsItAndTheNextDbccStartsItAgain() {
        TestBoard board = TestBoard.running(COUNT_UP).with(SR, 0x2000).with(D0, 100);
        board.put(TestBoard.handler(25), "4E73").steps(4).put(CODE, "5481");
        assertThat(board.steps(2).get(D1)).isEqualTo(3);
        board.cpu.setInterruptLevel(1);
        board.step().cpu.setInterruptLevel(0);
        assertThat(board.steps(1 + 2).get(D1)).isEqualTo(5);
        assertThat(board.put(CODE, "4E71").steps(2).get(D1)).isEqualTo(7);
    }

    private static TestBoard inRom(String words, int waits, TranslationPolicy policy) {
        TestBoard board = new TestBoard(policy).put(CODE, words).with(PC, TestBoard.ROM + CODE);
        board.banks[0].put(0, CellBytes.of(board.ram));
        board.romWaits = waits;
        board.cpu.go();
        return board;
    }

    private static long clocks(TestBoard board, int instructions) {
        long start = board.cpu.clocks();
        return board.steps(instructions).cpu.clocks() - start;
    }
}
