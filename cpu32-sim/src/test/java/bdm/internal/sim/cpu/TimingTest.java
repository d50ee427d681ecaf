package bdm.internal.sim.cpu;

import static bdm.internal.protocol.Register.A0;
import static bdm.internal.protocol.Register.A1;
import static bdm.internal.protocol.Register.D0;
import static bdm.internal.protocol.Register.D1;
import static bdm.internal.protocol.Register.PC;
import static bdm.internal.protocol.Register.SR;
import static bdm.internal.sim.cpu.TestBoard.running;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import bdm.internal.sim.bus.CellBytes;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples and tables of CPU32RM section 8. All on a two-clock bus are exact. */
class TimingTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "figure 8-4: overlap,           30C9 5250 4269 0030,      3, 0, 18",
        "figure 8-5: taken,             7207 B081 6F02 2081 4E71, 4, 0, 14",
        "figure 8-6: not taken,         7207 B081 6F02 2081,      4, 8, 14",
        "8.3: ADD.L indexed,            D4B3 740C,                1, 0, 12",
        "8.3: a write under a shift,    2080 EF8A,                2, 0, 8",
        "DBF looping and expiring,      51C8 FFFE,                3, 2, 26",
        "DBT,                           50C8 FFFE,                1, 2, 4",
        "BSR and RTS,                   6102 4E71 4E75,           2, 0, 25",
        "MOVEM.L to memory,             48D0 000F,                1, 0, 28",
        "MULU.W,                        C2C0,                     1, 0, 26",
        "DIVS.W,                        83C0,                     1, 1, 42",
        "ROXL by 8,                     E151,                     1, 0, 10",
        "ROXL by a register,            E171,                     1, 63, 66",
        "RESET,                         4E70,                     1, 0, 518",
        "TRAP,                          4E40,                     1, 0, 29",
        "ILLEGAL,                       4AFC,                     1, 0, 25",
        "TRAPT,                         50FC,                     1, 0, 38",
        "CHK that traps,                4181,                     1, 1, 42",
        "DIVU.W by zero,                82C0,                     1, 0, 36"
    })
    void aStreamTakes(String name, String words, int instructions, int d0, int clocks) {
        TestBoard board = running(words).with(A0, 0x2000).with(A1, 0x3000).with(D0, d0);
        assertThat(clocks(board, instructions)).isEqualTo(clocks);
    }

    /** Figure 8-7 spans 19 clocks on a four-clock bus. The tolerance is one clock, for the late displacement. */
    @Test
    void aNegativeTailHidesWaitStates() {
        TestBoard board = inRom("7207 6000 0004 4E71 2001", 2);
        assertThat(clocks(board, 3)).isCloseTo(19, within(1L));
    }

    /** The formula of 8.1.7 for a change of flow, on a loop that is nothing else. */
    @ParameterizedTest
    @CsvSource({"0, 10", "1, 11", "2, 12", "4, 16"})
    void aDelayLoopFollowsTheWaitStates(int waits, int clocksEachPass) {
        assertThat(clocks(inRom("51C8 FFFE", waits).with(D0, 1000), 1000)).isEqualTo(1000L * clocksEachPass);
    }

    @Test
    void eachCycleOfAnOperandAddsItsWaitStates() {
        assertThat(clocks(running("2010").with(A0, TestBoard.ROM), 1)).isEqualTo(7 + 2 * 2);
    }

    @Test
    void shiftsByARegisterFollowTheTableOfCounts() {
        List<List<Integer>> countsFromSixClocksUp = List.of(
                List.of(0, 1, 2, 3, 4, 5, 6, 8, 9, 12),
                List.of(7, 10, 11, 13, 14, 16, 17, 20),
                List.of(15, 18, 19, 21, 22, 24, 25, 28),
                List.of(23, 26, 27, 29, 30, 32, 33, 36),
                List.of(31, 34, 35, 37, 38, 40, 41, 44),
                List.of(39, 42, 43, 45, 46, 48, 49, 52),
                List.of(47, 50, 51, 53, 54, 56, 57, 60),
                List.of(55, 58, 59, 61, 62),
                List.of(63));
        for (int row = 0; row < countsFromSixClocksUp.size(); row++) {
            for (int count : countsFromSixClocksUp.get(row)) {
                assertThat(clocks(running("E3A8").with(D1, count), 1))
                        .as("count %d", count)
                        .isEqualTo(6 + 2 * row);
            }
        }
    }

    @Test
    void anInterruptAndItsReturn() {
        TestBoard board = running("4E71").with(SR, 0x2000).put(TestBoard.handler(25), "4E73");
        board.cpu.setInterruptLevel(1);
        assertThat(clocks(board, 2)).isEqualTo(30 + 24);
    }

    private static TestBoard inRom(String words, int waits) {
        TestBoard board = running(words).with(PC, TestBoard.ROM + TestBoard.CODE);
        board.banks[0].put(0, CellBytes.of(board.ram));
        board.romWaits = waits;
        return board;
    }

    private static long clocks(TestBoard board, int instructions) {
        long start = board.cpu.clocks();
        return board.steps(instructions).cpu.clocks() - start;
    }
}
