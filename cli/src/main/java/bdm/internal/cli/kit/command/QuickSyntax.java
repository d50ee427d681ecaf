package bdm.internal.cli.kit.command;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Deals out a command's usual words as picocli would, by the same annotations, in a small part of its time. It declines
 * every mistake, and anything else that is not plain: a number to convert, {@code --}, or a value that starts with a
 * minus sign.
 */
final class QuickSyntax {
    private static final Set<String> OPTION_ELEMENTS = Set.of("names", "required", "paramLabel", "description");
    private static final Set<String> POSITIONAL_ELEMENTS = Set.of("index", "arity", "paramLabel", "description");

    private final List<CommandArgument> arguments = new ArrayList<>();
    private final Map<String, CommandArgument> options = new HashMap<>();
    private final List<CommandArgument> positionals;

    /** Takes a command that has its initial values, and refuses one that uses more of picocli than this class knows. */
    QuickSyntax(Command command) {
        Map<Integer, CommandArgument> byIndex = new TreeMap<>();
        try {
            addFields(command, byIndex);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        positionals = List.copyOf(byIndex.values());
    }

    private void addFields(Object owner, Map<Integer, CommandArgument> byIndex) throws ReflectiveOperationException {
        for (Class<?> type = owner.getClass(); type != Object.class; type = type.getSuperclass()) {
            for (FieldAnnotation annotation : FieldAnnotation.in(type)) {
                Field field = type.getDeclaredField(annotation.field);
                field.setAccessible(true);
                Set<String> elements = annotation.elements.keySet();
                if (annotation.kind.equals("Mixin")) {
                    addFields(mixin(owner, field), byIndex);
                } else if (annotation.kind.equals("Option") && OPTION_ELEMENTS.containsAll(elements)) {
                    CommandArgument option = add(owner, field, annotation, elements.contains("required"));
                    option.names.forEach(name -> options.put(name, option));
                } else if (annotation.kind.equals("Parameters") && POSITIONAL_ELEMENTS.containsAll(elements)) {
                    String arity = annotation.text("arity", field.getType() == List.class ? "0" : "1");
                    int index = annotation.text("index", "0").charAt(0) - '0';
                    byIndex.put(index, add(owner, field, annotation, !arity.startsWith("0")));
                } else {
                    throw new IllegalStateException(field + " has an annotation that QuickSyntax does not know");
                }
            }
        }
    }

    private static Object mixin(Object owner, Field field) throws IllegalAccessException {
        if (field.get(owner) == null) {
            field.set(owner, new Services().make(field.getType()));
        }
        return field.get(owner);
    }

    private CommandArgument add(Object owner, Field field, FieldAnnotation annotation, boolean required)
            throws IllegalAccessException {
        List<String> names = annotation.elements.getOrDefault("names", List.of());
        arguments.add(new CommandArgument(
                owner, field, names, annotation.text("paramLabel", "<" + field.getName() + ">"), required));
        return arguments.get(arguments.size() - 1);
    }

    List<CommandArgument> positionals() {
        return positionals;
    }

    /** Gives every field its initial value. */
    void reset() {
        arguments.forEach(CommandArgument::reset);
    }

    /** Returns the words of each argument that has been given, if they are plain. No field is changed. */
    Optional<Map<CommandArgument, List<String>>> deal(List<String> words) {
        Map<CommandArgument, List<String>> given = new LinkedHashMap<>();
        int position = 0;
        for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
            String word = rest.next();
            if (looksLikeOption(word)) {
                if (!dealOption(word, rest, given)) {
                    return Optional.empty();
                }
            } else if (position < positionals.size() && give(positionals.get(position), word, given)) {
                position += positionals.get(position).isList() ? 0 : 1;
            } else {
                return Optional.empty();
            }
        }
        for (CommandArgument argument : arguments) {
            if (argument.required && !given.containsKey(argument)) {
                return Optional.empty();
            }
        }
        return Optional.of(given);
    }

    private boolean dealOption(String word, Iterator<String> rest, Map<CommandArgument, List<String>> given) {
        int equals = word.indexOf('=');
        CommandArgument option = options.get(equals < 0 ? word : word.substring(0, equals));
        if (option == null) {
            return false;
        } else if (option.isFlag()) {
            return equals < 0 && given.put(option, List.of("true")) == null;
        }
        String value = equals >= 0 ? word.substring(equals + 1) : rest.hasNext() ? rest.next() : "";
        return !value.isEmpty() && !looksLikeOption(value) && give(option, value, given);
    }

    private static boolean give(CommandArgument argument, String word, Map<CommandArgument, List<String>> given) {
        List<String> words = given.computeIfAbsent(argument, first -> new ArrayList<>());
        words.add(word);
        return argument.isText() && (argument.isList() || words.size() == 1);
    }

    static boolean looksLikeOption(String word) {
        return word.startsWith("-") && word.length() > 1;
    }
}
