package bdm.internal.sim.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.protocol.Register;
import bdm.internal.sim.jit.TranslationPolicy;
import bdm.internal.simulation.Simulation;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Runs random programs with and without translation, while a debugger and the board interfere at random. */
class TranslationTest {
    private static final int PROGRAMS = Integer.getInteger("bdm.test.programs", 40);
    private static final int SLICES = 250;

    private static final TranslationPolicy PLAIN =
            new TranslationPolicy(Long.MAX_VALUE, Long.MAX_VALUE, 1, 1, 1, 1, true);
    private static final TranslationPolicy HANDLERS = new TranslationPolicy(0, Long.MAX_VALUE, 50, 1, 1, 1, true);

    private final Set<String> seen = new TreeSet<>();
    private long instructions;
    private long translated;

    @Test
    void nothingTellsTranslatedCodeFromInterpreted() {
        for (int seed = 0; seed < PROGRAMS; seed++) {
            compare(seed);
        }
        assertThat(translated).as("translated of %d", instructions).isGreaterThan(instructions / 4);
        assertThat(seen)
                .contains("BACKGROUND", "HUNG", "BreakpointHit", "WatchpointHit", "acknowledge", "read", "write");
    }

    private void compare(int seed) {
        RandomProgram program = new RandomProgram(seed);
        Random random = new Random(seed);
        TranslationPolicy policy = new TranslationPolicy(
                0,
                0,
                2 + random.nextInt(12),
                1 << random.nextInt(14),
                4 + random.nextInt(120),
                seed % 4 == 0 ? 130 : 10_000,
                seed % 3 == 0);
        TestBoard plain = boot(program, PLAIN, seed);
        TestBoard handled = boot(program, HANDLERS, seed);
        TestBoard fast = boot(program, policy, seed);
        for (int slice = 0; slice < SLICES; slice++) {
            Consumer<TestBoard> event = event(random, program);
            int clocks = 1 + random.nextInt(random.nextBoolean() ? 200 : 4000);
            for (TestBoard board : List.of(plain, handled, fast)) {
                revive(board, slice);
                event.accept(board);
                board.cpu.run(board.cpu.clocks() + clocks);
            }
            seen.add(fast.cpu.state().name());
            fast.cpu.trigger().ifPresent(trigger -> seen.add(trigger.getClass().getSimpleName()));
            fast.cycles.forEach(cycle -> seen.add(cycle.split(" ", 2)[0]));
            List<Object> expected = plain.snapshot();
            for (TestBoard board : List.of(handled, fast)) {
                assertThat(board.snapshot())
                        .as("seed %d, slice %d", seed, slice)
                        .isEqualTo(expected);
                assertThat(Arrays.mismatch(board.ram.reversed, plain.ram.reversed))
                        .as("seed %d, slice %d", seed, slice)
                        .isEqualTo(-1);
            }
            assertThat(fast.cpu.translatedSize()).isLessThanOrEqualTo(policy.capacity());
        }
        instructions += fast.cpu.instructions();
        translated += fast.cpu.translatedInstructions();
    }

    private static TestBoard boot(RandomProgram program, TranslationPolicy policy, int seed) {
        TestBoard board = new TestBoard(policy).put(0, program.image());
        board.banks[0].put(0, program.image());
        board.banks[1].put(0, new RandomProgram(~seed).image());
        return board;
    }

    private static void revive(TestBoard board, int slice) {
        switch (board.cpu.state()) {
            case BACKGROUND -> {
                if ((board.get(Register.ATEMP) & 0xFFFF) == 0xFFFF) {
                    board.with(Register.SSP, TestBoard.STACK)
                            .with(Register.VBR, 0)
                            .with(Register.PC, RandomProgram.start(slice % 8));
                }
                board.cpu.go();
            }
            case HUNG -> board.cpu.endHungCycle();
            case RUNNING -> {}
            default -> board.cpu.releaseReset(true);
        }
        board.cpu.setBreakpointPin(false);
        board.cpu.observe(null);
    }

    private static Consumer<TestBoard> event(Random random, RandomProgram program) {
        int place = program.instructions.get(random.nextInt(program.instructions.size()));
        int block = RandomProgram.start(random.nextInt(8));
        int number = random.nextInt(0x100);
        int alias = new int[] {0, 0, TestBoard.MIRROR, TestBoard.ROM, 0x5A000000}[random.nextInt(5)];
        Simulation.Watchpoint watchpoint = new Simulation.Watchpoint(
                0xA000 + 0x40 * (number % 2),
                16,
                List.of(Simulation.Access.values()).get(number % 3));
        return switch (random.nextInt(40)) {
            case 0, 1, 2, 3 -> board -> board.cpu.setInterruptLevel(number % 8);
            case 4 -> board -> board.put(place, "4AFA");
            case 5, 6 -> board -> restore(board, program);
            case 7 -> board -> board.selectBank(number % 2);
            case 8 -> board -> board.pageIn(number % 2 == 0);
            case 9 -> board -> board.cpu.setBreakpointPin(true);
            case 10 -> board -> board.with(Register.SR, (number << 8) & 0xE000);
            case 11 -> board -> board.cpu.addBreakpoint(place);
            case 12, 13 -> board -> program.instructions.forEach(board.cpu::removeBreakpoint);
            case 14 ->
                board -> {
                    board.cpu.removeWatchpoint(watchpoint);
                    if (number < 0x60) {
                        board.cpu.addWatchpoint(watchpoint);
                    }
                };
            case 15 ->
                board -> board.cpu.observe(
                        (pc, opcode, stackPointer, clocks) -> board.moments.addAll(List.of((long) pc, clocks)));
            case 16, 17, 18 -> board -> board.with(Register.PC, alias + block).with(Register.A7, TestBoard.STACK);
            default -> board -> {};
        };
    }

    /** Takes out the planted instructions, and what the program has done to itself. */
    private static void restore(TestBoard board, RandomProgram program) {
        byte[] image = program.image();
        for (int address = 0; address < RandomProgram.start(RandomProgram.BLOCKS); address++) {
            if ((byte) board.ram.load(address, 1) != image[address]) {
                board.put(address, new byte[] {image[address]});
            }
        }
    }
}
