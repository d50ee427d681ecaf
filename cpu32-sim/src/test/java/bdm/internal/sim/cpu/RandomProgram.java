package bdm.internal.sim.cpu;

import static bdm.internal.sim.cpu.TestBoard.CODE;

import bdm.internal.isa.Instruction;
import bdm.internal.isa.InstructionDecoder;
import bdm.internal.isa.InstructionEncoding;
import bdm.internal.isa.Operand;
import bdm.internal.isa.Operation;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/**
 * Blocks of random instructions, joined by loops, branches, calls and computed jumps. The code runs at any address.
 * Most operands are in plain memory, so that it stays translated; the others are in code, devices or nothing.
 */
final class RandomProgram {
    static final int BLOCKS = 12;

    private static final int BLOCK_SIZE = 0x100;
    private static final int FIRST_SUBROUTINE = 8;
    private static final int DATA = 0xA000;
    private static final int RECOVERY = 0xE00;
    private static final int INTERRUPT_HANDLER = 0xE80;

    private static final Set<Operation> PLACED_ON_PURPOSE = EnumSet.of(
            Operation.BRA,
            Operation.BCC,
            Operation.DBCC,
            Operation.BSR,
            Operation.JMP,
            Operation.JSR,
            Operation.RTS,
            Operation.RTD);
    private static final Set<Operation> DISRUPTIVE = EnumSet.range(Operation.MOVE_FROM_SR, Operation.LINE_F);
    private static final List<List<Integer>> OPCODES = opcodesByEncoding();

    /** The address of every instruction in the blocks. */
    final List<Integer> instructions = new ArrayList<>();

    private final boolean likeCompiledCode;
    private final Random random;
    private final ByteBuffer image = ByteBuffer.allocate(TestBoard.RAM_SIZE);

    RandomProgram(long seed) {
        random = new Random(seed);
        likeCompiledCode = seed % 2 != 0;
        random.nextBytes(image.array());
        for (int i = DATA; i < image.capacity(); i += 4) {
            image.putInt(i, number());
        }
        image.putInt(0, TestBoard.STACK).putInt(4, CODE);
        for (int vector = 2; vector < 256; vector++) {
            image.putInt(4 * vector, vector == 9 || (vector >= 24 && vector < 48) ? INTERRUPT_HANDLER : RECOVERY);
        }
        // Resets SP and SR, and goes on with the next block in turn.
        image.position(RECOVERY);
        words(0x4FF9, 0, TestBoard.STACK, 0x46FC, 0x2000, 0x5238, 0x6000, 0x3E38, 0x6000, 0x0247, 0x0700);
        words(0x4EFB, 0x7120, CODE - image.position() - 2);
        // Withdraws the request.
        image.position(INTERRUPT_HANDLER);
        words(0x4279, TestBoard.DEVICE >> 16, 0, 0x4E73);
        for (int block = 0; block < BLOCKS; block++) {
            block(block);
        }
    }

    static int start(int block) {
        return CODE + block * BLOCK_SIZE;
    }

    byte[] image() {
        return image.array().clone();
    }

    private void block(int number) {
        boolean subroutine = number >= FIRST_SUBROUTINE;
        image.position(start(number));
        for (int register = 0; register < (subroutine ? 1 : 7); register++) {
            load(0x207C | (register << 9), pointer());
        }
        for (int register = 0; register < 8; register += 1 + random.nextInt(4)) {
            load(0x203C | (register << 9), number());
        }
        instruction(0x0245, 0x001F);
        int loop = image.position();
        for (int count = 2 + random.nextInt(likeCompiledCode ? 16 : 10); count > 0; count--) {
            int choice = random.nextInt(12);
            int skip = image.position();
            if (choice < 3) {
                instruction(0x6000 | condition());
            } else if (choice == 3 && number < BLOCKS - 1) {
                int callee = Math.max(number + 1, FIRST_SUBROUTINE + random.nextInt(BLOCKS - FIRST_SUBROUTINE));
                branch(random.nextBoolean() ? 0x6100 : 0x4EBA, start(Math.max(callee, FIRST_SUBROUTINE)));
            }
            int body = image.position();
            randomInstruction();
            if (choice > 8 && image.position() == body + 2) {
                branch(0x50CD | (random.nextBoolean() ? 0x100 : condition()), body);
                instruction(0x0245, 0x001F);
            }
            if (choice < 3) {
                image.put(skip + 1, (byte) (image.position() - skip - 2));
            }
        }
        if (!subroutine || random.nextInt(3) == 0) {
            instruction(0x0246, 0x000F);
            branch(0x50CE | (random.nextBoolean() ? 0x100 : condition()), loop);
        }
        if (subroutine) {
            instruction(0x4E75);
        } else if (random.nextBoolean()) {
            instruction(0x0247, 0x0700);
            instruction(0x4EFB, 0x7120, CODE - image.position() - 2);
        } else {
            branch(0x6000 | condition(), start(random.nextInt(FIRST_SUBROUTINE)));
            branch(0x6000, start((number + 1) % FIRST_SUBROUTINE));
        }
    }

