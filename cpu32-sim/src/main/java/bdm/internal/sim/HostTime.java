package bdm.internal.sim;

import bdm.error.CancelledException;
import java.time.Duration;

/**
 * Turns the host's round trips and waits into target time. The wall clock plays a part only in
 * {@link #catchUp}, with which a server keeps an unattended board running.
 */
final class HostTime {
    /** Long waits are cut into slices, to notice an interrupt. Each cut takes the CPU out of translated code for a while. */
    private static final long SLICE_NANOS = 100_000_000;

    private static final long IDLE_SLICE_NANOS = 1_000_000_000;
    private static final long CATCH_UP_SLICE_NANOS = 10_000_000;

    /** One wait is cut short at a year, so that the count of nanoseconds has room for many. */
    private static final long LONGEST_WAIT_SECONDS = 365L * 24 * 3600;

    /** The wall time that catching up may take. A target too slow for that loses the rest. */
    private static final long CATCH_UP_BUDGET_NANOS = 250_000_000;

    private final RunningBoard machine;
    private final Duration latency;

    // A moment at which the two clocks were in step.
    private long wallMark;
    private long targetMark;

    HostTime(RunningBoard machine, Duration latency) {
        this.machine = machine;
        this.latency = latency;
        mark();
    }

    /** Forgets the wall time that has passed. */
    void mark() {
        wallMark = System.nanoTime();
        targetMark = machine.nanos();
    }

    /** Runs the target, unless it is frozen, for the wall time by which it is behind. */
    void catchUp() {
        long start = System.nanoTime();
        long end = targetMark + (start - wallMark);
        while (!machine.frozen() && machine.nanos() < end && System.nanoTime() - start < CATCH_UP_BUDGET_NANOS) {
            machine.run(Math.min(end, machine.nanos() + CATCH_UP_SLICE_NANOS), RunningBoard.Until.FREEZE);
        }
        wallMark = start;
        targetMark = machine.nanos();
    }

    void roundTrip() {
        await(latency, RunningBoard.Until.TIME);
    }

    /** Lets time pass, and tells whether {@code until} ended the wait. */
    boolean await(Duration limit, RunningBoard.Until until) {
        long end = machine.nanos() + toNanos(limit);
        while (true) {
            // An idle target skips ahead from event to event, so its slices can be long.
            long slice = machine.isExecuting() ? SLICE_NANOS : IDLE_SLICE_NANOS;
            if (machine.run(Math.min(end, machine.nanos() + slice), until)) {
                return true;
            }
            if (machine.nanos() >= end) {
                return false;
            }
            if (Thread.currentThread().isInterrupted()) {
                throw new CancelledException("interrupted");
            }
        }
    }

    private static long toNanos(Duration time) {
        if (time.isNegative()) {
            return 0;
        }
        return (time.toSeconds() < LONGEST_WAIT_SECONDS ? time : Duration.ofSeconds(LONGEST_WAIT_SECONDS)).toNanos();
    }
}
