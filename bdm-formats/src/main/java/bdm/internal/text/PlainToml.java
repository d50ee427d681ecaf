package bdm.internal.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads the part of TOML that this program's files use: bare keys, undotted tables and lists of tables, inline tables,
 * lists, strings in double quotes, whole numbers without a sign, and booleans. It gives up at anything else, valid or not.
 */
final class PlainToml {
    private static final int MAX_DEPTH = TomlText.MAX_NESTING / 2;
    private static final String LONG_QUOTE = "\"\"\"";
    private static final char END = 0;

    /** The text is not plain. */
    private static final class NotPlain extends Exception {
        private static final long serialVersionUID = 1;
    }

    private final String source;
    private final char[] text;
    private final Map<String, TomlNode> top = new LinkedHashMap<>();
    private final Map<String, List<TomlNode>> tableLists = new HashMap<>();
    private int at;
    private int line = 1;

    private PlainToml(String text) {
        source = text;
        this.text = (text + END).toCharArray();
    }

    static Optional<TomlNode.Table> read(String text) {
        try {
            return Optional.of(new PlainToml(text).document());
        } catch (NotPlain e) {
            return Optional.empty();
        }
    }

    private TomlNode.Table document() throws NotPlain {
        Map<String, TomlNode> table = top;
        for (skipLines(); at < source.length(); skipLines()) {
            if (take('[')) {
                table = heading();
            } else {
                assignment(table, 0);
            }
            skipComment();
            require(text[at] == '\n' || text[at] == END);
        }
        return new TomlNode.Table(top);
    }

    private Map<String, TomlNode> heading() throws NotPlain {
        Map<String, TomlNode> entries = new LinkedHashMap<>();
        TomlNode table = new TomlNode(line, new TomlNode.Table(entries));
        boolean listed = take('[');
        String key = word();
        require(take(']') && (!listed || take(']')));
        if (!listed) {
            require(top.put(key, table) == null);
            return entries;
        }
        List<TomlNode> tables = tableLists.get(key);
        if (tables == null) {
            tables = new ArrayList<>();
            tableLists.put(key, tables);
            require(top.put(key, new TomlNode(line, new TomlNode.Array(tables))) == null);
        }
        tables.add(table);
        return entries;
    }

    private void assignment(Map<String, TomlNode> table, int depth) throws NotPlain {
        String key = word();
        skipSpaces();
        require(take('='));
        skipSpaces();
        require(table.put(key, new TomlNode(line, value(depth))) == null);
    }

    private Object value(int depth) throws NotPlain {
        require(depth < MAX_DEPTH);
        if (text[at] == '"') {
            return string();
        } else if (take('[')) {
            return array(depth + 1);
        } else if (take('{')) {
            return inlineTable(depth + 1);
        }
        String word = word();
        return word.equals("true") || word.equals("false") ? (Object) word.equals("true") : (Object) number(word);
    }

    private TomlNode.Array array(int depth) throws NotPlain {
        List<TomlNode> items = new ArrayList<>();
        for (skipLines(); !take(']'); skipLines()) {
            items.add(new TomlNode(line, value(depth)));
            skipLines();
            require(take(',') || text[at] == ']');
        }
        return new TomlNode.Array(items);
    }

    private TomlNode.Table inlineTable(int depth) throws NotPlain {
        Map<String, TomlNode> entries = new LinkedHashMap<>();
        do {
            skipSpaces();
            assignment(entries, depth);
            skipSpaces();
        } while (take(','));
        require(take('}'));
        return new TomlNode.Table(entries);
    }

    private static long number(String word) throws NotPlain {
        boolean hex = word.startsWith("0x");
        String digits = hex ? word.substring(2) : word;
        require(hex || word.equals("0") || !word.startsWith("0"));
        require(!digits.startsWith("-") && !digits.startsWith("_") && !digits.endsWith("_") && !digits.contains("__"));
        try {
            return Long.parseLong(digits.replace("_", ""), hex ? 16 : 10);
        } catch (NumberFormatException e) {
            throw new NotPlain();
        }
    }

    private String string() throws NotPlain {
        boolean isLong = source.startsWith(LONG_QUOTE, at);
        at += isLong ? LONG_QUOTE.length() : 1;
        if (isLong) {
            takeLineEnd();
        }
        StringBuilder string = new StringBuilder();
        while (text[at] != '"' || (isLong && !source.startsWith(LONG_QUOTE, at))) {
            if (isLong && takeLineEnd()) {
                string.append('\n');
            } else if (!take('\\')) {
                require(isPrintable(text[at]));
                string.append(text[at++]);
            } else if (isLong && text[at] == '\n') {
                while (takeLineEnd()) {
                    skipSpaces();
                }
            } else {
                require(text[at] == '\\' || text[at] == '"');
                string.append(text[at++]);
            }
        }
        at += isLong ? LONG_QUOTE.length() : 1;
        return string.toString();
    }

    /** Reads a key, a number or a boolean. */
    private String word() throws NotPlain {
        int start = at;
        for (char c = text[at];
                (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '-' || c == '_'; ) {
            c = text[++at];
        }
        require(at > start);
        return source.substring(start, at);
    }

    private void skipLines() {
        do {
            skipComment();
        } while (takeLineEnd());
    }

    private void skipComment() {
        skipSpaces();
        if (text[at] == '#') {
            while (isPrintable(text[at])) {
                at++;
            }
        }
    }

    private void skipSpaces() {
        while (text[at] == ' ' || text[at] == '\t') {
            at++;
        }
    }

    private boolean takeLineEnd() {
        if (text[at] != '\n') {
            return false;
        }
        at++;
        line++;
        return true;
    }

    private boolean take(char wanted) {
        if (text[at] != wanted) {
            return false;
        }
        at++;
        return true;
    }

    private static boolean isPrintable(char c) {
        return (c >= ' ' && c <= '~') || c == '\t' || (c >= '\u00A0' && c < Character.MIN_SURROGATE);
    }

    private static void require(boolean plain) throws NotPlain {
        if (!plain) {
            throw new NotPlain();
        }
    }
}
