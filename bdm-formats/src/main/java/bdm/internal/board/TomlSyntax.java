package bdm.internal.board;

import bdm.error.InputException;
import bdm.internal.text.TomlText;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.TomlParseError;

/** Parses TOML, and explains the slips that people who write board files make. */
public final class TomlSyntax {
    private static final String ASSIGNMENT = "([\\w.-]+)\\s*=\\s*([^\\s,\\]}#]*)";

    private TomlSyntax() {}

    public static TomlEntry parse(String file, String typed) {
        // Text copied from a web page has no-break spaces.
        String text = typed.replace('\u00A0', ' ');
        try {
            return new TomlEntry(file, 1, "", TomlText.parse(text));
        } catch (TomlParseError e) {
            throw explain(file, text, e);
        }
    }

    private static InputException explain(String file, String text, TomlParseError error) {
        int number = error.position().line();
        String line = text.lines().skip(number - 1L).findFirst().orElse("");
        String key = "";
        String hint = "";
        Matcher assignment = Pattern.compile(ASSIGNMENT).matcher(line.substring(0, Math.min(line.length(), 1000)));
        while (assignment.find() && assignment.start() < error.position().column()) {
            key = assignment.group(1);
            hint = hint(assignment.group(2));
        }
        return new TomlEntry(file, number, key, line).error("not valid TOML: " + error.getMessage() + hint);
    }

    private static String hint(String value) {
        if (value.matches("0x\\p{XDigit}+|[1-9]\\d*|0|true|false|[\"'\\[{].*|")) {
            return "";
        }
        if (value.matches("(\\$|0X)?\\p{XDigit}+")) {
            return "; for hex, write 0x" + value.replaceFirst("^(\\$|0X)", "");
        }
        if (value.matches("[\\w.-]+")) {
            return "; put it in quotes: \"" + value + "\"";
        }
        return value.matches("[\u2018\u201C\u201E].*") ? "; use straight quotes" : "";
    }
}
