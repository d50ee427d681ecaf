package bdm.internal.cli.kit.command;

import java.util.List;

/**
 * One command, for the command line, scripts, the shell and GDB's {@code monitor} alike. A class with picocli's
 * annotations: it parses, calls a library and prints. Its public {@code run} method names what it needs
 * as parameters, which {@link Services} supplies, and returns the exit status or throws a {@link bdm.error.BdmException}.
 * An instance serves many calls, and its options are reset before each.
 */
public interface Command {

    /** Takes arguments that hold no option, if a new instance can do so sooner than its annotations can be read. */
    default boolean takePlainWords(List<String> words) {
        return false;
    }

    /** Returns the words to parse in place of those that were typed. */
    default List<String> regroup(List<String> words) {
        return words;
    }

    /** Tells whether an argument may start with a minus sign, as an expression can. */
    default boolean takesExpressions() {
        return false;
    }
}
