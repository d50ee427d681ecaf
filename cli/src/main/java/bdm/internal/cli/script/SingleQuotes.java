package bdm.internal.cli.script;

import java.util.ArrayList;
import java.util.List;

/** Joins again what was typed in single quotes. Windows' cmd.exe splits it at its spaces, and leaves the quotes in. */
final class SingleQuotes {
    private SingleQuotes() {}

    static List<String> join(List<String> words) {
        List<String> joined = new ArrayList<>();
        for (int first = 0; first < words.size(); first++) {
            int last = closing(words, first);
            if (last < 0) {
                joined.add(words.get(first));
            } else {
                String quoted = String.join(" ", words.subList(first, last + 1));
                joined.add(quoted.substring(1, quoted.length() - 1));
                first = last;
            }
        }
        return joined;
    }

    /** Returns the index of the word that ends a quotation which this one begins, or else -1. */
    private static int closing(List<String> words, int first) {
        if (!words.get(first).startsWith("'") || !words.get(first).matches("'[^']*'?")) {
            return -1;
        }
        for (int last = first; last < words.size(); last++) {
            if (words.get(last).endsWith("'")
                    && (last > first || words.get(last).length() > 1)) {
                return last;
            }
        }
        return -1;
    }
}
