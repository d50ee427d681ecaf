package bdm.internal.cli.shell;

import bdm.error.CancelledException;
import bdm.error.InputException;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.InputWaiter;
import bdm.internal.cli.script.ScriptConversation;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.text.InputFile;
import bdm.internal.text.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** The shell for another program: no prompt, and simulated time passes only in commands, so that runs repeat. */
final class PipedShell {
    private static final int INTERRUPTED = 130;

    private final TargetAccess target;
    private final Console console;
    private final Cancellation cancellation;

    PipedShell(TargetAccess target, Console console, Cancellation cancellation) {
        this.target = target;
        this.console = console;
        this.cancellation = cancellation;
    }

    int run(ScriptConversation conversation, boolean keepGoing) {
        int first = 0;
        try (InputWaiter waiter = new InputWaiter()) {
            for (byte[] bytes = waiter.await(this::read, this::tend);
                    bytes.length > 0;
                    bytes = waiter.await(this::read, this::tend)) {
                List<String> lines = TextFile.lines("stdin", bytes);
                for (String line : lines) {
                    int status = conversation.accept(line);
                    first = first == 0 ? status : first;
                    if (conversation.hasExited() || status == INTERRUPTED || (status != 0 && !keepGoing)) {
                        return status == INTERRUPTED ? status : first;
                    }
                }
            }
        }
        conversation.finish();
        return first;
    }

    private void tend() {
        cancellation.check();
        // A server that the signal has ended took the request with it.
        if (cancellation.isTerminating()) {
            throw new CancelledException("interrupted");
        }
        target.connectedSession().ifPresent(Session::idle);
    }

    /** Reads no further than a line, as the rest may be for the target's program. UTF-16 can only be read whole. */
    private byte[] read() {
        InputStream in = console.in();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        boolean wide = false;
        try {
            for (int next = in.read(); next >= 0; next = in.read()) {
                bytes.write(next);
                wide |= next == 0 || (bytes.size() == 1 && next >= 0xFE);
                if (bytes.size() > TextFile.MAX_BYTES) {
                    throw new InputException("stdin: the line is longer than the limit");
                } else if (next == '\n' && !wide) {
                    break;
                }
            }
            return bytes.toByteArray();
        } catch (IOException e) {
            throw new InputException("stdin: " + InputFile.reason(e), e);
        }
    }
}
