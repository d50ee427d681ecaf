package bdm.internal.board;

import bdm.error.InputException;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import bdm.internal.text.TextFile;
import bdm.internal.text.TomlNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** A value in a board file or a project file. It knows its place, so that each mistake is reported with file, line and key. */
public record TomlEntry(String file, int line, String key, Object value) {
    private static final Duration LONGEST_TIME = Duration.ofMinutes(10);

    public InputException error(String cause) {
        return TextFile.error(file, line, key.isEmpty() ? cause : key + ": " + cause);
    }

    public String text() {
        if (value instanceof String text) {
            return text.strip();
        }
        throw expected("text in quotes");
    }

    /** Refuses a file's format if it is not the one that this release reads. */
    public void requireFormat(int known) {
        long version = number(Integer.MAX_VALUE);
        if (version != known) {
            throw error("this release reads format " + known + ", not " + version
                    + (version > known ? "; a later release of bdm may read it" : ""));
        }
    }

    boolean flag() {
        if (value instanceof Boolean flag) {
            return flag;
        }
        throw expected("true or false");
    }

    long number(long max) {
        long number = value instanceof Long whole ? whole : parse("a number", Numbers::number);
        if (number < 0 || number > max) {
            throw error(spell(number, max) + " is outside 0 to " + spell(max, max));
        }
        return number;
    }

    long address() {
        if (value instanceof Long whole && (whole < 0 || whole >= Numbers.ADDRESS_SPACE)) {
            throw error("the address " + spell(whole, Long.MAX_VALUE) + " is beyond 32 bits");
        }
        return value instanceof Long whole ? whole : parse("an address", Numbers::address);
    }

    long size() {
        long size = value instanceof Long ? number(Numbers.ADDRESS_SPACE) : parse("a size", Numbers::size);
        if (size == 0) {
            throw error("the size cannot be 0");
        }
        return size;
    }

    public long frequency() {
        return parse("a frequency such as 32768 or \"6M\"", Numbers::frequency);
    }

    Duration time() {
        Duration time = parse("a time such as \"10ms\"", Numbers::time);
        if (time.compareTo(LONGEST_TIME) > 0) {
            throw error("longer than the limit of " + LONGEST_TIME.toMinutes() + " minutes");
        }
        return time;
    }

    /** Returns the choice that has this value as its label, in any letter case. */
    <T> T choice(T[] choices, Function<T, String> label) {
        List<String> labels = Arrays.stream(choices).map(label).toList();
        String wanted = value instanceof Long ? value.toString() : text();
        for (int i = 0; i < choices.length; i++) {
            if (labels.get(i).equalsIgnoreCase(wanted)) {
                return choices[i];
            }
        }
        throw error("'" + wanted + "' is not one of " + String.join(", ", labels));
    }

    /** As {@link #choice(Object[], Function)}, where BUS_ERROR is written {@code bus-error}. */
    <T extends Enum<T>> T choice(T[] choices) {
        return choice(choices, each -> each.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    boolean isList() {
        return value instanceof TomlNode.Array;
    }

    boolean isTable() {
        return value instanceof TomlNode.Table;
    }

    /** Returns the items of a list. A value that is not a list counts as a list of one. */
    List<TomlEntry> items() {
        if (!(value instanceof TomlNode.Array array)) {
            return List.of(this);
        }
        List<TomlEntry> items = new ArrayList<>();
        for (TomlNode item : array.items()) {
            items.add(new TomlEntry(file, item.line(), key, item.value()));
        }
        return items;
    }

    /** Returns this as a table that has no keys but these. */
    TomlSection section(String... keys) {
        TomlSection section = anySection();
        section.allowOnly(List.of(keys));
        return section;
    }

    public TomlSection anySection() {
        if (value instanceof TomlNode.Table table) {
            return new TomlSection(this, table);
        }
        throw expected("a table");
    }

    private <T> T parse(String what, Function<String, T> parser) {
        if (!(value instanceof String || value instanceof Long)) {
            throw expected(what);
        }
        try {
            return parser.apply(value.toString());
        } catch (InputException e) {
            throw error(String.valueOf(e.getMessage()));
        }
    }

    private InputException expected(String what) {
        String found = isList() ? "a list" : isTable() ? "a table" : "'" + value + "'";
        return error("expected " + what + ", found " + found);
    }

    private static String spell(long number, long max) {
        if (number < 10 || max < 0xFF) {
            return Long.toString(number);
        }
        return "0x" + Hex.digits(number, (Long.SIZE + 3 - Long.numberOfLeadingZeros(number)) / 4);
    }
}
