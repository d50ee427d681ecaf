package bdm.internal.cli.gdb;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.option.ListenOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The GDB server's command. */
@CommandLine.Command(
        description = {
            "Let GDB debug the target.",
            "The port is 3333 by default. It serves one client after another until it is stopped."
        })
@Examples({"bdm --pod sim gdb --port 3333", "gdb-multiarch -ex 'target remote | bdm --pod sim gdb --stdio' test.elf"})
public final class GdbCommand implements Command {
    private static final int DEFAULT_PORT = 3333;

    @Mixin
    private ListenOptions listen;

    @Option(names = "--stdio", description = "Talk on stdin and stdout, for `target remote | bdm gdb --stdio`.")
    private boolean stdio;

    public int run(GdbServer server) {
        if (stdio && listen.hasPort()) {
            throw new InputException("gdb takes --port or --stdio, not both");
        }
        if (server.isServing()) {
            throw new InputException("the GDB server is running already");
        }
        if (stdio) {
            server.serveStandardStreams();
            return 0;
        }
        // The port is taken first, so that a busy one leaves the target untouched.
        try (ServerSocket socket = listen.bind(DEFAULT_PORT)) {
            server.serveSocket(socket);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return 0;
    }
}
