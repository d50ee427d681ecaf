package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.InputWaiter;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.semihost.HostConsole;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/** Joins a semihosted program's standard streams to this process's. */
public final class ProgramConsole implements HostConsole {

    private final TargetAccess target;
    private final Console console;
    private final Cancellation cancellation;
    private final Output output;

    ProgramConsole(TargetAccess target, Console console, Cancellation cancellation, Output output) {
        this.target = target;
        this.console = console;
        this.cancellation = cancellation;
        this.output = output;
    }

    @Override
    public void write(byte[] bytes) {
        output.targetOutput(bytes);
    }

    @Override
    public void writeError(byte[] bytes) {
        output.writeError(bytes);
    }

    /** Reads a line, so that a program gets the same pieces however a pipe delivers them. */
    @Override
    public byte[] read(int limit) {
        try (InputWaiter waiter = new InputWaiter()) {
            return waiter.await(() -> line(limit), () -> {
                cancellation.check();
                if (!target.isSimulated()) {
                    target.connectedSession().ifPresent(Session::idle);
                }
            });
        }
    }

    private byte[] line(int limit) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        try {
            for (int next = 0;
                    next != '\n' && line.size() < limit && (next = console.in().read()) >= 0; ) {
                line.write(next);
            }
        } catch (IOException e) {
            throw new InputException("cannot read standard input: " + e.getMessage(), e);
        }
        return line.toByteArray();
    }
}
