package bdm.internal.cli.prelink;

import static org.objectweb.asm.Opcodes.ACC_INTERFACE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.H_INVOKESTATIC;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/**
 * Gives a class's lambdas, and a record's {@code equals} and {@code hashCode}, ordinary code in place of {@code
 * invokedynamic}. Java links each of those when it is first reached, which even with the class archive takes several
 * times as long as loading a class. Any other {@code invokedynamic} is left as it is.
 */
final class PrelinkedClass extends ClassVisitor {
    private final Map<String, byte[]> classes = new LinkedHashMap<>();
    private final String host;
    private final boolean isInterface;
    private int sites;

    private PrelinkedClass(ClassReader compiled, ClassWriter writer) {
        super(ASM9, writer);
        host = compiled.getClassName();
        isInterface = (compiled.getAccess() & ACC_INTERFACE) != 0;
    }

    /** Returns the class and one for each of its lambdas, by their internal names. */
    static Map<String, byte[]> of(byte[] compiled) {
        ClassReader reader = new ClassReader(compiled);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        PrelinkedClass linked = new PrelinkedClass(reader, writer);
        reader.accept(linked, 0);
        linked.classes.put(linked.host, linked.sites == 0 ? compiled : writer.toByteArray());
        return linked.classes;
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String signature, String @Nullable [] exceptions) {
        return new MethodVisitor(ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
            @Override
            public void visitInvokeDynamicInsn(String method, String type, Handle bootstrap, Object... constants) {
                String linker = bootstrap.getOwner() + "." + bootstrap.getName();
                if (linker.equals("java/lang/invoke/LambdaMetafactory.metafactory")) {
                    link(mv, LambdaSite.of(method, type, constants));
                } else if (linker.equals("java/lang/runtime/ObjectMethods.bootstrap") && !method.equals("toString")) {
                    linkRecordMethod(mv, method, type, constants);
                } else {
                    super.visitInvokeDynamicInsn(method, type, bootstrap, constants);
                }
            }
        };
    }

    /** The lambda's class calls back into this one, whose private members the lambda may use. */
    private void link(MethodVisitor caller, LambdaSite site) {
        String name = host + "$$Lambda" + sites;
        Handle body = newMethod("lambda", site.bodyDescriptor());
        site.writeBody(begin(body));
        classes.put(name, LambdaClass.write(name, site, body));
        caller.visitMethodInsn(
                INVOKESTATIC, name, LambdaClass.FACTORY, site.factory().getDescriptor(), false);
    }

    private void linkRecordMethod(MethodVisitor caller, String method, String descriptor, Object[] constants) {
        // The record's class and its components' names come first.
        List<Handle> fields =
                Arrays.stream(constants).skip(2).map(Handle.class::cast).toList();
        Handle body = newMethod(method, descriptor);
        if (method.equals("equals")) {
            RecordMethods.writeEquals(begin(body), Type.getObjectType(host), fields);
        } else {
            RecordMethods.writeHashCode(begin(body), fields);
        }
        caller.visitMethodInsn(INVOKESTATIC, host, body.getName(), descriptor, false);
    }

    private Handle newMethod(String kind, String descriptor) {
        return new Handle(H_INVOKESTATIC, host, kind + "$linked$" + sites++, descriptor, isInterface);
    }

    private MethodVisitor begin(Handle method) {
        int access = ACC_STATIC | ACC_SYNTHETIC | (isInterface ? ACC_PUBLIC : 0);
        return cv.visitMethod(access, method.getName(), method.getDesc(), null, null);
    }
}
