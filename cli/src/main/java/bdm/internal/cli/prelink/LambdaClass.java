package bdm.internal.cli.prelink;

import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the class of one lambda. It holds what is captured; one that captures nothing has a single instance. */
final class LambdaClass {
    /** The static method that takes the place of {@code invokedynamic}. */
    static final String FACTORY = "capture";

    private static final String OBJECT = "java/lang/Object";
    private static final String INSTANCE = "INSTANCE";

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final String name;
    private final LambdaSite site;
    private final List<Type> captured;
    private final String constructor;

    private LambdaClass(String name, LambdaSite site) {
        this.name = name;
        this.site = site;
        captured = site.captured();
        constructor = Type.getMethodDescriptor(Type.VOID_TYPE, site.factory().getArgumentTypes());
    }

    static byte[] write(String name, LambdaSite site, Handle body) {
        LambdaClass lambda = new LambdaClass(name, site);
        String[] implemented = {site.factory().getReturnType().getInternalName()};
        lambda.writer.visit(
                Opcodes.V17,
                Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC,
                name,
                null,
                OBJECT,
                implemented);
        lambda.writeConstructor();
        lambda.writeFactory();
        lambda.writeMethod(body);
        return lambda.writer.toByteArray();
    }

    private void writeConstructor() {
        MethodVisitor code = writer.visitMethod(Opcodes.ACC_PRIVATE, "<init>", constructor, null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT, "<init>", "()V", false);
        int slot = 1;
        for (int i = 0; i < captured.size(); i++) {
            Type type = captured.get(i);
            writer.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, field(i), type.getDescriptor(), null, null);
            code.visitVarInsn(Opcodes.ALOAD, 0);
            code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), slot);
            code.visitFieldInsn(Opcodes.PUTFIELD, name, field(i), type.getDescriptor());
            slot += type.getSize();
        }
        end(code, Type.VOID_TYPE);
    }

    private void writeFactory() {
        Type made = site.factory().getReturnType();
        MethodVisitor code =
                writer.visitMethod(Opcodes.ACC_STATIC, FACTORY, site.factory().getDescriptor(), null, null);
        if (captured.isEmpty()) {
            int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL;
            writer.visitField(access, INSTANCE, made.getDescriptor(), null, null);
            MethodVisitor once = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
            construct(once);
            once.visitFieldInsn(Opcodes.PUTSTATIC, name, INSTANCE, made.getDescriptor());
            end(once, Type.VOID_TYPE);
            code.visitFieldInsn(Opcodes.GETSTATIC, name, INSTANCE, made.getDescriptor());
        } else {
            construct(code);
        }
        end(code, made);
    }

    private void construct(MethodVisitor code) {
        code.visitTypeInsn(Opcodes.NEW, name);
        code.visitInsn(Opcodes.DUP);
        loadArguments(code, site.factory(), 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", constructor, false);
    }

    private void writeMethod(Handle body) {
        MethodVisitor code = writer.visitMethod(
                Opcodes.ACC_PUBLIC, site.method(), site.erased().getDescriptor(), null, null);
        for (int i = 0; i < captured.size(); i++) {
            code.visitVarInsn(Opcodes.ALOAD, 0);
            code.visitFieldInsn(
                    Opcodes.GETFIELD, name, field(i), captured.get(i).getDescriptor());
        }
        loadArguments(code, site.erased(), 1);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
        end(code, site.erased().getReturnType());
    }

    private static void loadArguments(MethodVisitor code, Type method, int firstSlot) {
        int slot = firstSlot;
        for (Type argument : method.getArgumentTypes()) {
            code.visitVarInsn(argument.getOpcode(Opcodes.ILOAD), slot);
            slot += argument.getSize();
        }
    }

    private static void end(MethodVisitor code, Type returned) {
        code.visitInsn(returned.getOpcode(Opcodes.IRETURN));
        code.visitMaxs(0, 0);
    }

    private static String field(int index) {
        return "captured" + index;
    }
}
