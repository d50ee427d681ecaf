package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.compiler.SymbolicValue.Op;
import bdm.internal.sim.jit.semantics.Datapath;
import java.util.Arrays;

/** The arithmetic of a datapath whose values are handles of expressions. It works out at once what is constant. */
abstract class SymbolicDatapath extends Datapath {
    private static final int COUNT_MASK = 63;

    private static final SymbolicValue[] NO_OPERANDS = {};

    private SymbolicValue[] values = new SymbolicValue[128];
    private int count;

    final SymbolicValue value(int handle) {
        return values[handle];
    }

    final int handle(SymbolicValue value) {
        if (count == values.length) {
            values = Arrays.copyOf(values, 2 * count);
        }
        values[count] = value;
        return count++;
    }

    @Override
    public final int constant(int number) {
        return handle(new SymbolicValue(Op.CONSTANT, number, null, false, NO_OPERANDS));
    }

    @Override
    public final int add(int a, int b) {
        if (known(a)) {
            return known(b) ? constant(super.add(number(a), number(b))) : add(b, a);
        }
        SymbolicValue left = value(a);
        if (known(b) && left.op == Op.ADD && left.right().isConstant()) {
            return plus(handle(left.left()), left.right().number + number(b));
        }
        return value(b).is(0) ? a : apply(Op.ADD, a, b);
    }

    @Override
    public final int subtract(int a, int b) {
        return known(b) ? plus(a, -number(b)) : apply(Op.SUBTRACT, a, b);
    }

    @Override
    public final int and(int a, int b) {
        if (known(a)) {
            return known(b) ? constant(super.and(number(a), number(b))) : and(b, a);
        }
        if (!known(b)) {
            return apply(Op.AND, a, b);
        }
        int mask = number(b);
        SymbolicValue kept = under(value(a), mask);
        int possible = possibleBits(kept);
        if (kept.isConstant() || (possible & mask) == 0) {
            return constant(possible & mask);
        }
        return (possible & ~mask) == 0 ? handle(kept) : apply(Op.AND, handle(kept), b);
    }

    @Override
    public final int or(int a, int b) {
        if (known(a)) {
            return known(b) ? constant(super.or(number(a), number(b))) : or(b, a);
        }
        return value(b).is(0) ? a : apply(Op.OR, a, b);
    }

    @Override
    public final int xor(int a, int b) {
        if (known(a)) {
            return known(b) ? constant(super.xor(number(a), number(b))) : xor(b, a);
        }
        return value(b).is(0) ? a : apply(Op.XOR, a, b);
    }

    @Override
    public final int multiply(int a, int b) {
        if (known(a)) {
            return known(b) ? constant(super.multiply(number(a), number(b))) : multiply(b, a);
        }
        return value(b).is(0) ? b : value(b).is(1) ? a : apply(Op.MULTIPLY, a, b);
    }

    @Override
    public final int multiplyHigh(int a, int b, boolean signed) {
        return apply(signed ? Op.MULTIPLY_HIGH : Op.MULTIPLY_HIGH_UNSIGNED, a, b);
    }

    @Override
    public final int divide(int a, int b, boolean signed) {
        if (known(a) && known(b)) {
            return constant(super.divide(number(a), number(b), signed));
        }
        return apply(signed ? Op.DIVIDE : Op.DIVIDE_UNSIGNED, a, b);
    }

    @Override
    public final int shiftLeft(int value, int count) {
        if (known(value) && known(count)) {
            return constant(super.shiftLeft(number(value), number(count)));
        }
        return known(count) ? shift(Op.SHL, value, number(count)) : apply(Op.SHIFT_LEFT, value, count);
    }

    @Override
    public final int shiftRight(int value, int count) {
        if (known(value) && known(count)) {
            return constant(super.shiftRight(number(value), number(count)));
        }
        return known(count) ? shift(Op.SHR, value, number(count)) : apply(Op.SHIFT_RIGHT, value, count);
    }

