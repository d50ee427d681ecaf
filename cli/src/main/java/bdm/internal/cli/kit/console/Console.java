package bdm.internal.cli.kit.console;

import bdm.internal.protocol.HostSystem;
import bdm.internal.text.StateFolder;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What the process was given. Tests supply their own. */
public final class Console {
    /** A standard stream, by its file descriptor. */
    public enum Stream {
        IN(0),
        OUT(1),
        ERR(2);

        private final int descriptor;

        Stream(int descriptor) {
            this.descriptor = descriptor;
        }
    }

    private final OutputStream err;
    private final Map<String, String> environment;
    private InputStream in;
    private OutputStream out;
    private boolean real;

    /** Only the process's own streams are {@code real}, and so perhaps a terminal. */
    public Console(InputStream in, OutputStream out, OutputStream err, Map<String, String> environment, boolean real) {
        this.in = in;
        this.out = out;
        this.err = err;
        this.environment = environment;
        this.real = real;
    }

    public static Console system() {
        return new Console(
                new FileInputStream(FileDescriptor.in),
                standardOutput(FileDescriptor.out, "stdout"),
                standardOutput(FileDescriptor.err, "stderr"),
                System.getenv(),
                true);
    }

    private static OutputStream standardOutput(FileDescriptor descriptor, String name) {
        OutputStream stream = new FileOutputStream(descriptor);
        if (!HostSystem.WINDOWS) {
            return stream;
        }
        Optional<Charset> codePage = WindowsConsole.codePage(System.getProperties(), name);
        return codePage.isPresent() ? new WindowsConsole(stream, codePage.get()) : stream;
    }

    public InputStream in() {
        return in;
    }

    public OutputStream out() {
        return out;
    }

    public OutputStream err() {
        return err;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** Hands stdin and stdout to a command that speaks a protocol on them. Others then read nothing, and write to stderr. */
    public Console take() {
        Console taken = new Console(in, out, err, environment, real);
        in = InputStream.nullInputStream();
        out = err;
        real = false;
        return taken;
    }

    /** Java can only tell whether stdin and stdout both are a terminal, so the launcher says which streams are. */
    public boolean isTerminal(Stream stream) {
        if (!real) {
            return false;
        }
        String terminals = System.getProperty("bdm.terminals");
        if (terminals != null) {
            return terminals.contains(Integer.toString(stream.descriptor));
        }
        if (HostSystem.WINDOWS) {
            return stream == Stream.ERR ? err instanceof WindowsConsole : hasConsole();
        }
        try {
            String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + stream.descriptor))
                    .toString();
            return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException e) {
            return hasConsole();
        }
    }

    /** Tells whether a stream may carry colours. */
    public boolean takesColour(Stream stream) {
        return isTerminal(stream)
                && (!HostSystem.WINDOWS || WindowsConsole.showsColour(environment))
                && environment.getOrDefault("NO_COLOR", "").isEmpty()
                && !"dumb".equals(environment.get("TERM"));
    }

    /** Returns the folder for what is kept between runs. It may not exist yet. */
    public Path stateFolder() {
        return StateFolder.of(environment);
    }

    // The launcher turns off the stand-in console that Java 22 to 24 return for redirected streams.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean hasConsole() {
        return System.console() != null;
    }
}
