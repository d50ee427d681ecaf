package bdm.internal.text;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tomlj.TomlParseError;

/** A TOML table whose values must be there and of the right type; otherwise {@link IllegalArgumentException}. */
public record TomlFields(TomlNode.Table table) {
    public static TomlFields parse(String text) {
        try {
            return new TomlFields(TomlText.parse(text));
        } catch (TomlParseError e) {
            throw new IllegalArgumentException(e.toString(), e);
        }
    }

    public boolean has(String key) {
        return find(key) != null;
    }

    public String string(String key) {
        return typed(key, String.class);
    }

    public Optional<String> optionalString(String key) {
        return has(key) ? Optional.of(string(key)) : Optional.empty();
    }

    public long number(String key) {
        return typed(key, Long.class);
    }

    public List<TomlFields> tables(String key) {
        return typed(key, TomlNode.Array.class).items().stream()
                .map(item -> {
                    if (item.value() instanceof TomlNode.Table inner) {
                        return new TomlFields(inner);
                    }
                    throw new IllegalArgumentException("'" + key + "' is not a list of tables");
                })
                .toList();
    }

    private <T> T typed(String key, Class<T> type) {
        Object value = find(key);
        if (value == null || !type.isInstance(value)) {
            throw new IllegalArgumentException("'" + key + "' is missing or of the wrong type");
        }
        return type.cast(value);
    }

    /** A key with dots is a path through tables. */
    private @Nullable Object find(String key) {
        Object value = table;
        for (String part : key.split("\\.", -1)) {
            TomlNode node =
                    value instanceof TomlNode.Table inner ? inner.entries().get(part) : null;
            value = node == null ? null : node.value();
        }
        return value;
    }
}
