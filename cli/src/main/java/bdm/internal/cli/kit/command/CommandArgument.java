package bdm.internal.cli.kit.command;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field with picocli's {@code @Option} or {@code @Parameters}, in one object. */
final class CommandArgument {
    /** An option's names, or none for a positional argument. */
    final List<String> names;

    final String label;
    final boolean required;

    private final Object owner;
    private final Field field;
    private final @Nullable Object initial;

    CommandArgument(Object owner, Field field, List<String> names, String label, boolean required)
            throws IllegalAccessException {
        this.owner = owner;
        this.field = field;
        this.names = names;
        this.label = label;
        this.required = required;
        initial = field.get(owner);
    }

    boolean isFlag() {
        return field.getType() == boolean.class;
    }

    boolean isList() {
        return field.getType() == List.class;
    }

    /** Tells whether its words need no conversion. */
    boolean isText() {
        return field.getType() == String.class || isList();
    }

    void reset() {
        set(initial);
    }

    void take(List<String> words) {
        set(isFlag() ? (Object) true : isList() ? new ArrayList<>(words) : words.get(0));
    }

    private void set(@Nullable Object value) {
        try {
            field.set(owner, value);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }
}