    @Override
    public final int shiftRightSigned(int value, int count) {
        if (known(value) && known(count)) {
            return constant(super.shiftRightSigned(number(value), number(count)));
        }
        return known(count)
                ? shift(Op.SAR, value, Math.min(number(count) & COUNT_MASK, 31))
                : apply(Op.SHIFT_RIGHT_SIGNED, value, count);
    }

    @Override
    public final int equal(int a, int b) {
        return known(a) && known(b) ? constant(super.equal(number(a), number(b))) : apply(Op.EQUAL, a, b);
    }

    @Override
    public final int less(int a, int b) {
        return known(a) && known(b) ? constant(super.less(number(a), number(b))) : apply(Op.LESS, a, b);
    }

    @Override
    public final int below(int a, int b) {
        if (known(a) && known(b)) {
            return constant(super.below(number(a), number(b)));
        }
        return value(a).is(0) && possibleBits(value(b)) == 1 ? b : apply(Op.BELOW, a, b);
    }

    @Override
    public final int align(int value, int bytes) {
        return bytes == 4 ? value : shiftLeft(lowBits(value, 8 * bytes), constant(32 - 8 * bytes));
    }

    @Override
    public final int unalign(int value, int bytes) {
        return shiftRight(value, constant(32 - 8 * bytes));
    }

    @Override
    public final int signExtend(int value, int bytes) {
        if (bytes == 4 || known(value)) {
            return bytes == 4 ? value : constant(super.signExtend(number(value), bytes));
        }
        SymbolicValue low = value(lowBits(value, 8 * bytes));
        return handle(new SymbolicValue(bytes == 1 ? Op.EXTEND_BYTE : Op.EXTEND_WORD, 0, null, false, low));
    }

    @Override
    public final int select(int truth, int ifOne, int ifZero) {
        if (known(truth)) {
            return number(truth) == 0 ? ifZero : ifOne;
        }
        return super.select(truth, ifOne, ifZero);
    }

    private int shift(Op op, int value, int count) {
        int bits = count & COUNT_MASK;
        return bits == 0 ? value : bits > 31 ? constant(0) : apply(op, value, constant(bits));
    }

    private int lowBits(int value, int bits) {
        return handle(under(value(value), -1 >>> (Integer.SIZE - bits)));
    }

    /** Returns a simpler value with the same bits under a mask. A byte or a word mostly lies in a merged register. */
    private static SymbolicValue under(SymbolicValue value, int mask) {
        if (value.op == Op.OR && (possibleBits(value.left()) & mask) == 0) {
            return under(value.right(), mask);
        }
        boolean keepsLeft = (value.op == Op.OR && (possibleBits(value.right()) & mask) == 0)
                || (value.op == Op.AND && value.right().isConstant() && (value.right().number & mask) == mask)
                || (value.op == Op.EXTEND_BYTE && (mask & ~0xFF) == 0)
                || (value.op == Op.EXTEND_WORD && (mask & ~0xFFFF) == 0);
        return keepsLeft ? under(value.left(), mask) : value;
    }

    /** Returns the bits that may be set in a value. */
    private static int possibleBits(SymbolicValue value) {
        if (value.op == Op.AND) {
            return value.right().isConstant() ? value.right().number : -1;
        }
        if (value.op == Op.SHL || value.op == Op.SHR) {
            return value.op == Op.SHL ? -1 << value.right().number : -1 >>> value.right().number;
        }
        return value.isConstant() ? value.number : value.op == Op.LOAD && value.number == 2 ? 0xFFFF : -1;
    }

    private int apply(Op op, int a, int b) {
        return handle(new SymbolicValue(op, 0, null, false, value(a), value(b)));
    }

    private boolean known(int handle) {
        return value(handle).isConstant();
    }

    private int number(int handle) {
        return value(handle).number;
    }
}
