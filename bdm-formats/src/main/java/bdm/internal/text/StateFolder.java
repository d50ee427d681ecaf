package bdm.internal.text;

import bdm.internal.protocol.HostSystem;
import java.nio.file.Path;
import java.util.Map;

/** Where the program keeps what lasts between runs. */
public final class StateFolder {
    private StateFolder() {}

    /** Returns the folder, which may not exist yet. {@code XDG_STATE_HOME} moves it on any system. */
    public static Path of(Map<String, String> environment) {
        Path xdg = InputFile.path(environment.getOrDefault("XDG_STATE_HOME", ""));
        if (xdg.isAbsolute()) {
            return xdg.resolve("bdm");
        }
        String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
        if (HostSystem.WINDOWS) {
            return InputFile.path(environment.getOrDefault("LOCALAPPDATA", home))
                    .resolve("bdm");
        }
        return InputFile.path(home).resolve(HostSystem.MAC ? "Library/Application Support/bdm" : ".local/state/bdm");
    }
}
