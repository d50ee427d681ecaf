package bdm.internal.session;

import bdm.error.CancelledException;
import java.util.ArrayList;
import java.util.List;

/** Lets any thread ask the one that drives the target to stop at its next safe point. */
public final class Cancellation {
    private final List<Runnable> wakers = new ArrayList<>();
    private boolean requested;
    private volatile boolean terminating;

    /** Asks for the job in hand to stop. */
    public synchronized void cancel() {
        requested = true;
    }

    /** Asks for the job in hand to stop, and for no other to start: the program is ending. */
    public void terminate() {
        List<Runnable> waiting;
        // In one step: whoever sees the end and takes the request back must not have its clean-up cut short by it.
        synchronized (this) {
            requested = true;
            terminating = true;
            waiting = List.copyOf(wakers);
        }
        waiting.forEach(Runnable::run);
    }

    public boolean isTerminating() {
        return terminating;
    }

    /** Adds something for {@link #terminate} to do in its own thread, such as closing a socket that is being read. If the program is ending already, it is done at once. */
    public void onTerminate(Runnable waker) {
        synchronized (this) {
            if (!terminating) {
                wakers.add(waker);
                return;
            }
        }
        waker.run();
    }

    /** Takes a request back, and tells whether there was one. */
    public synchronized boolean take() {
        boolean was = requested;
        requested = false;
        return was;
    }

    /** Throws once for each request, so that the clean-up that follows can still use the target. */
    public void check() {
        if (take()) {
            throw new CancelledException("interrupted");
        }
    }
}
