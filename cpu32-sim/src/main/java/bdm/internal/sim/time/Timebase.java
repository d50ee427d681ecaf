package bdm.internal.sim.time;

import java.util.Arrays;

/** Simulated time: the CPU's count of clocks, the nanoseconds that they stand for, and the alarms set in either. */
public final class Timebase {
    /** The CPU, which counts the clocks. */
    public interface ClockCounter {
        long clocks();

        /** Pulls in the deadline of the run in progress, if this one is earlier. */
        void stopBy(long deadline);
    }

    public static final long NANOS_PER_SECOND = 1_000_000_000;

    /** The time of something that is not going to happen. */
    public static final long NEVER = Long.MAX_VALUE;

    private final ClockCounter cpu;

    /** An array, as it is searched at every event. */
    private Alarm[] alarms = {};

    private long hertz;

    // The moment at which the frequency last changed.
    private long anchorClocks;
    private long anchorNanos;

    private long nextDue = NEVER;
    // When the alarm that is ringing was due.
    private long eventClock = NEVER;
    private long eventNanos = NEVER;

    public Timebase(ClockCounter cpu, long hertz) {
        this.cpu = cpu;
        this.hertz = hertz;
    }

    /** Returns the system clock's frequency. */
    public long hertz() {
        return hertz;
    }

    public void setHertz(long newHertz) {
        if (newHertz == hertz) {
            return;
        }
        anchorNanos = nanos();
        anchorClocks = clocks();
        hertz = newHertz;
        for (Alarm alarm : alarms) {
            alarm.retime();
        }
        // The deadline of the run in progress was worked out at the old rate.
        cpu.stopBy(anchorClocks);
    }

    public long clocks() {
        return cpu.clocks();
    }

    public long nanos() {
        return nanosAt(cpu.clocks());
    }

    /** Returns the present, or from inside an alarm the moment for which that was set, which may be a little earlier. */
    public long eventNanos() {
        if (eventClock == NEVER) {
            return nanos();
        }
        return eventNanos == NEVER ? nanosAt(eventClock) : eventNanos;
    }

    /** Returns the clocks that are complete at a time. */
    public long clocksAt(long nanos) {
        long since = nanos - anchorNanos;
        return anchorClocks + since / NANOS_PER_SECOND * hertz + since % NANOS_PER_SECOND * hertz / NANOS_PER_SECOND;
    }

    /** Returns the first time at which a count of clocks is complete. */
    public long nanosAt(long clocks) {
        long since = clocks - anchorClocks;
        return anchorNanos + since / hertz * NANOS_PER_SECOND + (since % hertz * NANOS_PER_SECOND + hertz - 1) / hertz;
    }

    /** Makes an alarm that is not set. Its action runs between instructions. */
    public Alarm newAlarm(Runnable action) {
        Alarm alarm = new Alarm(this, action);
        alarms = Arrays.copyOf(alarms, alarms.length + 1);
        alarms[alarms.length - 1] = alarm;
        return alarm;
    }

    /** Returns a clock before which no alarm is due. */
    public long nextDue() {
        return nextDue;
    }

    /** Rings the earliest alarm if it is due, and brings {@link #nextDue} up to date. */
    public void ringNext() {
        Alarm first = null;
        nextDue = NEVER;
        for (Alarm alarm : alarms) {
            if (alarm.dueClock() < nextDue) {
                nextDue = alarm.dueClock();
                first = alarm;
            }
        }
        if (first != null && nextDue <= cpu.clocks()) {
            first.ring();
        }
    }

    void beginEvent(long clock, long nanos) {
        eventClock = clock;
        eventNanos = nanos;
    }

    void endEvent() {
        eventClock = NEVER;
    }

    void expect(long clock) {
        if (clock < nextDue) {
            nextDue = clock;
            cpu.stopBy(clock);
        }
    }
}
