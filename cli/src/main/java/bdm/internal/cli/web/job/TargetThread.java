package bdm.internal.cli.web.job;

import bdm.error.CancelledException;
import bdm.error.TargetException;
import bdm.internal.cli.kit.console.Failures;
import bdm.internal.cli.web.state.JobState;
import bdm.internal.session.Cancellation;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one thread that drives the target. It takes one job at a time, which then belongs to no request. */
public final class TargetThread {
    /** A job is running. */
    public static final class BusyException extends RuntimeException {
        private static final long serialVersionUID = 1;

        BusyException() {
            super("another job is running; wait for it, or stop it");
        }
    }

    /** An outside watchdog is fed this often. */
    private static final long IDLE_MILLIS = 20;

    private final BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    private final Cancellation cancellation;
    private final JobMeter meter;
    private final PageTarget target;
    private final ConsoleText console;

    TargetThread(Cancellation cancellation, JobMeter meter, PageTarget target, ConsoleText console) {
        this.cancellation = cancellation;
        this.meter = meter;
        this.target = target;
        this.console = console;
    }

    /** Runs jobs on the calling thread, and {@code idle} between them, until the program is stopped. */
    public void serve(Runnable idle) {
        try {
            while (!cancellation.isTerminating()) {
                Runnable next = queue.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
                if (next == null && isInterruptedWhileIdle()) {
                    return;
                }
                Objects.requireNonNullElse(next, idle).run();
                console.publish();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Asks a job to stop at its next safe point, if it is still the one in hand. */
    public synchronized void stop(long job) {
        if (isBusy() && meter.job().id() == job) {
            cancellation.cancel();
        }
    }

    /** Starts what {@code admit} returns. That runs at once, while no job does, and may refuse by throwing. */
    synchronized void start(JobState.Kind kind, Supplier<Runnable> admit) {
        requireIdle();
        Runnable job = admit.get();
        meter.begin(kind);
        queue.add(() -> run(job));
    }

    /** Changes the state at once, while no job runs. */
    synchronized void whileIdle(Runnable change) {
        requireIdle();
        change.run();
    }

    /** Waits for a short reading between jobs. */
    <T> T ask(Supplier<T> reading) throws InterruptedException {
        FutureTask<T> task = new FutureTask<>(() -> {
            try {
                return reading.get();
            } catch (CancelledException e) {
                // That stop was meant for the job that waits behind this reading.
                cancellation.cancel();
                throw e;
            }
        });
        whileIdle(() -> queue.add(task));
        try {
            return task.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    /** In one step, or the stop of a job that has just begun would be taken for Ctrl-C. */
    private synchronized boolean isInterruptedWhileIdle() {
        return !isBusy() && cancellation.take();
    }

    private synchronized boolean isBusy() {
        return meter.job().status() == JobState.Status.RUNNING;
    }

    private void requireIdle() {
        if (isBusy()) {
            throw new BusyException();
        }
    }

    private void run(Runnable job) {
        try {
            job.run();
            end(JobState.Status.DONE, null);
        } catch (CancelledException e) {
            end(JobState.Status.STOPPED, null);
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
            // A rehearsal's failure may be the copy's, and a command's may be only that the CPU is running.
            JobState.Kind kind = meter.job().kind();
            if (kind != JobState.Kind.COMMAND && kind != JobState.Kind.REHEARSE && e instanceof TargetException) {
                target.lose();
            }
            target.heed(e);
            end(JobState.Status.FAILED, Failures.message(e));
        }
    }

    /** A stop that came too late must not strike the next job. */
    private synchronized void end(JobState.Status status, @Nullable String error) {
        cancellation.take();
        console.publish();
        meter.end(status, error);
    }
}
