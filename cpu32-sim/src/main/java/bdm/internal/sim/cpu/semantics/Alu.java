package bdm.internal.sim.cpu.semantics;

import bdm.internal.isa.Instruction;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;

/** The operations that compute one result, and the flags, from a source and a destination. */
public final class Alu {
    private Alu() {}

    /** Returns the result, of which only the destination's width counts. Both inputs may have junk above their size. */
    public static int compute(Datapath d, Instruction instruction, int source, int old) {
        int bytes = instruction.bytes();
        return switch (instruction.operation()) {
            case MOVE -> logic(d, source, bytes);
            case MOVEA -> d.signExtend(source, bytes);
            case CLR -> logic(d, d.constant(0), bytes);
            case TST -> logic(d, old, bytes);
            case AND -> and(d, old, source, bytes);
            case OR -> or(d, old, source, bytes);
            case EOR -> exclusiveOr(d, old, source, bytes);
            case ADD -> add(d, old, source, bytes);
            case SUB -> subtract(d, old, source, bytes);
            case CMP -> compare(d, old, source, bytes);
            case ADDA -> addAddress(d, old, source, bytes);
            case SUBA -> subtractAddress(d, old, source, bytes);
            case CMPA -> compareAddress(d, old, source, bytes);
            default -> computeUncommon(d, instruction, source, old);
        };
    }

    private static int computeUncommon(Datapath d, Instruction instruction, int source, int old) {
        int bytes = instruction.bytes();
        return switch (instruction.operation()) {
            case ASL, ASR, LSL, LSR, ROL, ROR, ROXL, ROXR -> Shifts.compute(d, instruction, source, old);
            case BTST, BCHG, BCLR, BSET -> changeBit(d, instruction, source, old);
            case MULS, MULU -> MultiplyDivide.multiply(d, instruction, source, old);
            case DIVS, DIVU -> MultiplyDivide.divide(d, instruction, source, old);
            case NEG -> negate(d, old, bytes);
            case NOT -> logic(d, d.xor(old, d.constant(-1)), bytes);
            case EXT -> logic(d, d.signExtend(old, bytes / 2), bytes);
            case EXTB -> logic(d, d.signExtend(old, 1), bytes);
            case SWAP -> logic(d, d.or(d.align(old, 2), d.unalign(old, 2)), bytes);
            case SCC -> d.subtract(d.constant(0), d.holds(instruction.condition()));
            case MOVE_FROM_CCR -> d.ccr();
            default -> Multiprecision.compute(d, instruction, source, old);
        };
    }

    public static int logic(Datapath d, int result, int bytes) {
        d.setLogicFlags(result, bytes);
        return result;
    }

    public static int add(Datapath d, int a, int b, int bytes) {
        int result = d.add(a, b);
        int sum = d.align(result, bytes);
        int addend = d.align(b, bytes);
        d.setFlags(LazyFlags.SUM, sum, addend);
        d.setExtendIfBelow(sum, addend);
        return result;
    }

    public static int subtract(Datapath d, int a, int b, int bytes) {
        int minuend = d.align(a, bytes);
        int subtrahend = d.align(b, bytes);
        d.setFlags(LazyFlags.DIFFERENCE, minuend, subtrahend);
        d.setExtendIfBelow(minuend, subtrahend);
        return d.subtract(a, b);
    }

    public static int compare(Datapath d, int a, int b, int bytes) {
        d.setFlags(LazyFlags.DIFFERENCE, d.align(a, bytes), d.align(b, bytes));
        return a;
    }

    public static int and(Datapath d, int a, int b, int bytes) {
        return logic(d, d.and(a, b), bytes);
    }

    public static int or(Datapath d, int a, int b, int bytes) {
        return logic(d, d.or(a, b), bytes);
    }

    public static int exclusiveOr(Datapath d, int a, int b, int bytes) {
        return logic(d, d.xor(a, b), bytes);
    }

    public static int addAddress(Datapath d, int a, int b, int bytes) {
        return d.add(a, d.signExtend(b, bytes));
    }

    public static int subtractAddress(Datapath d, int a, int b, int bytes) {
        return d.subtract(a, d.signExtend(b, bytes));
    }

    public static int compareAddress(Datapath d, int a, int b, int bytes) {
        return compare(d, a, d.signExtend(b, bytes), 4);
    }

    public static int negate(Datapath d, int value, int bytes) {
        return subtract(d, d.constant(0), value, bytes);
    }

    private static int changeBit(Datapath d, Instruction instruction, int number, int old) {
        int bit = d.shiftLeft(d.constant(1), d.and(number, d.constant(8 * instruction.bytes() - 1)));
        d.setFlags(LazyFlags.ZERO_TEST, d.and(old, bit), d.flagBits());
        return switch (instruction.operation()) {
            case BCHG -> d.xor(old, bit);
            case BCLR -> d.and(old, d.xor(bit, d.constant(-1)));
            case BSET -> d.or(old, bit);
            default -> old;
        };
    }
}
