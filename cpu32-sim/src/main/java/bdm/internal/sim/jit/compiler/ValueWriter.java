package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.cpu.arithmetic.Arithmetic;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.compiler.SymbolicValue.Op;
import bdm.internal.sim.jit.semantics.Datapath;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the bytecode of expressions, stores and assignments. None of it branches. */
final class ValueWriter {
    private static final String ARITHMETIC = Type.getInternalName(Arithmetic.class);
    private static final String FLAGS = Type.getInternalName(LazyFlags.class);
    private static final String PAGED = Type.getInternalName(PagedAccess.class);
    private static final String PROGRAM = Type.getDescriptor(CodeView.class);

    /** The most that waits on the stack while an operand is worked out. */
    private static final int STACK_PER_LEVEL = 5;

    private final CodeWriter code;
    private final MethodVisitor method;
    private final CodeView program;
    private final ArrayAccess arrays;

    /** The JVM's compilers take longer the more locals there are, so temporaries are used again. */
    private final BitSet busyLocals = new BitSet();

    private int localsNeeded;

    /** How deep the expression that is being written is nested, and the deepest so far. */
    private int depth;

    private int deepest;

    ValueWriter(CodeWriter code, CodeView program, ArrayAccess arrays) {
        this.arrays = arrays;
        this.code = code;
        method = code.method;
        this.program = program;

        busyLocals.set(0, CodeWriter.FIRST_FREE);
        localsNeeded = CodeWriter.FIRST_FREE;
    }

    int localsNeeded() {
        return localsNeeded;
    }

    int stackNeeded() {
        return STACK_PER_LEVEL * (deepest + 2);
    }

    /** Pushes a value for one of its uses. */
    void push(SymbolicValue value) {
        value.uses--;
        if (value.isConstant()) {
            code.push(value.number);
        } else if (value.local != 0) {
            method.visitVarInsn(Opcodes.ILOAD, value.local);
            if (value.uses == 0) {
                busyLocals.clear(value.local);
            }
        } else {
            deepest = Math.max(deepest, ++depth);
            compute(value);
            depth--;
            if (value.uses > 0) {
                method.visitInsn(Opcodes.DUP);
                keep(value);
            }
        }
    }

    /** Pushes what it takes to tell whether a value is zero, and returns the instruction that jumps if it is not. */
    int pushTest(SymbolicValue value) {
        if (value.uses > 1 || value.local != 0 || !isComparison(value)) {
            push(value);
            return Opcodes.IFNE;
        }
        value.uses--;
        if (value.op == Op.XOR) {
            return opposite(pushTest(value.left()));
        }
        for (SymbolicValue operand : value.operands) {
            push(operand);
            if (value.op == Op.BELOW) {
                code.push(Integer.MIN_VALUE);
                method.visitInsn(Opcodes.IADD);
            }
        }
        return value.op == Op.EQUAL ? Opcodes.IF_ICMPEQ : Opcodes.IF_ICMPLT;
    }

    /** The JVM numbers its conditional jumps in pairs of opposites, from an odd number. */
    static int opposite(int jump) {
        return ((jump + 1) ^ 1) - 1;
    }

    /** Makes a block's stores, and assigns those of its slots that are in a set. */
    void commit(BlockEffect effect, int live) {
        int loaded = 0;
        for (BlockEffect.Store store : effect.stores) {
            pushPlace(store.array(), store.place(), store.bytes());
            push(store.value());
            while (loaded < store.loadsBefore()) {
                saveIfNeeded(effect.loads.get(loaded++));
            }
            if (store.array() == null) {
                code.push(store.bytes());
                code.call(PAGED, "store", "(" + PROGRAM + "III)V");
            } else if (store.bytes() == 1) {
                method.visitInsn(Opcodes.BASTORE);
            } else {
                arrays.store(code, store.bytes());
            }
        }
        for (int slot = 0; slot < Datapath.SLOTS; slot++) {
            SymbolicValue value = effect.slots[slot];
            if (value != null && (live & (1 << slot)) != 0) {
                assign(slot, value, effect.initial[slot]);
            }
        }
    }

    private void assign(int slot, SymbolicValue value, @Nullable SymbolicValue old) {
        code.pushState();
        push(value);
        if (old != null) {
            saveIfNeeded(old);
        }
        code.slotField(Opcodes.PUTFIELD, slot);
    }

    /** Reads a slot or memory now, because it is about to change. */
    private void saveIfNeeded(SymbolicValue value) {
        if (value.uses > 0 && value.local == 0) {
            compute(value);
            keep(value);
        }
    }

    private void keep(SymbolicValue value) {
        value.local = busyLocals.nextClearBit(0);
        busyLocals.set(value.local);
        localsNeeded = Math.max(localsNeeded, value.local + 1);
        method.visitVarInsn(Opcodes.ISTORE, value.local);
    }

    private void pushPlace(byte @Nullable [] array, SymbolicValue place, int bytes) {
        if (array == null || bytes == 1) {
            code.pushObject(array == null ? program : array);
            push(place);
        } else {
            arrays.pushArray(code, array);
            pushIndex(place);
            arrays.endIndex(code);
        }
    }

    private void pushIndex(SymbolicValue index) {
        if (index.op == Op.SUBTRACT && index.left().isConstant() && index.uses == 1 && index.local == 0) {
            code.push(index.left().number + arrays.indexBias);
            push(index.right());
            method.visitInsn(Opcodes.ISUB);
        } else if (index.isConstant()) {
            code.push(index.number + arrays.indexBias);
        } else {
            push(index);
            code.push(arrays.indexBias);
            method.visitInsn(Opcodes.IADD);
        }
    }

    private static boolean isComparison(SymbolicValue value) {
        return value.op == Op.EQUAL
                || value.op == Op.LESS
                || value.op == Op.BELOW
                || (value.op == Op.XOR && value.right().is(1) && isComparison(value.left()));
    }

    private void compute(SymbolicValue value) {
        if (value.op == Op.SLOT) {
            code.pushState();
            code.slotField(Opcodes.GETFIELD, value.number);
            return;
        }
        if (value.op == Op.LOAD) {
            load(value);
            return;
        }
        if (value.op == Op.WAITS) {
            code.pushObject(program);
        }
        for (SymbolicValue operand : value.operands) {
            push(operand);
        }
        if (value.op == Op.WAITS) {
            code.call(PAGED, "waits", "(" + PROGRAM + "IIII)I");
        } else if (value.op == Op.FLAG_BITS) {
            code.call(FLAGS, "bits", "(III)I");
        } else if (value.op.opcode == Opcodes.INVOKESTATIC) {
            code.call(ARITHMETIC, value.op.method, "(II)I");
        } else {
            method.visitInsn(value.op.opcode);
        }
    }

    private void load(SymbolicValue value) {
        pushPlace(value.array, value.left(), value.number);
        if (value.array == null) {
            code.push(value.number);
            code.call(PAGED, "load", "(" + PROGRAM + "II)I");
        } else if (value.number == 1) {
            method.visitInsn(Opcodes.BALOAD);
        } else {
            arrays.load(code, value.number);
        }
    }
}