    /** Moves, sums and comparisons between registers and a few bytes of memory, which blocks run together. */
    private void commonInstruction() {
        int size = random.nextInt(3);
        int source = commonOperand(size);
        int register = random.nextInt(5) << 9;
        int[] toRegister = {0xD000, 0x9000, 0xB000, 0xC000, 0x8000};
        List<Integer> words = new ArrayList<>();
        int choice = random.nextInt(8);
        if (choice < 4) {
            int destination = commonOperand(size);
            words.add(new int[] {0x1000, 0x3000, 0x2000}[size]
                    | (destination & 7) << 9
                    | (destination >> 3) << 6
                    | source);
            addDisplacement(words, source);
            addDisplacement(words, destination);
        } else if (choice < 7) {
            boolean toMemory = choice == 6 && source >= 0x10;
            words.add(toRegister[random.nextInt(toRegister.length)]
                    | register
                    | (toMemory ? 0x100 : 0)
                    | size << 6
                    | source);
            addDisplacement(words, source);
        } else {
            words.add(new int[] {0x4880, 0x48C0, 0x49C0, 0x4840, 0xE248, 0xE380, 0xD181}[random.nextInt(7)]
                    | random.nextInt(5));
        }
        instruction(words.stream().mapToInt(Integer::intValue).toArray());
    }

    /** A byte never steps its pointer, which would make that odd. */
    private int commonOperand(int size) {
        int mode = new int[] {0, 0, 0, 2, 5, 5, 3, 4}[random.nextInt(size == 0 ? 6 : 8)];
        return mode << 3 | random.nextInt(mode == 0 ? 5 : 3);
    }

    private void addDisplacement(List<Integer> words, int operand) {
        if (operand >> 3 == 5) {
            words.add(2 * random.nextInt(8) - 8);
        }
    }

    private void randomInstruction() {
        if (likeCompiledCode && random.nextInt(6) > 0) {
            commonInstruction();
            return;
        }
        while (true) {
            List<Integer> opcodes = OPCODES.get(random.nextInt(OPCODES.size()));
            int opcode = opcodes.get(random.nextInt(opcodes.size()));
            int[] words = {opcode, word(), word(), word(), word(), word(), word()};
            Instruction instruction = InstructionDecoder.decode(0, opcode, address -> words[address / 2]);
            boolean tame = !DISRUPTIVE.contains(instruction.operation())
                    && instruction.operation() != Operation.RTR
                    && isTame(instruction.source())
                    && isTame(instruction.destination());
            if (tame || random.nextInt(25) == 0) {
                instruction(Arrays.copyOf(words, instruction.length() / 2));
                return;
            }
        }
    }

    private boolean isTame(Operand operand) {
        if (operand.register() == Operand.SP || (operand.index() != null && random.nextInt(4) > 0)) {
            return false;
        }
        return operand.mode() != Operand.Mode.ABSOLUTE_LONG
                && (!operand.inMemory() || operand.value() % 2 == 0 || operand.bytes() == 1);
    }

    private int word() {
        return switch (random.nextInt(4)) {
            case 0 -> random.nextInt(0x10000);
            case 1 -> random.nextInt(0x10000) & 0x7EFE;
            default -> 0x4000 + 2 * random.nextInt(0x40) * random.nextInt(2) - 0x4000 * random.nextInt(2);
        };
    }

    private int number() {
        int[] edges = {0, 1, -1, 0x7F, 0x80, 0xFF, 0x7FFF, 0x8000, 0xFFFF, Integer.MAX_VALUE, Integer.MIN_VALUE};
        return switch (random.nextInt(3)) {
            case 0 -> edges[random.nextInt(edges.length)];
            case 1 -> random.nextInt(70);
            default -> random.nextInt();
        };
    }

    private int pointer() {
        int near = 2 * random.nextInt(16);
        return switch (random.nextInt(28)) {
            case 0 -> start(random.nextInt(BLOCKS)) + 0x30 + near + TestBoard.MIRROR * random.nextInt(2);
            case 1 -> start(BLOCKS) + near;
            case 2 -> TestBoard.DEVICE + near % 8;
            case 3 -> TestBoard.RAM_SIZE - near;
            case 4 -> TestBoard.PAGED - 16 + near;
            case 5 -> TestBoard.MIRROR + near;
            case 6 -> 0xFF000000 | (TestBoard.INTERNAL + 0x400);
            case 7 -> random.nextBoolean() ? TestBoard.HANGS : DATA + 1;
            case 8, 9 -> TestBoard.ROM + DATA;
            case 10, 11 -> TestBoard.MIRROR + DATA;
            default -> DATA + 2 * random.nextInt(likeCompiledCode ? 8 : 0x100);
        };
    }

    private int condition() {
        return (2 + random.nextInt(14)) << 8;
    }

    private void load(int opcode, int value) {
        instruction(opcode, value >> 16, value);
    }

    private void branch(int opcode, int target) {
        instruction(opcode, target - image.position() - 2);
    }

    private void instruction(int... words) {
        instructions.add(image.position());
        words(words);
    }

    private void words(int... words) {
        for (int word : words) {
            image.putShort((short) word);
        }
    }

    private static List<List<Integer>> opcodesByEncoding() {
        Map<InstructionEncoding, List<Integer>> opcodes = new EnumMap<>(InstructionEncoding.class);
        for (int opcode = 0; opcode < 0x10000; opcode++) {
            Instruction instruction = InstructionDecoder.decode(0, opcode, address -> 0);
            if (!PLACED_ON_PURPOSE.contains(instruction.operation())) {
                opcodes.computeIfAbsent(instruction.encoding(), encoding -> new ArrayList<>())
                        .add(opcode);
            }
        }
        return List.copyOf(opcodes.values());
    }
}
