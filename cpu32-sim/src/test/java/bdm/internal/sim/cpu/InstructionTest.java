package bdm.internal.sim.cpu;

import static bdm.internal.protocol.Register.A0;
import static bdm.internal.protocol.Register.D0;
import static bdm.internal.protocol.Register.PC;
import static bdm.internal.sim.cpu.TestBoard.CODE;
import static bdm.internal.sim.cpu.TestBoard.running;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.protocol.Register;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the single-instruction vectors leave out, worked from the manual's pages. */
class InstructionTest {
    private static final int DATA = 0x2000;

    /** Memory is at 0x2000, where A0 points. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            TBLU.W, example 4.6.1 | F810 1140 | a0=1EBA d1=A380 | 0685 068F | d1=68A
            TBLU.W, example 4.6.2 | F810 1140 | d1=FFFF028E | 0000 0000 051F 07AE | d1=FFFF068A
            TBLU.B, example 4.6.3 | F810 1100 | a0=1FF5 d1=0BD0 | 5040 | d1=0B43
            TBLUN.W | F810 1540 | d1=FFFF028E | 0000 0000 051F 07AE | d1=68A52
            TBLS.B tie goes from zero | F802 1803 | d1=80 d2=0 d3=FF || d1=FF sr=2708
            TBLU.B tie goes up | F802 1003 | d1=80 d2=A d3=B || d1=B
            TBLU.B is unsigned | F802 1003 | d1=80 d2=0 d3=FE || d1=7F
            TBLSN.B extends the sign | F802 1C03 | d1=80 d2=0 d3=FF || d1=FFFFFF80 sr=2708
            TBLS.L of extremes | F802 1883 | d1=80 d2=80000000 d3=7FFFFFFF sr=2713 || d1=0 sr=2714
            TBLSN.L overflows | F802 1C83 | d1=0 d2=800000 d3=0 || d1=80000000 sr=270A
            TBLUN.L does not yet | F802 1483 | d1=0 d2=800000 d3=0 || d1=80000000 sr=2708
            TBLUN.L overflows | F802 1483 | d1=0 d2=1000001 d3=0 || d1=100 sr=2702
            MOVEC to SFC | 4E7B 0000 | d0=FFFFFFFE || sfc=6
            MOVEC from DFC | 4E7A 9001 | dfc=5 a1=FFFFFFFF || a1=5
            MOVEC to VBR | 4E7B 8801 ||| vbr=2000
            MOVEC from USP | 4E7A 0800 ||| d0=7000
            MOVES to An extends | 0E58 9000 | sfc=1 | 8001 | a1=FFFF8001 a0=2002 sr=2700
            MOVES to Dn merges | 0E10 1000 | sfc=5 d1=11111111 | 8001 | d1=11111180
            SR has no other bits | 46FC 3FFF ||| sr=271F
            MOVE from CCR in user mode | 42C0 | sr=0715 d0=FFFFFFFF || d0=FFFF0015
            CMP2.B unsigned range | 00D0 1000 | d1=1280 | 10F0 | sr=2700
            CMP2.B below it | 00D0 1000 | d1=0F | 10F0 | sr=2701
            CMP2.B signed range | 00D0 1000 | d1=FF | F010 | sr=2700
            CMP2.W on a bound | 02D0 1000 | d1=FFFFF000 | 1000 F000 | sr=2704
            CMP2.W compares all of An | 02D0 9000 | a1=FFFF | FFF0 0010 | sr=2701
            CHK.L within | 4310 | d1=10000 | 0001 0000 | pc=1002
            DIVS.L most negative by -1 | 4C41 0800 | d0=80000000 d1=FFFFFFFF sr=2701 || d0=80000000 sr=2702
            DIVS.W most negative by -1 | 81C1 | d0=80000000 d1=FFFF || d0=80000000 sr=2702
            the same in 64 bits | 4C41 0C02 | d2=80000000 d1=FFFFFFFF || d2=80000000 sr=2702
            MOVEM loads past its own An | 4CD8 0101 || 0000 0001 0000 0002 | d0=1 a0=2008
            ADD.L to zero | D081 | d0=80000000 d1=80000000 || d0=0 sr=2717
            SUB.B overflows | 9001 | d0=80 d1=1 || d0=7F sr=2702
            ADDX keeps Z | D181 | d0=FFFFFFFF sr=2714 || d0=0 sr=2715
            ADDX never sets Z | D181 ||| d0=0 sr=2700
            NEG of the most negative | 4440 | d0=8000 || d0=8000 sr=271B
            DBF expires | 51C8 FFFE | d0=10000 || d0=1FFFF pc=1004
            """)
    void leavesRegisters(String name, String words, String before, String memory, String after) {
        TestBoard board = running(words).with(A0, DATA).put(DATA, memory == null ? "" : memory);
        forEach(before, board::with);
        board.step();
        forEach(
                after,
                (register, value) ->
                        assertThat(board.get(register)).as("%s", register).isEqualTo(value));
        assertThat(board.stack()).isEmpty();
    }

    @Test
    void anAddressRegisterStoredThroughItselfIsAlreadyStepped() {
        assertThat(running("48E0 8080").with(A0, DATA + 8).with(D0, 1).step().words(DATA, 4))
                .isEqualTo("0000 0001 0000 2004");
        assertThat(running("0E98 8800")
                        .with(A0, DATA)
                        .with(Register.DFC, 5)
                        .step()
                        .words(DATA, 2))
                .isEqualTo("0000 2004");
    }

    @ParameterizedTest
    @CsvSource({
        "4250,      write F00010.2 in 5 = 0000",
        "50D0,      write F00010.1 in 5 = 00FF",
        "40D0,      write F00010.2 in 5 = 2700",
        "0E50 0000, read F00010.2 in 3",
        "0E10 0800, write F00010.1 in 4 = 0000",
        "303B 0170 00F0 0010, read F01012.2 in 6",
        "303B 01F0 00F0 0010, read F00010.2 in 6",
        "4E70,      reset"
    })
    void makesOnlyItsOwnBusCycle(String words, String cycle) {
        TestBoard board = running(words).with(A0, TestBoard.DEVICE + 0x10).step();
        assertThat(board.cycles).containsExactly(cycle);
    }

    @Test
    void codeThatIsRewrittenThroughAMirrorRunsAsRewritten() {
        TestBoard board =
                running("7001 30BC 7002 60F8").with(A0, TestBoard.MIRROR + CODE).steps(4);
        assertThat(board.get(D0)).isEqualTo(2);
        assertThat(board.put(CODE + 1, "03").with(PC, CODE).step().get(D0)).isEqualTo(3);
    }

    @Test
    void codeFollowsASelectThatMoves() {
        TestBoard board = running("");
        board.banks[0].store(0, 1, 0x70);
        board.banks[1].store(0, 1, 0x70);
        board.banks[1].store(1, 1, 9);
        board.with(PC, TestBoard.ROM).step().selectBank(1);
        assertThat(board.with(PC, TestBoard.ROM).step().get(D0)).isEqualTo(9);
    }

    private static void forEach(String assignments, ObjIntConsumer<Register> action) {
        for (String assignment : assignments == null ? new String[0] : assignments.split(" ", -1)) {
            String[] parts = assignment.split("=", 2);
            action.accept(Register.named(parts[0]).orElseThrow(), Integer.parseUnsignedInt(parts[1], 16));
        }
    }
}
