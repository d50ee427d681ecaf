package bdm.internal.session;

import java.util.OptionalInt;

/** How most tests connect. */
public final class UsualOptions {
    private UsualOptions() {}

    /** Returns the options for a reset and the board's set-up, with warnings dropped. */
    public static SessionOptions session() {
        return new SessionOptions(false, OptionalInt.empty(), new Cancellation(), warning -> {});
    }
}
