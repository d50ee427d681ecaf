package bdm.internal.sim.cpu;

import static bdm.internal.sim.cpu.TestBoard.CODE;
import static bdm.internal.sim.cpu.TestBoard.MIRROR;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.protocol.Register;
import bdm.internal.sim.jit.TranslationPolicy;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Loops that run long enough to be translated, and then prove a guess of the translator wrong. */
class TranslatedGuessTest {
    /** A program, with its A1, and each A0 to run it with. */
    record Case(String name, String words, int a1, List<Integer> a0) {
        Case(String name, String words, int a1, Integer... a0) {
            this(name, words, a1, List.of(a0));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    static List<Case> cases() {
        return List.of(
                // 1: move.l d0,(a0)+; move.w d0,(a0)+; addq.l #1,d0; bra.s 1b
                new Case("longs and words run off the end of RAM", "20C0 30C0 5280 60F8", 0, 0xFC00, 0xFC02, 0xFC04),
                // 1: move.b d0,-1(a0); add.w (a0)+,d0; move.b 1(a0),d1; bra.s 1b
                new Case("a byte and a word at an odd distance do", "1140 FFFF D058 1228 0001 60F4", 0, 0xFF00),
                // 1: add.l -(a0),d0; add.b -1(a0),d0; bra.s 1b
                new Case("reads run off the start", "D0A0 D028 FFFF 60F8", 0, 0x200, 0x202),
                // 1: add.w (a0),d0; addq.w #1,d1; move.w d1,d2; lsr.w #6,d2; adda.w d2,a0; bra.s 1b
                new Case("a pointer turns odd", "D050 5241 3401 EC4A D0C2 60F4", 0, 0xA000),
                // 1: move.l d0,-(a0); addq.l #1,d1; bra.s 1b
                new Case("writes come down into the loop itself", "2100 5281 60FA", 0, 0x1400, 0x1402),
                // 1: move.l d0,(a0)+; addq.l #1,d1; bra.s 1b
                new Case("writes go up into it", "20C0 5281 60FA", 0, 0xD00, 0xD02),
                // move.w #0x4e75,2(a0); move.w #0x7000,d0; 1: move.w d0,(a0); addq.b #1,d0; cmpi.b #60,d0; bcs.s 1b;
                // jsr (a0); add.l d0,d1; move.w #0x7000,d0; add.b d1,d0; andi.b #127,d0; bra.s 1b
                new Case(
                        "data becomes code, which the same store then changes",
                        "317C 4E75 0002 303C 7000 3080 5200 0C00 003C 65F6 4E90 D280 303C 7000 D001 0200 007F 60E6",
                        0,
                        0xA000),
                // 1: move.l d0,(a0); add.l (a1)+,d1; addq.l #7,d0; move.w d1,2(a0); add.w (a1),d0; bra.s 1b
                new Case("two pointers meet", "2080 D299 5E80 3141 0002 D051 60F2", 0xA000, 0xA100),
                // 1: move.l d0,(a0); add.l (a1)+,d1; addq.l #7,d0; bra.s 1b
                new Case("they meet through a mirror", "2080 D299 5E80 60F8", MIRROR + 0xA000, 0xA100),
                // 1: move.l (a0),d1; move.b d0,3(a0); move.l (a0),d2; add.l d1,d3; add.l d2,d3; addq.l #1,d0; bra.s 1b
                new Case(
                        "a read is used after its bytes are overwritten",
                        "2210 1140 0003 2410 D681 D682 5280 60F0",
                        0,
                        0xA000),
                // move.l a1,(a0); 1: move.w a1,2(a0); movea.l (a0),a2; add.l (a2),d0; addq.l #2,a1; bra.s 1b
                new Case(
                        "a pointer is stored, read back in part and followed",
                        "2089 3149 0002 2450 D092 5489 60F4",
                        0xFF00,
                        0xA000),
                // movea.l a0,a3; 1: move.l a1,(a0); movea.l (a3),a2; add.l (a2),d0; addq.l #2,a1; bra.s 1b
                new Case(
                        "a pointer is read back through another register",
                        "2648 2089 2453 D092 5489 60F6",
                        0xFF00,
                        0xA000),
                // moveq #90,d1; 1: move.l d1,(a0); move.l #900,d0; divu.l (a0),d0; add.l d0,d2; subq.l #1,d1; bra.s 1b
                new Case(
                        "a divisor is stored and read back, until it is zero",
                        "725A 2081 203C 0000 0384 4C50 0000 D480 5381 60EE",
                        0,
                        0xA000),
                // lea 2f(pc),a2; lea 4f(pc),a3; moveq #99,d1; 1: move.l a2,-(sp); rts; 2: add.w (a0),d0; 3: dbf d1,1b;
                // jmp (a3); 4: andi #0xdfff,sr; lea 3b(pc),a2; lea 5f(pc),a3; moveq #99,d1; bra.s 1b; 5: lea 2b(pc),a2;
                // moveq #9,d1; bra.s 3b
                new Case(
                        "code that read the supervisor's RAM is run by the user",
                        "45FA 000C 47FA 0010 7263 2F0A 4E75 D050 51C9 FFF8 4ED3 027C DFFF 45FA FFF4 47FA 0006 7263 60E4 45FA FFE6 7209 60E2",
                        0,
                        TestBoard.INTERNAL),
                // 1: moveq #5,d0; bsr.s 2f; addq.l #1,d2; bra.s 1b; 2: addq.l #1,d1; subq.l #1,d0; bmi.s 3f;
                // move.l d0,-(sp); bsr.s 2b; move.l (sp)+,d0; bsr.s 2b; add.l d1,d3; 3: rts
                new Case(
                        "a subroutine that calls itself twice returns to its first caller too",
                        "7005 6104 5282 60F8 5281 5380 6B0A 2F00 61F6 201F 61F2 D681 4E75",
                        0,
                        0),
                // 1: moveq #3,d0; bsr.s 2f; bra.s 1b; 2: subq.l #1,d0; bmi.s 4f; bsr.s 2b; addq.l #1,d2;
                // 3: addq.l #1,d3; rts; 4: addq.b #1,d1; cmpi.b #40,d1; bcs.s 3b; move.l a0,d4; add.l d4,(sp); bra.s 3b
                new Case(
                        "one that calls itself changes its return address",
                        "7003 6102 60FA 5380 6B08 61FA 5282 5283 4E75 5201 0C01 0028 65F4 2808 D997 60EE",
                        0,
                        2,
                        1,
                        -2),
                // moveq #90,d1; 1: move.l #900,d0; divu.l d1,d0; add.b (a0,d0.l),d2; subq.l #1,d1; bra.s 1b
                new Case(
                        "a quotient is an address, until the divisor is zero",
                        "725A 203C 0000 0384 4C41 0000 D430 0800 5381 60EE",
                        0,
                        0xA000));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theResultIsTheInterpreters(Case loop) {
        for (int a0 : loop.a0) {
            TestBoard plain = run(loop, a0, TranslationPolicy.NEVER);
            List<Object> expected = plain.snapshot();
            for (boolean boundsChecked : List.of(true, false)) {
                TestBoard fast =
                        run(loop, a0, new TranslationPolicy(Long.MAX_VALUE, 0, 4, 500, 100, 1000, boundsChecked));
                assertThat(fast.cpu.translatedInstructions()).isGreaterThan(100);
                assertThat(fast.snapshot()).isEqualTo(expected);
                assertThat(fast.ram.reversed).isEqualTo(plain.ram.reversed);
            }
        }
    }

    private static TestBoard run(Case loop, int a0, TranslationPolicy policy) {
        TestBoard board = new TestBoard(policy)
                .put(CODE, loop.words)
                .with(Register.A0, a0)
                .with(Register.A1, loop.a1);
        for (int vector = 2; vector < 12; vector++) {
            board.put(TestBoard.handler(vector), "4AFA");
        }
        board.with(Register.D0, 0x4AFA4AFA).cpu.go();
        board.cpu.run(20_000);
        return board;
    }
}
