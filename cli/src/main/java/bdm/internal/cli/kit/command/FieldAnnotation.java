package bdm.internal.cli.kit.command;

import bdm.internal.text.Resources;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;

/**
 * One of picocli's annotations on a field. It is read from the class file, because reflection would first generate a
 * class for each kind of annotation, which takes longer than a short command.
 */
final class FieldAnnotation extends AnnotationVisitor {
    private static final String PICOCLI = "Lpicocli/CommandLine$";

    final String field;

    /** The annotation's simple name. */
    final String kind;

    /** What is written in it, as text. */
    final Map<String, List<String>> elements = new HashMap<>();

    private List<String> array = new ArrayList<>();

    private FieldAnnotation(String field, String descriptor) {
        super(Opcodes.ASM9);
        this.field = field;
        kind = descriptor.substring(PICOCLI.length(), descriptor.length() - 1);
    }

    /** Returns those of the fields that a class itself declares. */
    static List<FieldAnnotation> in(Class<?> type) {
        List<FieldAnnotation> found = new ArrayList<>();
        ClassVisitor fields = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public FieldVisitor visitField(
                    int access, String name, String fieldType, @Nullable String signature, @Nullable Object value) {
                return new FieldVisitor(Opcodes.ASM9) {
                    @Override
                    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                        if (!descriptor.startsWith(PICOCLI)) {
                            return null;
                        }
                        found.add(new FieldAnnotation(name, descriptor));
                        return found.get(found.size() - 1);
                    }
                };
            }
        };
        String file = type.getName().substring(type.getPackageName().length() + 1) + ".class";
        new ClassReader(Resources.read(type, file)).accept(fields, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
        return found;
    }

    String text(String element, String otherwise) {
        return elements.getOrDefault(element, List.of(otherwise)).get(0);
    }

    @Override
    public void visit(@Nullable String element, Object value) {
        if (element == null) {
            array.add(value.toString());
        } else {
            elements.put(element, List.of(value.toString()));
        }
    }

    @Override
    public AnnotationVisitor visitArray(String element) {
        array = new ArrayList<>();
        elements.put(element, array);
        return this;
    }
}
