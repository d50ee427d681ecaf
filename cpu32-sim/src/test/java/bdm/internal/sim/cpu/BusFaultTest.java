package bdm.internal.sim.cpu;

import static bdm.internal.protocol.Register.A0;
import static bdm.internal.protocol.Register.A1;
import static bdm.internal.protocol.Register.D0;
import static bdm.internal.protocol.Register.D1;
import static bdm.internal.protocol.Register.D2;
import static bdm.internal.protocol.Register.FAR;
import static bdm.internal.protocol.Register.PC;
import static bdm.internal.protocol.Register.SR;
import static bdm.internal.protocol.Register.SSP;
import static bdm.internal.protocol.Register.VBR;
import static bdm.internal.sim.cpu.TestBoard.CODE;
import static bdm.internal.sim.cpu.TestBoard.PAGED;
import static bdm.internal.sim.cpu.TestBoard.STACK;
import static bdm.internal.sim.cpu.TestBoard.UNMAPPED;
import static bdm.internal.sim.cpu.TestBoard.handler;
import static bdm.internal.sim.cpu.TestBoard.running;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.sim.cpu.state.RunState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Frame $C and recovery through RTE, worked from CPU32RM 6.2.2, 6.2.3 and 6.3. */
class BusFaultTest {
    /** A frame is SR, PC, format and vector, fault address, data, instruction, revision and count, SSW. */
    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "byte read,   1018, E00000, E00000, 2700 0000 1000 C008 00E0 0000 0000 0000 0000 1000 0100 004D",
        "word read,   3018, E00000, E00000, 2700 0000 1000 C008 00E0 0000 0000 0000 0000 1000 0100 0055",
        "long read,   2020, E00004, E00004, 2700 0000 1000 C008 00E0 0000 0000 0000 0000 1000 0100 0065",
        "second word, 2010, 00FFFE, 00FFFE, 2700 0000 1000 C008 0001 0000 0000 0000 0000 1000 0100 0075",
        "odd read,    3018, 002001, 002001, 2700 0000 1000 C00C 0000 2001 0000 0000 0000 1000 0100 0055",
        "released,    30C1, E00000, E00002, 2708 0000 1002 C008 00E0 0000 0000 8765 0000 1000 0100 0215",
        "odd write,   2081, 002001, 002001, 2700 0000 1002 C00C 0000 2001 0000 8765 0000 1000 0100 0225",
        "TAS,         4AD8, E00000, E00000, 2700 0000 1000 C008 00E0 0000 0000 0000 0000 1000 0100 014D",
        "MOVEP first, 0388 0000, E00000, E00000, 2700 0000 1000 C008 00E0 0000 0000 0087 0000 1000 0100 000D",
        "MOVEP last,  0388 0000, 00FFFE, 00FFFE, 2700 0000 1004 C008 0001 0000 0000 8765 0000 1000 0100 020D",
        "MOVEM last,  4890 0003, 00FFFE, 00FFFE, 2700 0000 1004 C008 0001 0000 0000 8765 0000 1000 0100 0215",
        "MOVEM write, 4890 0007, 00FFFE, 00FFFE, 2700 0000 1000 C008 0001 0000 0000 8765 0000 1000 010E 4215",
        "MOVEM extra, 4C98 0001, 00FFFE, 00FFFE, 2700 0000 1000 C008 0001 0000 0000 0000 0000 1000 010E 4055"
    })
    void anOperandFaults(String name, String words, String before, String after, String frame) {
        TestBoard board = running(words)
                .with(A0, Integer.parseInt(before, 16))
                .with(D1, 0x8765)
                .step();
        assertThat(board.stack()).isEqualTo(frame);
        assertThat(board.get(A0)).isEqualTo(Integer.parseInt(after, 16));
    }

    @Test
    void aFaultOnTheSecondOperandUndoesTheStepOfTheFirst() {
        TestBoard board = running("B348").with(A0, 0x2000).with(A1, UNMAPPED).step();
        assertThat(board.get(PC)).isEqualTo(handler(2));
        assertThat(board.get(A0)).isEqualTo(0x2000);
        assertThat(board.get(A1)).isEqualTo(UNMAPPED);
    }

    @Test
    void aJumpToAnOddAddressFaultsOnlyIfTaken() {
        assertThat(running("6701 4E71").steps(2).stack()).isEmpty();
        assertThat(running("6601").steps(2).stack())
                .isEqualTo("2700 0000 1003 C00C 0000 1003 0000 0000 0000 1000 0100 00D6");
    }

    @Test
    void anInstructionAtTheEndOfMemoryFaultsOnlyForWordsThatItNeeds() {
        assertThat(running("").put(0xFFFE, "4E71").with(PC, 0xFFFE).step().stack())
                .isEmpty();
        assertThat(running("").put(0xFFFE, "303C").with(PC, 0xFFFE).step().stack())
                .isEqualTo("2700 0000 FFFE C008 0001 0000 0000 0000 0000 FFFE 0100 00D6");
    }

    @Test
    void supervisorMemoryIsClosedToUserModeEvenOnceItHasBeenUsed() {
        TestBoard board =
                running("3010 46FC 0000 3010").with(A0, TestBoard.INTERNAL).steps(3);
        assertThat(board.stack()).isEqualTo("0000 0000 1006 C008 00FF F000 0000 0000 0000 1006 0100 0051");
    }

    @Test
    void rteRestartsARead() {
        TestBoard board = running("3018").with(A0, PAGED);
        board.paged.store(1, 1, 42);
        pageInAndReturn(board).step();
        assertThat(board.get(D0)).isEqualTo(42);
        assertThat(board.get(A0)).isEqualTo(PAGED + 2);
    }

    @Test
    void rteRerunsAReleasedWriteAndThenItsTrace() {
        TestBoard board = pageInAndReturn(
                running("2081").with(A0, PAGED).with(D1, 0x12345678).with(SR, 0xA700));
        assertThat(TestBoard.words(board.paged, 0, 2)).isEqualTo("1234 5678");
        assertThat(board.stack()).isEqualTo("A700 0000 1002 2024 0000 1000");
    }

    @Test
    void rteLeavesAWriteAloneOnceTheHandlerHasClearedRr() {
        TestBoard board = running("2081")
                .with(A0, UNMAPPED)
                .put(handler(2), "026F FDFF 0016 4E73")
                .steps(3);
        assertThat(board.get(PC)).isEqualTo(CODE + 2);
        assertThat(board.cycles).hasSize(1);
    }

    @Test
    void rteContinuesAMovemInTheMiddleOfALong() {
        TestBoard board = running("4CD8 0007").with(A0, PAGED - 6);
        board.banks[0].store(0xFFFA, 4, 1);
        board.banks[0].store(0xFFFE, 2, 2);
        board.paged.store(0, 2, 3);
        board.paged.store(2, 4, 4);
        board.put(handler(2), "7009 4E73").step().pageIn(true);
        board.steps(2);
        assertThat(new int[] {board.get(D0), board.get(D1), board.get(D2), board.get(A0), board.get(PC)})
                .containsExactly(9, 0x20003, 4, PAGED + 6, CODE + 4);
    }

    @Test
    void rteContinuesAMovemThatPredecrements() {
        TestBoard board =
                running("48A0 E000").with(A0, PAGED + 6).with(D0, 1).with(D1, 2).with(D2, 3);
        pageInAndReturn(board);
        assertThat(TestBoard.words(board.paged, 0, 3)).isEqualTo("0001 0002 0003");
        assertThat(board.get(A0)).isEqualTo(PAGED);
    }

    @Test
    void aFaultInReadingAVectorIsStackedBelowTheFrameWhichRteRebuilds() {
        TestBoard board =
                running("4E40").with(VBR, PAGED - 0x80).with(SR, 0x0001).put(handler(2), "4E73");
        board.banks[0].store(0xFF88, 4, handler(2));
        board.paged.store(0, 4, 0x3000);
        assertThat(board.step().stack())
                .isEqualTo("2001 0000 1002 C008 0009 0000 0001 0080 0000 1000 0100 8065 0001 0000 1002 0080");
        board.put(STACK - 8, "0000 0000 0000 0000").pageIn(true);
        assertThat(board.step().stack()).isEqualTo("0001 0000 1002 0080");
        assertThat(board.get(PC)).isEqualTo(0x3000);
    }

    @Test
    void aHungCycleLastsUntilBerr() {
        TestBoard board = running("3010").with(A0, TestBoard.HANGS).step();
        board.cpu.run(1_000_000);
        assertThat(board.cpu.state()).isEqualTo(RunState.HUNG);
        assertThat(board.get(SSP)).isEqualTo(STACK);
        board.cpu.endHungCycle();
        assertThat(board.get(PC)).isEqualTo(handler(2));
        assertThat(board.get(FAR)).isEqualTo(TestBoard.HANGS);
    }

    private static TestBoard pageInAndReturn(TestBoard board) {
        board.put(handler(2), "4E73").step();
        assertThat(board.get(PC)).isEqualTo(handler(2));
        board.pageIn(true);
        return board.step();
    }
}
