package bdm.internal.cli.prelink;

import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;

/**
 * Brings a class file from before Java 7, such as ASM's own, up to Java 8. Java 17 crashes when it takes such an old
 * class of the boot class path from the class archive.
 */
final class OldClassFile {
    private static final int MAJOR_VERSION_AT = 6;

    private OldClassFile() {}

    static byte[] upgrade(byte[] compiled) {
        ClassReader reader = new ClassReader(compiled);
        if (reader.readUnsignedShort(MAJOR_VERSION_AT) >= Opcodes.V1_7) {
            return compiled;
        }
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        ClassVisitor upgrader = new ClassVisitor(Opcodes.ASM9, writer) {
            @Override
            public void visit(
                    int version,
                    int access,
                    String name,
                    @Nullable String signature,
                    @Nullable String parent,
                    String @Nullable [] interfaces) {
                super.visit(Opcodes.V1_8, access, name, signature, parent, interfaces);
            }
        };
        reader.accept(upgrader, ClassReader.SKIP_FRAMES);
        return writer.toByteArray();
    }
}
