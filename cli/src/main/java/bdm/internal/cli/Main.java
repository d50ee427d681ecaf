package bdm.internal.cli;

import bdm.internal.cli.kit.console.Console;
import bdm.internal.session.Cancellation;
import bdm.internal.transport.io.ExitWork;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The process: its streams, its signals and its exit status. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Cancellation cancellation = new Cancellation();
        CleanUp cleanUp = new CleanUp(cancellation);
        Runtime.getRuntime().addShutdownHook(cleanUp);
        ExitWork.keepDevicesOpenUntil(cleanUp.over);
        int status;
        try {
            status = Cli.run(List.of(arguments), Console.system(), cancellation);
        } finally {
            cleanUp.finished.countDown();
        }
        if (cancellation.isTerminating()) {
            // The signal's own exit is under way, with its status. On Java 17 a second one can overtake it.
            return;
        }
        // From Java 21, exit first sets up Java's logging, which is slow. Returning does as well if no thread is left.
        if (status != 0 || Thread.activeCount() > 1) {
            System.exit(status);
        }
    }

    /** On Ctrl-C or SIGTERM, holds the process until Vpp is off and the breakpoints are out. */
    private static final class CleanUp extends Thread {
        /** Longer than the slowest sector erase, which cannot be cut short. */
        private static final int LIMIT_SECONDS = 30;

        private final CountDownLatch finished = new CountDownLatch(1);
        private final CountDownLatch over = new CountDownLatch(1);
        private final Cancellation cancellation;

        CleanUp(Cancellation cancellation) {
            super("clean-up");
            this.cancellation = cancellation;
        }

        @Override
        public void run() {
            try {
                if (finished.getCount() != 0) {
                    cancellation.terminate();
                }
                if (!finished.await(LIMIT_SECONDS, TimeUnit.SECONDS)) {
                    System.err.println("bdm: gave up waiting for the clean-up; reset the target");
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } finally {
                over.countDown();
            }
        }
    }
}
