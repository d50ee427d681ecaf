package bdm.internal.connect;

import bdm.internal.session.Cancellation;
import bdm.internal.session.SessionOptions;
import java.util.OptionalInt;

/** How most tests connect. */
public final class PlainConnection {
    private PlainConnection() {}

    /** Returns the options for a reset and the board's set-up, with warnings dropped. */
    public static SessionOptions sessionOptions() {
        return new SessionOptions(false, OptionalInt.empty(), new Cancellation(), warning -> {});
    }
}
