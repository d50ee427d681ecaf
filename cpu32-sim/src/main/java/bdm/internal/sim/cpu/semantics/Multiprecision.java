package bdm.internal.sim.cpu.semantics;

import bdm.internal.isa.Instruction;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;

/** Binary and decimal arithmetic through X. Z is only ever cleared, so that it speaks for the whole number. */
final class Multiprecision {
    private Multiprecision() {}

    static int compute(Datapath d, Instruction instruction, int source, int old) {
        int bytes = instruction.bytes();
        return switch (instruction.operation()) {
            case ADDX -> add(d, old, source, bytes);
            case SUBX -> subtract(d, old, source, bytes);
            case NEGX -> subtract(d, d.constant(0), old, bytes);
            case ABCD -> addDecimal(d, old, source);
            case SBCD -> subtractDecimal(d, old, source);
            case NBCD -> subtractDecimal(d, d.constant(0), old);
            default -> throw new IllegalArgumentException(instruction.operation() + " computes no result");
        };
    }

    private static int add(Datapath d, int a, int b, int bytes) {
        int result = d.add(d.add(a, b), d.extend());
        int overflows = d.and(d.xor(a, result), d.xor(b, result));
        int carries = d.xor(d.xor(d.xor(a, b), result), overflows);
        return finish(d, result, bytes, d.bit(overflows, 8 * bytes - 1), d.bit(carries, 8 * bytes - 1));
    }

    private static int subtract(Datapath d, int a, int b, int bytes) {
        int result = d.subtract(d.subtract(a, b), d.extend());
        int overflows = d.and(d.xor(a, b), d.xor(a, result));
        int borrows = d.xor(d.xor(d.xor(a, b), result), overflows);
        return finish(d, result, bytes, d.bit(overflows, 8 * bytes - 1), d.bit(borrows, 8 * bytes - 1));
    }

    private static int addDecimal(Datapath d, int a, int b) {
        int units = d.add(d.add(units(d, a), units(d, b)), d.extend());
        int sum = d.add(d.add(tens(d, a), tens(d, b)), units);
        sum = d.add(sum, d.multiply(d.less(d.constant(9), units), d.constant(6)));
        int carry = d.less(d.constant(0x9F), sum);
        return finish(d, d.add(sum, d.multiply(carry, d.constant(0x60))), 1, d.constant(0), carry);
    }

    private static int subtractDecimal(Datapath d, int a, int b) {
        int units = d.subtract(d.subtract(units(d, a), units(d, b)), d.extend());
        int difference = d.add(d.subtract(tens(d, a), tens(d, b)), units);
        difference = d.subtract(difference, d.multiply(d.bit(units, 31), d.constant(6)));
        int borrow = d.bit(difference, 31);
        return finish(d, d.subtract(difference, d.multiply(borrow, d.constant(0x60))), 1, d.constant(0), borrow);
    }

    private static int units(Datapath d, int value) {
        return d.and(value, d.constant(0x0F));
    }

    private static int tens(Datapath d, int value) {
        return d.and(value, d.constant(0xF0));
    }

    private static int finish(Datapath d, int result, int bytes, int overflow, int carry) {
        int wasNotZero = d.not(d.bit(d.flagBits(), 2));
        d.setFlags(LazyFlags.RESULT, d.or(d.align(result, bytes), wasNotZero), d.or(d.add(overflow, overflow), carry));
        d.setExtend(carry);
        return result;
    }
}
