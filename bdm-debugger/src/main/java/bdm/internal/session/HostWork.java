package bdm.internal.session;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Does slow work that needs no target, such as waiting for a disk, for which an outside watchdog would not wait. */
public final class HostWork {
    private static final long LOOK_MILLIS = 1;

    private HostWork() {}

    /** Feeds the board's watchdog meanwhile, if it has one. The work is over when this returns or throws. */
    public static <T> T keepingAlive(Session session, Supplier<T> work) {
        // A simulator's time stands still meanwhile, and its runs must repeat exactly.
        if (session.board().keepAlive().isEmpty() || session.simulation().isPresent()) {
            return work.get();
        }
        CompletableFuture<T> result =
                CompletableFuture.supplyAsync(work, task -> new Thread(task, "host work").start());
        try {
            do {
                session.idle();
            } while (!endsSoon(result));
        } finally {
            result.handle((value, failure) -> true).join();
        }
        try {
            return result.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    /** This waits for the work and not for the target, so a model of a pod sees no time pass, however slow the disk. */
    private static boolean endsSoon(CompletableFuture<?> work) {
        return work.handle((value, failure) -> true)
                .completeOnTimeout(false, LOOK_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }
}
