package bdm.internal.sim.bus;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts breaches of the BDM protocol and of flash parts' rules. Those that differ only in their figures are one kind,
 * so that a breach at every address cannot hide another.
 */
public final class Violations {
    private record Kind(String first, long times) {}

    private final Map<String, Kind> kinds = new LinkedHashMap<>();
    private long count;

    public void add(String description) {
        count++;
        kinds.merge(
                description.replaceAll("\\b(0x)?[0-9A-F]+\\b", ""),
                new Kind(description, 1),
                (old, added) -> new Kind(old.first(), old.times() + 1));
    }

    public long count() {
        return count;
    }

    /** Describes the first of each kind, and says how many more there were. */
    public List<String> descriptions() {
        List<String> descriptions = new ArrayList<>();
        for (Kind kind : kinds.values()) {
            descriptions.add(kind.first + (kind.times == 1 ? "" : " (and " + (kind.times - 1) + " more like it)"));
        }
        return descriptions;
    }
}
