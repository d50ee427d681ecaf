package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.option.GlobalOption;
import bdm.internal.cli.kit.option.GlobalOptions;
import bdm.internal.simulation.Simulation;
import bdm.internal.text.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The far end of the simulated SCI: stdin and stdout, a file, or a socket. */
public final class SerialBridge implements Simulation.SerialLine {
    private static final String FILE = "file:";
    private static final String TCP = "tcp:";

    private final Output output;
    private final String where;
    private final boolean chosen;
    private final @Nullable PromptedInput prompted;
    private @Nullable InputStream stdin;
    private boolean open;
    private @Nullable OutputStream file;
    private @Nullable SerialSocket socket;
    private @Nullable IntConsumer listener;

    SerialBridge(GlobalOptions options, Console console, Output output) {
        this.output = output;
        Optional<String> choice = options.value(GlobalOption.SIM_SCI);
        where = choice.orElse("stdio");
        chosen = choice.isPresent();
        if (!where.equals("stdio") && !where.equals("none") && !where.startsWith(FILE) && !where.startsWith(TCP)) {
            throw new InputException("--sim-sci takes stdio, file:PATH, tcp:PORT or none, not '" + where + "'");
        }
        stdin = where.equals("stdio") ? console.in() : null;
        prompted = options.has(GlobalOption.SIM_PROMPT)
                ? new PromptedInput(options.all(GlobalOption.SIM_PROMPT), this::nextInput)
                : null;
        if (prompted != null && stdin == null && !where.startsWith(TCP)) {
            throw new InputException("--sim-prompt paces the console's input, and --sim-sci " + where + " gives none");
        }
    }

    /** Keeps the SCI off stdin, for a command that reads it itself. */
    public void releaseStdin() {
        stdin = null;
    }

    /** Also hands each character that the target sends to a listener; null ends that. */
    public void listen(@Nullable IntConsumer newListener) {
        listener = newListener;
    }

    /** Tells whether the user said where the SCI goes. */
    public boolean isChosen() {
        return chosen;
    }

    void open() {
        if (open) {
            return;
        }
        if (where.startsWith(FILE)) {
            try {
                file = Files.newOutputStream(InputFile.path(where.substring(FILE.length())));
            } catch (IOException e) {
                throw cannotWrite(e);
            }
        } else if (where.startsWith(TCP)) {
            socket = new SerialSocket(where.substring(TCP.length()));
            output.note("serial port on " + socket.address());
        }
        open = true;
    }

    @Override
    public void transmitted(int character) {
        if (prompted != null) {
            prompted.heard(character & 0xFF);
        }
        if (listener != null) {
            listener.accept(character & 0xFF);
        }
        if (socket != null) {
            socket.write(character);
        } else if (file != null) {
            try {
                file.write(character);
            } catch (IOException e) {
                throw cannotWrite(e);
            }
        } else if (open && where.equals("stdio")) {
            output.targetOutput(new byte[] {(byte) character});
        }
    }

    @Override
    public int poll() {
        return prompted == null ? nextInput() : prompted.poll();
    }

    private int nextInput() {
        if (socket != null) {
            return socket.poll();
        }
        try {
            return stdin != null && stdin.available() > 0 ? stdin.read() : -1;
        } catch (IOException closed) {
            stdin = null;
            return -1;
        }
    }

    public void close() {
        if (open && prompted != null && prompted.lacksPrompt()) {
            output.warn("some console input was not sent: it was still waiting for the text of --sim-prompt");
        }
        try {
            if (socket != null) {
                socket.close();
            }
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            // Each character was written as it came, so nothing is lost.
        }
    }

    private InputException cannotWrite(IOException cause) {
        return new InputException(
                "cannot write " + where.substring(FILE.length()) + ": " + InputFile.reason(cause), cause);
    }
}
