package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Symbols;
import bdm.internal.semihost.HostTrap;
import bdm.internal.source.DebugInfo;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The symbols and the debug information of the files that this run has loaded, and of the project's. */
public final class KnownSymbols {
    private final Output output;
    private final List<Long> newHostTraps = new ArrayList<>();
    private Symbols symbols = Symbols.NONE;
    private @Nullable DebugInfo debugInfo;

    /** The project's files are read when a symbol is first wanted. */
    private final List<Path> unread;

    KnownSymbols(Output output, TargetSettings settings) {
        this.output = output;
        unread = new ArrayList<>(settings.project().symbols());
    }

    public Symbols get() {
        readProjectFiles();
        return symbols;
    }

    public DebugInfo debugInfo() {
        readProjectFiles();
        if (debugInfo == null) {
            debugInfo = new DebugInfo(output::warn);
        }
        return debugInfo;
    }

    /** A file that has not been built yet must not stop a command that needs no symbol. */
    private void readProjectFiles() {
        if (unread.isEmpty()) {
            return;
        }
        List<Path> paths = List.copyOf(unread);
        unread.clear();
        for (Path path : paths) {
            try {
                ImageFile file = ImageFile.read(path);
                if (file.image().symbols().all().isEmpty()) {
                    throw new InputException(path + ": has no symbols");
                }
                symbols = symbols.updatedBy(file.image().symbols());
                debugInfo().add(file);
            } catch (InputException e) {
                output.warn("the symbols that bdm.toml names are left out: " + e.getMessage());
            }
        }
    }

    /** A raw file may be data, such as an image for a program to flash, so its traps are left alone. */
    public void add(ImageFile file) {
        symbols = get().updatedBy(file.image().symbols());
        debugInfo().add(file);
        if (file.carriesAddresses()) {
            newHostTraps.addAll(HostTrap.foreignIn(file.image()));
        }
    }

    /** Returns the semihosting traps other than BGND in the files that were added since the last call. */
    public List<Long> takeHostTraps() {
        List<Long> taken = List.copyOf(newHostTraps);
        newHostTraps.clear();
        return taken;
    }
}
