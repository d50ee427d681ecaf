package bdm.internal.cli.prelink;

import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes a record's {@code equals} and {@code hashCode} as static methods, which give the results that Java's own do. */
final class RecordMethods {
    private static final String OBJECTS = "java/util/Objects";
    private static final int HASH_FACTOR = 31;

    private RecordMethods() {}

    static void writeEquals(MethodVisitor code, Type record, List<Handle> fields) {
        Label different = new Label();
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitTypeInsn(Opcodes.INSTANCEOF, record.getInternalName());
        code.visitJumpInsn(Opcodes.IFEQ, different);
        for (Handle field : fields) {
            code.visitVarInsn(Opcodes.ALOAD, 0);
            read(code, field);
            code.visitVarInsn(Opcodes.ALOAD, 1);
            code.visitTypeInsn(Opcodes.CHECKCAST, record.getInternalName());
            read(code, field);
            Type type = Type.getType(field.getDesc());
            if (ValueConversion.isPrimitive(type)) {
                call(code, ValueConversion.boxOf(type), "compare", Type.getMethodDescriptor(Type.INT_TYPE, type, type));
                code.visitJumpInsn(Opcodes.IFNE, different);
            } else {
                call(code, OBJECTS, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z");
                code.visitJumpInsn(Opcodes.IFEQ, different);
            }
        }
        code.visitInsn(Opcodes.ICONST_1);
        code.visitInsn(Opcodes.IRETURN);
        code.visitLabel(different);
        code.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        code.visitInsn(Opcodes.ICONST_0);
        code.visitInsn(Opcodes.IRETURN);
        code.visitMaxs(0, 0);
    }

    static void writeHashCode(MethodVisitor code, List<Handle> fields) {
        code.visitInsn(Opcodes.ICONST_0);
        for (Handle field : fields) {
            code.visitIntInsn(Opcodes.BIPUSH, HASH_FACTOR);
            code.visitInsn(Opcodes.IMUL);
            code.visitVarInsn(Opcodes.ALOAD, 0);
            read(code, field);
            Type type = Type.getType(field.getDesc());
            if (ValueConversion.isPrimitive(type)) {
                call(code, ValueConversion.boxOf(type), "hashCode", Type.getMethodDescriptor(Type.INT_TYPE, type));
            } else {
                call(code, OBJECTS, "hashCode", "(Ljava/lang/Object;)I");
            }
            code.visitInsn(Opcodes.IADD);
        }
        code.visitInsn(Opcodes.IRETURN);
        code.visitMaxs(0, 0);
    }

    private static void read(MethodVisitor code, Handle field) {
        code.visitFieldInsn(Opcodes.GETFIELD, field.getOwner(), field.getName(), field.getDesc());
    }

    private static void call(MethodVisitor code, String owner, String name, String descriptor) {
        code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, descriptor, false);
    }
}
