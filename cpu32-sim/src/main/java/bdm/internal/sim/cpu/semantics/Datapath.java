package bdm.internal.sim.cpu.semantics;

import bdm.internal.isa.Instruction;
import bdm.internal.sim.cpu.arithmetic.Arithmetic;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;

/**
 * The machine that {@link InstructionSemantics} is written for. To the interpreter a <em>value</em> is the number itself, and the
 * methods here do the work. To the translator a value is the handle of an expression, and it overrides them all to
 * write code instead. So semantics must only pass values on, never look at one, and make a number into a value with
 * {@link #constant}. Parameters are values unless they are named for a register, a size, a kind or a condition.
 */
public abstract class Datapath {
    /** The slots of the register file that follow D0 to A7: the three parts of {@link LazyFlags}, then the two of X. */
    public static final int FLAG_KIND = 16;

    public static final int FLAG_A = 17;
    public static final int FLAG_B = 18;
    public static final int EXTEND_A = 19;
    public static final int EXTEND_B = 20;
    public static final int SLOTS = 21;

    protected Datapath() {}

    public abstract int get(int register);

    public abstract void set(int register, int value);

    /** Applies (An)+ or -(An), which a fault later in the instruction undoes. */
    public abstract void step(int register, int bytes);

    /** Reads memory, zero-extended. A fault abandons the instruction. */
    public abstract int read(int address, int bytes, boolean program);

    /** Makes the instruction's last write, whose fault is taken once the instruction is complete (6.3.1.1). */
    public abstract void write(int address, int bytes, int value);

    /** Makes a write whose fault abandons the instruction. */
    public abstract void writeAndWait(int address, int bytes, int value);

    /** Says that MOVEM has moved so many operands and now tries the next. */
    public abstract void transferring(int count);

    public abstract void jump(int target);

    /** Jumps to a fixed address if a value is 1. */
    public abstract void branch(int taken, int fixedTarget);

    /** Charges clocks that depend on data. */
    public abstract void spend(int clocks, int atMost);

    /**
     * Tells whether a value is 1, the only way for semantics to decide by data. Translated code assumes that it is
     * not, and hands the whole instruction to the interpreter when it is.
     */
    public abstract boolean rarely(int value);

    /** Ends the instruction with an exception. Only for use under {@link #rarely}. */
    public abstract void trap(int vector);

    /** Runs an instruction that only the interpreter can, as it changes the CPU's mode or is too rare to matter. */
    public abstract void interpret(Instruction instruction);

    public void setFlags(int kind, int a, int b) {
        set(FLAG_KIND, constant(kind));
        set(FLAG_A, a);
        set(FLAG_B, b);
    }

    /** Returns NZVC. */
    public int flagBits() {
        return LazyFlags.bits(get(FLAG_KIND), get(FLAG_A), get(FLAG_B));
    }

    /** Returns 1 if a condition holds, else 0. */
    public int holds(int condition) {
        return (LazyFlags.truthTable(condition) >> flagBits()) & 1;
    }

    public int constant(int number) {
        return number;
    }

    public int add(int a, int b) {
        return a + b;
    }

    public int subtract(int a, int b) {
        return a - b;
    }

    public int and(int a, int b) {
        return a & b;
    }

    public int or(int a, int b) {
        return a | b;
    }

    public int xor(int a, int b) {
        return a ^ b;
    }

    public int multiply(int a, int b) {
        return a * b;
    }

    public int multiplyHigh(int a, int b, boolean signed) {
        return signed ? Arithmetic.multiplyHigh(a, b) : Arithmetic.multiplyHighUnsigned(a, b);
    }

    public int divide(int a, int b, boolean signed) {
        return signed ? a / b : Arithmetic.divideUnsigned(a, b);
    }

    /** Shifts by a value from 0 to 63; one of -1 counts as 63. */
    public int shiftLeft(int value, int count) {
        return Arithmetic.shiftLeft(value, count);
    }

    public int shiftRight(int value, int count) {
        return Arithmetic.shiftRight(value, count);
    }

    public int shiftRightSigned(int value, int count) {
        return Arithmetic.shiftRightSigned(value, count);
    }

    /** Returns 1 or 0, as the other comparisons do. */
    public int equal(int a, int b) {
        return Arithmetic.equal(a, b);
    }

    public int less(int a, int b) {
        return Arithmetic.less(a, b);
    }

    public int below(int a, int b) {
        return Arithmetic.below(a, b);
    }

    /** Moves the low bytes of a value to the top. */
    public int align(int value, int bytes) {
        return value << (-8 * bytes);
    }

    /** Moves the top bytes of a value to the bottom. */
    public int unalign(int value, int bytes) {
        return value >>> (-8 * bytes);
    }

    public int signExtend(int value, int bytes) {
        return value << (-8 * bytes) >> (-8 * bytes);
    }

    public final int zeroExtend(int value, int bytes) {
        return and(value, constant(mask(bytes)));
    }

    /** Replaces the low bytes of a value. */
    public final int merge(int old, int value, int bytes) {
        return or(and(old, constant(~mask(bytes))), zeroExtend(value, bytes));
    }

    public final int plus(int value, int number) {
        return add(value, constant(number));
    }

    public final int isZero(int value) {
        return equal(value, constant(0));
    }

    /** Turns 1 into 0 and 0 into 1. */
    public final int not(int truth) {
        return xor(truth, constant(1));
    }

    /** Returns a value's bit as 1 or 0. */
    public final int bit(int value, int position) {
        return and(shiftRight(value, constant(position)), constant(1));
    }

    /** Returns the first value if a truth is 1, the second if it is 0. */
    public int select(int truth, int ifOne, int ifZero) {
        return xor(ifZero, and(xor(ifOne, ifZero), subtract(constant(0), truth)));
    }

    /** Sets N and Z from a result and clears V and C. */
    public final void setLogicFlags(int result, int bytes) {
        setFlags(LazyFlags.DIFFERENCE, align(result, bytes), constant(0));
    }

    /** Sets NZVC from CCR's bits. */
    public final void setFlagBits(int bits) {
        setFlags(LazyFlags.ZERO_TEST, and(xor(bits, constant(LazyFlags.Z)), constant(LazyFlags.Z)), bits);
    }

    /** Returns X as 1 or 0. */
    public final int extend() {
        return below(get(EXTEND_A), get(EXTEND_B));
    }

    /** Sets X if one value is below another. Few instructions read X, so that is worked out only for them. */
    public final void setExtendIfBelow(int a, int b) {
        set(EXTEND_A, a);
        set(EXTEND_B, b);
    }

    public final void setExtend(int truth) {
        setExtendIfBelow(constant(0), truth);
    }

    public final int ccr() {
        return or(shiftLeft(extend(), constant(4)), flagBits());
    }

    public final void setCcr(int bits) {
        setFlagBits(bits);
        setExtend(bit(bits, 4));
    }

    private static int mask(int bytes) {
        return -1 >>> (-8 * bytes);
    }
}
