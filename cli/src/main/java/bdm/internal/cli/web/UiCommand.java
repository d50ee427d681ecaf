package bdm.internal.cli.web;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.console.Output;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The web page's command. */
@CommandLine.Command(
        description = {
            "Open a web page to back up, flash and look inside a board.",
            "It opens the browser, listens on 127.0.0.1 only, and runs until it is stopped. The address that it prints"
                    + " holds a secret: whoever has it controls the board."
        })
@Examples({"bdm ui", "bdm --pod sim --board trionic7 --sim-flash ecu.flash ui"})
public final class UiCommand implements Command {
    @Option(names = "--port", paramLabel = "N", description = "The TCP port. Default: a free one.")
    private int port;

    @Option(names = "--no-browser", description = "Only print the page's address.")
    private boolean noBrowser;

    public int run(PageServer server, Output output) {
        if (port < 0 || port > 0xFFFF) {
            throw new InputException("--port takes a number from 0 to 65535, not " + port);
        }
        server.serve(port, address -> {
            output.note("open " + address);
            if (!noBrowser && !SystemBrowser.open(address)) {
                output.note("no browser could be started; paste that address into one");
            }
        });
        return 0;
    }
}
