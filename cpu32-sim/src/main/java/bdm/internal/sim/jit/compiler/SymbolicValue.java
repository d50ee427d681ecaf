package bdm.internal.sim.jit.compiler;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;

/** An expression over memory, and the registers as they are when a block starts. */
final class SymbolicValue {
    /** An operator: a JVM instruction, or a method of {@link bdm.internal.sim.cpu.arithmetic.Arithmetic} or the like. */
    enum Op {
        CONSTANT(Opcodes.NOP),
        SLOT(Opcodes.NOP),
        ADD(Opcodes.IADD),
        SUBTRACT(Opcodes.ISUB),
        AND(Opcodes.IAND),
        OR(Opcodes.IOR),
        XOR(Opcodes.IXOR),
        MULTIPLY(Opcodes.IMUL),
        DIVIDE(Opcodes.IDIV),
        /** This and the next two shift by a constant below 32. */
        SHL(Opcodes.ISHL),
        SHR(Opcodes.IUSHR),
        SAR(Opcodes.ISHR),
        EXTEND_BYTE(Opcodes.I2B),
        EXTEND_WORD(Opcodes.I2S),
        SHIFT_LEFT("shiftLeft"),
        SHIFT_RIGHT("shiftRight"),
        SHIFT_RIGHT_SIGNED("shiftRightSigned"),
        EQUAL("equal"),
        LESS("less"),
        BELOW("below"),
        MULTIPLY_HIGH("multiplyHigh"),
        MULTIPLY_HIGH_UNSIGNED("multiplyHighUnsigned"),
        DIVIDE_UNSIGNED("divideUnsigned"),
        FLAG_BITS(Opcodes.NOP),
        /** Reads {@link #number} bytes at an index of {@link #array}, or at an address if there is no array. A byte may have junk above it. */
        LOAD(Opcodes.NOP),
        /** {@link PagedAccess#waits}, which takes the operands. */
        WAITS(Opcodes.NOP);

        final int opcode;
        final String method;

        Op(int opcode) {
            this.opcode = opcode;
            method = "";
        }

        Op(String method) {
            opcode = Opcodes.INVOKESTATIC;
            this.method = method;
        }
    }

    final Op op;
    /** The constant, the slot or the width. */
    final int number;

    final SymbolicValue[] operands;
    final byte @Nullable [] array;

    /** Whether it needs a read that a write of the block may have changed. No guard can look at such a value. */
    final boolean afterStore;

    /** How many live expressions have it as an operand. Writing one counts it off. */
    int uses;

    /** The JVM local that holds it once it has been computed, or 0. */
    int local;

    SymbolicValue(Op op, int number, byte @Nullable [] array, boolean afterStore, SymbolicValue... operands) {
        this.op = op;
        this.number = number;
        this.array = array;
        this.operands = operands;
        boolean late = afterStore;
        for (SymbolicValue operand : operands) {
            late |= operand.afterStore;
        }
        this.afterStore = late;
    }

    boolean isConstant() {
        return op == Op.CONSTANT;
    }

    boolean is(int constant) {
        return op == Op.CONSTANT && number == constant;
    }

    SymbolicValue left() {
        return operands[0];
    }

    SymbolicValue right() {
        return operands[1];
    }

    /** Returns the value less its {@link #offset}, or null for a constant. */
    @Nullable
    SymbolicValue base() {
        return isConstant() ? null : hasOffset() ? left() : this;
    }

    int offset() {
        return isConstant() ? number : hasOffset() ? right().number : 0;
    }

    private boolean hasOffset() {
        return op == Op.ADD && right().isConstant();
    }

    /** Counts one more use, and returns the slots that it newly reads, a bit each. */
    int use() {
        if (uses++ > 0) {
            return 0;
        }
        int slots = op == Op.SLOT ? 1 << number : 0;
        for (SymbolicValue operand : operands) {
            slots |= operand.use();
        }
        return slots;
    }
}
