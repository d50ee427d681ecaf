package bdm.internal.flash.doubt;

import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashPart;
import bdm.internal.flash.doubt.Concern.Kind;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.FlashParts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Compares the parts that a board file lists with those that are fitted, and with those that exist. */
public final class PartChecks {
    private static final int MOST_EDITS = 3;
    private static final int MOST_SUGGESTIONS = 4;

    /** What {@code identify} calls a part that it knows only by its CFI table. */
    private static final String CFI_NAME = "(?i)cfi-[0-9a-f]{2}-([0-9a-f]{2}){1,2}";

    private PartChecks() {}

    /** Returns a doubt for each fitted part that the bank does not list. */
    public static List<Concern> unlisted(FittedBank fitted) {
        FlashBank bank = fitted.bank();
        return fitted.chips().stream()
                .distinct()
                .filter(part -> !bank.accepts(part.name())
                        && FlashParts.tradeName(part).filter(bank::accepts).isEmpty())
                .map(part -> new Concern(
                        Kind.UNLISTED_PART,
                        bank.name() + " holds " + describe(part) + ", which the board file does not list",
                        "check --board, or add it to the bank's `parts`"))
                .toList();
    }

    /** Returns a warning for each name in the board file that is no known part. */
    public static List<String> unknownNames(Board board) {
        List<String> warnings = new ArrayList<>();
        for (FlashBank bank : board.flash()) {
            List<String> known = FlashParts.names(bank);
            for (String name : bank.parts()) {
                if (known.stream().noneMatch(name::equalsIgnoreCase) && !name.matches(CFI_NAME)) {
                    List<String> nearest = nearest(name.toLowerCase(Locale.ROOT), known);
                    warnings.add("the bank " + bank.name() + " lists '" + name + "', which is no known part; "
                            + (nearest.isEmpty()
                                    ? "`identify` names the one that is fitted"
                                    : "did you mean " + String.join(" or ", nearest) + "?"));
                }
            }
        }
        return warnings;
    }

    private static String describe(FlashPart part) {
        return part.name()
                + FlashParts.tradeName(part).map(name -> " (" + name + ")").orElse("");
    }

    /** A name copied from a chip has its speed and package behind it, as in {@code am29f400bb-90sc}. */
    private static List<String> nearest(String name, List<String> names) {
        List<String> within = names.stream().filter(name::contains).toList();
        int least = names.stream().mapToInt(known -> edits(name, known)).min().orElseThrow();
        List<String> close = names.stream()
                .filter(known -> least <= MOST_EDITS && edits(name, known) == least)
                .limit(MOST_SUGGESTIONS)
                .toList();
        return within.isEmpty() || least == 1 ? close : within;
    }

    /** Levenshtein's distance. */
    private static int edits(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 0; j < to.length(); j++) {
                int replacing = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                diagonal = row[j + 1];
                row[j + 1] = Math.min(replacing, 1 + Math.min(row[j], row[j + 1]));
            }
        }
        return row[to.length()];
    }
}
