package bdm.internal.sim.cpu.semantics;

import bdm.internal.isa.Instruction;
import bdm.internal.isa.Operation;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;

/** Shifts and rotates. A count of zero clears C, or copies X to it in a rotate through X, and leaves X alone. */
public final class Shifts {
    private static final int MAX_COUNT = 63;

    private Shifts() {}

    static int compute(Datapath d, Instruction instruction, int source, int old) {
        int bytes = instruction.bytes();
        int count = d.and(source, d.constant(MAX_COUNT));
        Operation operation = instruction.operation();
        boolean throughExtend = operation == Operation.ROXL || operation == Operation.ROXR;
        if (instruction.source().isRegister()) {
            spendForCount(d, count, throughExtend);
        }
        if (throughExtend) {
            return rotateThroughExtend(d, d.zeroExtend(old, bytes), count, bytes, operation == Operation.ROXL);
        }
        return switch (operation) {
            case LSR -> logicalRight(d, old, count, bytes);
            case ASR -> arithmeticRight(d, old, count, bytes);
            case LSL, ASL -> left(d, old, count, bytes, operation == Operation.ASL);
            default -> rotate(d, d.zeroExtend(old, bytes), count, bytes, operation == Operation.ROL);
        };
    }

    /** Notes 1 and 2 of 8.3.9: three clocks and one for each step, made even. The table's entry has the first six. */
    private static void spendForCount(Datapath d, int count, boolean throughExtend) {
        int steps = throughExtend ? count : d.add(d.shiftRight(count, d.constant(2)), d.and(count, d.constant(3)));
        int beyondSix = d.and(d.plus(steps, -2), d.constant(~1));
        d.spend(d.select(d.bit(beyondSix, 31), d.constant(0), beyondSix), throughExtend ? 60 : 16);
    }

    public static int left(Datapath d, int old, int count, int bytes, boolean arithmetic) {
        int result = d.shiftLeft(old, count);
        int before = d.align(old, bytes);
        int carry = d.bit(d.shiftLeft(before, d.plus(count, -1)), 31);
        int overflow =
                arithmetic ? d.not(d.equal(d.shiftRightSigned(d.align(result, bytes), count), before)) : d.constant(0);
        return finishShift(d, result, count, bytes, d.add(overflow, overflow), carry);
    }

    public static int logicalRight(Datapath d, int old, int count, int bytes) {
        int value = d.zeroExtend(old, bytes);
        int carry = d.bit(d.shiftRight(value, d.plus(count, -1)), 0);
        return finishShift(d, d.shiftRight(value, count), count, bytes, d.constant(0), carry);
    }

    public static int arithmeticRight(Datapath d, int old, int count, int bytes) {
        int value = d.signExtend(old, bytes);
        int carry = d.and(d.shiftRightSigned(value, d.plus(count, -1)), d.not(d.isZero(count)));
        return finishShift(d, d.shiftRightSigned(value, count), count, bytes, d.constant(0), carry);
    }

    private static int finishShift(Datapath d, int result, int count, int bytes, int overflowBit, int carry) {
        d.setFlags(LazyFlags.RESULT, d.align(result, bytes), d.or(overflowBit, carry));
        d.setExtend(d.select(d.isZero(count), d.extend(), carry));
        return result;
    }

    private static int rotate(Datapath d, int value, int count, int bytes, boolean left) {
        int bits = 8 * bytes;
        int up = d.and(left ? count : d.subtract(d.constant(0), count), d.constant(bits - 1));
        int result = d.or(d.shiftLeft(value, up), d.shiftRight(value, d.subtract(d.constant(bits), up)));
        int carry = d.and(d.bit(result, left ? 0 : bits - 1), d.not(d.isZero(count)));
        d.setFlags(LazyFlags.RESULT, d.align(result, bytes), carry);
        return result;
    }

    private static int rotateThroughExtend(Datapath d, int value, int count, int bytes, boolean left) {
        int bits = 8 * bytes;
        int ring = d.constant(bits + 1);
        // Turning right is turning left by what is missing to a whole number of turns.
        int steps = left ? count : d.subtract(d.constant(MAX_COUNT * (bits + 1)), count);
        int up = d.subtract(steps, d.multiply(d.divide(steps, ring, true), ring));
        int extend = d.extend();
        int result = d.or(
                d.or(d.shiftLeft(value, up), d.shiftLeft(extend, d.plus(up, -1))),
                d.shiftRight(value, d.subtract(ring, up)));
        int carry = d.select(d.isZero(up), extend, d.bit(d.shiftRight(value, d.subtract(d.constant(bits), up)), 0));
        d.setFlags(LazyFlags.RESULT, d.align(result, bytes), carry);
        d.setExtend(carry);
        return result;
    }
}
