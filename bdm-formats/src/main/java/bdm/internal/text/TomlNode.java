package bdm.internal.text;

import java.util.List;
import java.util.Map;

/**
 * A TOML value and its line.
 *
 * @param value a {@link Table}, an {@link Array}, or a String, Long, Boolean, Double, date or time
 */
public record TomlNode(int line, Object value) {
    /** A table, with its keys in the order of the file. */
    public record Table(Map<String, TomlNode> entries) {}

    /** A list of values, or of tables. */
    public record Array(List<TomlNode> items) {}
}
