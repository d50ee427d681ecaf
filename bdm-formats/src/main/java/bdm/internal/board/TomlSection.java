package bdm.internal.board;

import bdm.internal.text.TomlNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A table in a board file or a project file. Keys take any letter case. */
public final class TomlSection {
    private final TomlEntry self;
    private final Map<String, TomlEntry> entries = new LinkedHashMap<>();

    TomlSection(TomlEntry self, TomlNode.Table table) {
        this.self = self;
        List<Map.Entry<String, TomlNode>> nodes =
                new ArrayList<>(table.entries().entrySet());
        nodes.sort((one, other) -> one.getValue().line() - other.getValue().line());
        for (Map.Entry<String, TomlNode> node : nodes) {
            String key = node.getKey();
            String path = self.key().isEmpty() ? key : self.key() + "." + key;
            TomlEntry entry = new TomlEntry(
                    self.file(), node.getValue().line(), path, node.getValue().value());
            if (entries.put(key.toLowerCase(Locale.ROOT), entry) != null) {
                throw entry.error("given twice");
            }
        }
    }

    /** Returns the table itself, for a mistake that lies in no one key. */
    TomlEntry self() {
        return self;
    }

    Set<String> keys() {
        return entries.keySet();
    }

    public boolean has(String key) {
        return entries.containsKey(key);
    }

    public Optional<TomlEntry> find(String key) {
        return Optional.ofNullable(entries.get(key));
    }

    TomlEntry get(String key) {
        return find(key).orElseThrow(() -> self.error("the key '" + key + "' is missing"));
    }

    /** Returns the items of a list that may be left out. */
    public List<TomlEntry> list(String key) {
        return find(key).map(TomlEntry::items).orElse(List.of());
    }

    public void allowOnly(List<String> allowed) {
        for (String key : keys()) {
            if (!allowed.contains(key)) {
                throw get(key).error("unknown key; the keys here are " + String.join(", ", allowed));
            }
        }
    }

    /** Refuses {@code key} if {@code other} is there too. */
    void exclude(String key, String other) {
        if (has(key) && has(other)) {
            throw get(key).error("cannot be given together with '" + other + "'");
        }
    }
}
