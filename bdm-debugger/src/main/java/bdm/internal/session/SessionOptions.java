package bdm.internal.session;

import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * How to connect.
 *
 * @param attach halt the target as it is and leave it as found, in place of a reset and the board's set-up
 * @param clockHz DSCLK after the set-up; by default the board's safe one
 * @param debugRam where the debug RAM starts, if not where the board file says
 * @param warnings hears what the user should know but stops nothing
 */
public record SessionOptions(
        boolean attach,
        OptionalInt clockHz,
        Cancellation cancellation,
        Consumer<String> warnings,
        OptionalLong debugRam) {
    public SessionOptions(boolean attach, OptionalInt clockHz, Cancellation cancellation, Consumer<String> warnings) {
        this(attach, clockHz, cancellation, warnings, OptionalLong.empty());
    }

    public SessionOptions withDebugRam(long address) {
        return new SessionOptions(attach, clockHz, cancellation, warnings, OptionalLong.of(address));
    }

    /** Returns the same options, for a target that is to be taken as it is. */
    public SessionOptions attaching() {
        return new SessionOptions(true, clockHz, cancellation, warnings);
    }
}
