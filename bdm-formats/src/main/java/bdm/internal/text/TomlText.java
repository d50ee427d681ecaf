package bdm.internal.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;

/**
 * Parses TOML. The usual forms are read by {@link PlainToml}, since tomlj takes longer to start than all the rest of the
 * program. tomlj reads every other form, and words every mistake.
 */
public final class TomlText {
    static final int MAX_NESTING = 16;

    private TomlText() {}

    /** Returns the top table, or throws the first {@link org.tomlj.TomlParseError}. */
    public static TomlNode.Table parse(String text) {
        return PlainToml.read(text).orElseGet(() -> parseInFull(text));
    }

    static TomlNode.Table parseInFull(String text) {
        TomlParseResult result = Toml.parse(text, TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING));
        if (result.hasErrors()) {
            throw result.errors().get(0);
        }
        return table(result);
    }

    private static TomlNode.Table table(TomlTable table) {
        Map<String, TomlNode> entries = new LinkedHashMap<>();
        for (String key : table.keySet()) {
            List<String> path = List.of(key);
            int line = Objects.requireNonNull(table.inputPositionOf(path)).line();
            entries.put(key, node(line, Objects.requireNonNull(table.get(path))));
        }
        return new TomlNode.Table(entries);
    }

    private static TomlNode node(int line, Object value) {
        if (value instanceof TomlArray array) {
            List<TomlNode> items = new ArrayList<>();
            for (int i = 0; i < array.size(); i++) {
                items.add(node(array.inputPositionOf(i).line(), array.get(i)));
            }
            return new TomlNode(line, new TomlNode.Array(items));
        }
        return new TomlNode(line, value instanceof TomlTable table ? table(table) : value);
    }
}
