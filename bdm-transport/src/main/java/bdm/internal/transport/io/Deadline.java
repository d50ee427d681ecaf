package bdm.internal.transport.io;

import bdm.internal.protocol.Durations;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** The bound on one wait. */
public final class Deadline {
    private static final Duration SHORTEST_NAP = Duration.ofNanos(50_000);
    private static final Duration LONGEST_NAP = Duration.ofMillis(10);

    /** An answer this old shows a host that was held up, and says nothing of the end of the wait. A CombiAdapter spaces its looks by half of this, since each pauses the target. */
    private static final Duration STALE = Duration.ofMillis(400);

    private final HostClock clock;
    private final long start;
    private final Duration limit;

    public Deadline(HostClock clock, Duration limit) {
        this.clock = clock;
        this.start = clock.nanos();
        this.limit = limit;
    }

    public boolean passed() {
        return clock.since(start).compareTo(limit) >= 0;
    }

    /** Tests the condition at least once, and then ever less often, so that a wait overshoots by an eighth at most. */
    public boolean await(BooleanSupplier condition) {
        while (true) {
            Duration asked = clock.since(start);
            if (condition.getAsBoolean()) {
                return true;
            }
            Duration waited = clock.since(start);
            if (waited.compareTo(limit) < 0) {
                Duration nap = waited.dividedBy(8).plus(SHORTEST_NAP);
                clock.sleep(Durations.shorter(Durations.shorter(nap, LONGEST_NAP), limit.minus(waited)));
            } else if (asked.compareTo(limit) >= 0 || waited.minus(asked).compareTo(STALE) < 0) {
                return false;
            }
        }
    }
}
