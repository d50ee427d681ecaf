package bdm.internal.transport.io;

import bdm.internal.protocol.HostSystem;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Real time. An interrupt does not shorten a wait, because a reset pulse or a flash pulse must last. */
final class WallClock implements HostClock {
    /**
     * The scheduler cannot time anything shorter, so the rest is spun away. Windows wakes a parked thread only at its next
     * tick, up to 15.6 ms later, which is all the time that a 6833x's watchdog allows after a reset. There only the 10 ms naps
     * of a long wait, and what is longer, are parked.
     */
    private static final long SPIN_NANOS = HostSystem.WINDOWS ? 9_000_000 : 100_000;

    @Override
    public long nanos() {
        return System.nanoTime();
    }

    @Override
    public void sleep(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        boolean interrupted = false;
        for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
            if (left > SPIN_NANOS) {
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(left);
            } else {
                Thread.onSpinWait();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
