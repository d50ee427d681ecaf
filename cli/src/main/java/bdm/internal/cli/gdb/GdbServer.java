package bdm.internal.cli.gdb;

import bdm.error.CancelledException;
import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.internal.cli.kit.connection.ProgramConsole;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.cli.kit.option.ListenOptions;
import bdm.internal.cli.script.Scripts;
import bdm.internal.control.RunControl;
import bdm.internal.semihost.HostConsole;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes GDB clients, one at a time, and looks after the target between them. */
final class GdbServer {
    private final TargetAccess target;
    private final Debugging debugging;
    private final ProgramConsole programConsole;
    private final Console console;
    private final Cancellation cancellation;
    private final Output output;
    private final Scripts scripts;
    private final FlashJobs flashJobs;
    private final SerialBridge serial;
    private final ProgramStreams streams = new ProgramStreams();
    private @Nullable Hold hold;
    private volatile @Nullable Socket connection;

    GdbServer(
            TargetAccess target,
            Debugging debugging,
            ProgramConsole programConsole,
            Console console,
            Cancellation cancellation,
            Output output,
            Scripts scripts,
            FlashJobs flashJobs,
            SerialBridge serial) {
        this.target = target;
        this.debugging = debugging;
        this.programConsole = programConsole;
        this.console = console;
        this.cancellation = cancellation;
        this.output = output;
        this.scripts = scripts;
        this.flashJobs = flashJobs;
        this.serial = serial;
    }

    boolean isServing() {
        return hold != null;
    }

    /** Serves one client. Stdout stays GDB's to the end, so that not even the SCI's last characters reach it. */
    void serveStandardStreams() {
        Console taken = console.take();
        serial.releaseStdin();
        output.redirect(new Output(taken.err(), taken.err(), output.isJson()));
        hold = new Hold();
        try {
            serve(taken.in(), taken.out(), true);
        } finally {
            release();
        }
    }

    /** Serves clients until the program is told to end. */
    void serveSocket(ServerSocket socket) {
        hold = new Hold();
        cancellation.onTerminate(this::hangUp);
        try {
            socket.setSoTimeout((int) GdbExecution.SLICE.toMillis());
            ListenOptions.announce(socket, output);
            while (!cancellation.isTerminating()) {
                cancellation.check();
                try (Socket accepted = socket.accept()) {
                    connection = accepted;
                    accepted.setTcpNoDelay(true);
                    output.note("GDB connected");
                    serve(accepted.getInputStream(), accepted.getOutputStream(), false);
                    output.note("GDB disconnected");
                } catch (SocketTimeoutException nobody) {
                    tendTarget();
                }
            }
        } catch (IOException e) {
            throw new InputException("cannot take a connection: " + e.getMessage(), e);
        } catch (CancelledException e) {
            if (!cancellation.isTerminating()) {
                throw e;
            }
        } finally {
            release();
        }
    }

    private void release() {
        // What follows must not be cut short by the request that ended the server.
        cancellation.take();
        Hold last = hold;
        hold = null;
        if (last != null) {
            last.release();
        }
    }

    private void serve(InputStream in, OutputStream out, boolean ownsStandardStreams) {
        boolean json = output.isJson();
        Output previous = null;
        try (GdbClient client = new GdbClient(in, out, cancellation)) {
            ClientConsole remote = new ClientConsole(client, console.err());
            Output monitor = new Output(remote, remote, json);
            previous = ownsStandardStreams ? output.redirect(monitor) : null;
            streams.client = new Listener(client, new Output(remote, remote, false));
            while (new GdbConversation(target, debugging.control(), scripts, flashJobs, output, client, remote).run()) {
                debugging.redirectProgram(Objects.requireNonNull(hold).previousConsole);
                hold = null;
                hold = new Hold();
            }
        } finally {
            streams.client = null;
            if (previous != null) {
                output.redirect(previous);
            }
        }
    }

    /** A program that a client has left running still has its host calls served. */
    private void tendTarget() {
        try {
            target.session().idle();
            RunControl control = debugging.control();
            if (control.isRunning()) {
                control.await(GdbExecution.SLICE).ifPresent(stop -> output.note("stopped: " + stop.describe()));
            }
        } catch (TargetException e) {
            output.report(e, "");
        }
    }

    /** Frees the server from a write to a client that has stopped reading. */
    private void hangUp() {
        Socket open = connection;
        try {
            if (open != null) {
                open.close();
            }
        } catch (IOException alreadyGone) {
            // That is all that was wanted.
        }
    }

    /** What the server holds of one session. */
    private final class Hold {
        private final Session session = target.session();
        private final RunControl control = debugging.control();
        private final boolean foundRunning = session.isHaltedOnlyToAttach();
        private final HostConsole previousConsole = debugging.redirectProgram(streams);

        /** A target that was running when --attach found it is left running. */
        void release() {
            debugging.redirectProgram(previousConsole);
            if (foundRunning && session.isHalted()) {
                control.resume();
            }
        }
    }

    private record Listener(GdbClient client, Output console) {}

    /** The program's output goes to GDB's console while there is one. Its input is the server's. */
    private final class ProgramStreams implements HostConsole {
        private @Nullable Listener client;

        @Override
        public void write(byte[] bytes) {
            (client == null ? output : client.console()).targetOutput(bytes);
        }

        @Override
        public void writeError(byte[] bytes) {
            (client == null ? output : client.console()).writeError(bytes);
        }

        @Override
        public byte[] read(int limit) {
            return client == null ? new byte[0] : client.client().cancellably(() -> programConsole.read(limit));
        }
    }
}
