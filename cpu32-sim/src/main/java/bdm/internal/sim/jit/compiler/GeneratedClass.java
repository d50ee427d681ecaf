package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.RegionState;
import bdm.internal.sim.jit.TranslatedCode;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A hidden subclass of {@link TranslatedCode}. Objects reach it as static final fields, which the JVM folds. */
final class GeneratedClass {
    private static final String BASE = Type.getInternalName(TranslatedCode.class);

    /** packaging/jvm.options knows it by this name. */
    static final String NAME = "bdm/internal/sim/jit/compiler/Translated";

    private static final String HANDLES = "java/lang/invoke/MethodHandles";
    private static final String LOOKUP = "Ljava/lang/invoke/MethodHandles$Lookup;";

    private static final String RUN = "(" + Type.getDescriptor(RegionState.class) + "I)J";

    private final ClassWriter writer = new ClassWriter(0);
    private final List<Object> constants = new ArrayList<>();

    GeneratedClass() {
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, BASE, null);
    }

    MethodVisitor runMethod() {
        return writer.visitMethod(Opcodes.ACC_PUBLIC, "run", RUN, null, null);
    }

    /** Writes code that pushes an object. */
    void push(MethodVisitor method, Object constant) {
        if (!constants.contains(constant)) {
            constants.add(constant);
        }
        method.visitFieldInsn(
                Opcodes.GETSTATIC,
                NAME,
                "c" + constants.indexOf(constant),
                type(constant).getDescriptor());
    }

    TranslatedCode instantiate() {
        writeConstructor();
        writeInitializer();
        try {
            return MethodHandles.lookup()
                    .defineHiddenClassWithClassData(writer.toByteArray(), constants.toArray(), true)
                    .lookupClass()
                    .asSubclass(TranslatedCode.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("translated code cannot be loaded", e);
        }
    }

    private void writeConstructor() {
        MethodVisitor method = writer.visitMethod(0, "<init>", "()V", null, null);
        method.visitVarInsn(Opcodes.ALOAD, 0);
        method.visitMethodInsn(Opcodes.INVOKESPECIAL, BASE, "<init>", "()V", false);
        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(1, 1);
    }

    private void writeInitializer() {
        Type array = Type.getType(Object[].class);
        MethodVisitor method = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        method.visitMethodInsn(Opcodes.INVOKESTATIC, HANDLES, "lookup", "()" + LOOKUP, false);
        method.visitLdcInsn("_");
        method.visitLdcInsn(array);
        String classData = "(" + LOOKUP + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;";
        method.visitMethodInsn(Opcodes.INVOKESTATIC, HANDLES, "classData", classData, false);
        method.visitTypeInsn(Opcodes.CHECKCAST, array.getInternalName());
        for (int i = 0; i < constants.size(); i++) {
            Type type = type(constants.get(i));
            writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, "c" + i, type.getDescriptor(), null, null);
            method.visitInsn(Opcodes.DUP);
            method.visitIntInsn(Opcodes.SIPUSH, i);
            method.visitInsn(Opcodes.AALOAD);
            method.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
            method.visitFieldInsn(Opcodes.PUTSTATIC, NAME, "c" + i, type.getDescriptor());
        }

        method.visitInsn(Opcodes.RETURN);
        method.visitMaxs(3, 0);
    }

    private static Type type(Object constant) {
        return Type.getType(constant instanceof CodeView ? CodeView.class : constant.getClass());
    }
}
