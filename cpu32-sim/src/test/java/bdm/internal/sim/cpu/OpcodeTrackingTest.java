package bdm.internal.sim.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.isa.InstructionDecoder;
import bdm.internal.protocol.Register;
import bdm.internal.sim.cpu.OpcodeTracker.Tracked;
import bdm.internal.sim.cpu.OpcodeTracker.Word;
import bdm.internal.sim.cpu.state.RunState;
import bdm.internal.sim.jit.TranslationPolicy;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpcodeTrackingTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4})
    void thePinsTellWhatRandomProgramsRan(int waits) {
        int total = 0;
        for (int seed = 0; seed < 12; seed++) {
            byte[] rom = new RandomProgram(seed).image();
            IntUnaryOperator memory = address -> ByteBuffer.wrap(rom).getChar(address & 0xFFFE);
            TestBoard board = boot(rom, waits);
            OpcodeTracker tracker = new OpcodeTracker(memory);
            board.cpu.pipeline().attach(tracker);
            List<Tracked> ran = new ArrayList<>();
            board.cpu.observe(
                    (pc, opcode, stack, clocks) -> ran.add(new Tracked((int) clocks, words(memory, (int) pc))));
            run(board);

            List<Tracked> tracked = tracker.instructions();
            assertThat(tracked).hasSameSizeAs(ran);
            for (int i = 0; i < ran.size(); i++) {
                assertThat(tracked.get(i).words())
                        .as("seed %d, %d", seed, i)
                        .isEqualTo(ran.get(i).words());
                assertThat(tracked.get(i).clock() - ran.get(i).clock()).isBetween(0, 40);
            }
            TestBoard unwatched = boot(rom, waits);
            run(unwatched);
            assertThat(board.cpu.clocks()).isEqualTo(unwatched.cpu.clocks());
            assertThat(board.ram.reversed).isEqualTo(unwatched.ram.reversed);
            total += ran.size();
        }
        assertThat(total).isGreaterThan(5000);
    }

    @Test
    void inLoopModeIpipeGoesOnAndIfetchDoesNot() {
        TestBoard board = TestBoard.running("7063 5281 51C8 FFFC 0641 1234 4AFA");
        OpcodeTracker tracker = track(board);
        board.cpu.run(10_000);
        List<Integer> words = tracker.instructions().stream()
                .flatMap(instruction -> instruction.words().stream())
                .map(Word::value)
                .toList();
        assertThat(words).hasSize(304).endsWith(0x5281, 0x51C8, 0xFFFC, 0x0641, 0x1234, 0x4AFA);
        assertThat(tracker.fetches()).as("before, in and after the loop").isEqualTo(4 + 3 + 4);
    }

    @Test
    void aSampleTurnsTrackingOnAndThenReadsTheSamePin() {
        TestBoard recorded = TestBoard.running("0641 1234 C2C0 60F8");
        TestBoard sampled = TestBoard.running("0641 1234 C2C0 60F8");
        OpcodeTracker tracker = track(recorded);
        long start = sampled.cpu.clocks();
        recorded.cpu.run(start + 300);
        assertThat(sampled.cpu.pipeline().sampleIpipe(start, start)).isNull();
        for (long clock = start + 1; clock < start + 300; clock++) {
            sampled.cpu.run(clock + 1);
            assertThat(sampled.cpu.pipeline().sampleIpipe(clock, sampled.cpu.clocks()))
                    .isEqualTo(!tracker.ipipeLow.get((int) clock));
        }
    }

    private static OpcodeTracker track(TestBoard board) {
        OpcodeTracker tracker = new OpcodeTracker(address -> board.ram.load(address, 2));
        board.cpu.pipeline().attach(tracker);
        return tracker;
    }

    /** The program and its handlers run from ROM, so that their words stay what they were. */
    private static TestBoard boot(byte[] rom, int waits) {
        TestBoard board = new TestBoard(TranslationPolicy.NEVER).put(0, rom);
        for (int vector = 2; vector < 256; vector++) {
            board.putLong(4 * vector, TestBoard.ROM + ByteBuffer.wrap(rom).getInt(4 * vector));
        }
        board.banks[0].put(0, rom);
        board.banks[1].put(0, rom);
        board.romWaits = waits;
        board.with(Register.PC, TestBoard.ROM + TestBoard.CODE).with(Register.SR, 0x2000);
        board.cpu.go();
        return board;
    }

    private static void run(TestBoard board) {
        for (int step = 0; step < 1500 && board.cpu.state() == RunState.RUNNING; step++) {
            if (board.get(Register.PC) >>> 16 != TestBoard.ROM >>> 16) {
                return;
            }
            if (step % 200 == 199) {
                board.cpu.setInterruptLevel(3);
            }
            board.step();
        }
    }

    private static List<Word> words(IntUnaryOperator memory, int pc) {
        List<Word> words = new ArrayList<>();
        int end = InstructionDecoder.decode(pc, memory.applyAsInt(pc), memory).next();
        for (int address = pc; address < end; address += 2) {
            words.add(new Word(address, memory.applyAsInt(address)));
        }
        return words;
    }
}
