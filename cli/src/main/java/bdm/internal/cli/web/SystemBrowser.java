package bdm.internal.cli.web;

import bdm.internal.protocol.HostSystem;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.List;

/** Starts the user's browser without AWT, which a headless Java lacks. */
final class SystemBrowser {
    private SystemBrowser() {}

    /** Tells whether the system's opener could be started. */
    static boolean open(String address) {
        List<String> command = HostSystem.WINDOWS
                ? List.of("rundll32", "url.dll,FileProtocolHandler", address)
                : List.of(HostSystem.MAC ? "open" : "xdg-open", address);
        try {
            new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start()
                    .getOutputStream()
                    .close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
