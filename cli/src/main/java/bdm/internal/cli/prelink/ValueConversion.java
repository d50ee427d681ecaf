package bdm.internal.cli.prelink;

import java.util.Map;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** The casts, boxing and widening that Java puts between a functional interface and the method behind it. */
final class ValueConversion {
    private static final Map<Type, Type> BOXES = Map.of(
            Type.BOOLEAN_TYPE, Type.getType(Boolean.class),
            Type.CHAR_TYPE, Type.getType(Character.class),
            Type.BYTE_TYPE, Type.getType(Byte.class),
            Type.SHORT_TYPE, Type.getType(Short.class),
            Type.INT_TYPE, Type.getType(Integer.class),
            Type.LONG_TYPE, Type.getType(Long.class),
            Type.FLOAT_TYPE, Type.getType(Float.class),
            Type.DOUBLE_TYPE, Type.getType(Double.class));

    private ValueConversion() {}

    static boolean isPrimitive(Type type) {
        return BOXES.containsKey(type);
    }

    /** Returns the internal name of a primitive's wrapper. */
    static String boxOf(Type primitive) {
        return BOXES.getOrDefault(primitive, primitive).getInternalName();
    }

    /** Converts the value on top of the stack. One that is not wanted stays there, which a return allows. */
    static void write(MethodVisitor code, Type from, Type to) {
        if (from.equals(to) || to.equals(Type.VOID_TYPE)) {
            return;
        }
        if (isPrimitive(from) && isPrimitive(to)) {
            widen(code, from, to);
        } else if (isPrimitive(from)) {
            String descriptor = Type.getMethodDescriptor(Type.getObjectType(boxOf(from)), from);
            code.visitMethodInsn(Opcodes.INVOKESTATIC, boxOf(from), "valueOf", descriptor, false);
        } else if (isPrimitive(to)) {
            unbox(code, from, to);
        } else if (!to.equals(Type.getType(Object.class))) {
            code.visitTypeInsn(Opcodes.CHECKCAST, to.getInternalName());
        }
    }

    private static void unbox(MethodVisitor code, Type from, Type to) {
        Type held = from.equals(Type.getType(Character.class)) ? Type.CHAR_TYPE : to;
        String box = held.equals(Type.CHAR_TYPE) || held.equals(Type.BOOLEAN_TYPE) ? boxOf(held) : "java/lang/Number";
        code.visitTypeInsn(Opcodes.CHECKCAST, box);
        code.visitMethodInsn(
                Opcodes.INVOKEVIRTUAL, box, held.getClassName() + "Value", Type.getMethodDescriptor(held), false);
        write(code, held, to);
    }

    private static void widen(MethodVisitor code, Type from, Type to) {
        boolean fromLong = from.equals(Type.LONG_TYPE);
        switch (to.getSort()) {
            case Type.LONG -> code.visitInsn(Opcodes.I2L);
            case Type.FLOAT -> code.visitInsn(fromLong ? Opcodes.L2F : Opcodes.I2F);
            case Type.DOUBLE ->
                code.visitInsn(fromLong ? Opcodes.L2D : from.equals(Type.FLOAT_TYPE) ? Opcodes.F2D : Opcodes.I2D);
            default -> {} // The narrower types are all ints on the stack.
        }
    }
}
