package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.RegionState;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The body of a region's method. It has the same locals at every label, so one frame serves them all. */
final class CodeWriter {
    static final int STATE = 1;

    /** The number of the entry, and later the address that an indirect jump goes to. */
    static final int TARGET = 2;

    static final int BUDGET = 3;

    static final int HISTORY = 5;
    static final int FIRST_FREE = 7;

    static final String STATE_CLASS = Type.getInternalName(RegionState.class);

    final MethodVisitor method;

    private final GeneratedClass owner;

    CodeWriter(GeneratedClass owner) {
        this.owner = owner;
        method = owner.runMethod();
    }

    /** Says that the fixed locals have been set. */
    void startFrames() {
        Object[] frame = {GeneratedClass.NAME, STATE_CLASS, Opcodes.INTEGER, Opcodes.LONG, Opcodes.LONG};
        method.visitFrame(Opcodes.F_FULL, frame.length, frame, 0, null);
    }

    void place(Label label) {
        method.visitLabel(label);
        method.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
    }

    void jump(int opcode, Label label) {
        method.visitJumpInsn(opcode, label);
    }

    void push(int constant) {
        if (constant >= -1 && constant <= 5) {
            method.visitInsn(Opcodes.ICONST_0 + constant);
        } else if (constant == (byte) constant) {
            method.visitIntInsn(Opcodes.BIPUSH, constant);
        } else if (constant == (short) constant) {
            method.visitIntInsn(Opcodes.SIPUSH, constant);
        } else {
            method.visitLdcInsn(constant);
        }
    }

    void pushObject(Object constant) {
        owner.push(method, constant);
    }

    void pushState() {
        method.visitVarInsn(Opcodes.ALOAD, STATE);
    }

    /** Writes GETFIELD or PUTFIELD for a slot. */
    void slotField(int opcode, int slot) {
        method.visitFieldInsn(opcode, STATE_CLASS, RegionState.SLOT_FIELDS.get(slot), "I");
    }

    void call(String className, String name, String descriptor) {
        method.visitMethodInsn(Opcodes.INVOKESTATIC, className, name, descriptor, false);
    }
}
