package bdm.internal.cli.web.job;

import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.image.ImageFile;
import bdm.internal.source.DebugInfo;
import java.util.List;
import java.util.Optional;

/** The programs that the page has named its code by. Commands get no debug information: they would print the files that it names. */
final class UploadedSymbols {
    private final KnownSymbols forCommands;
    private final DebugInfo debugInfo;

    UploadedSymbols(KnownSymbols forCommands, Output output) {
        this.forCommands = forCommands;
        debugInfo = new DebugInfo(output::warn);
    }

    void add(ImageFile file) {
        debugInfo.add(file);
        forCommands.add(
                new ImageFile(file.name(), file.format(), file.image(), file.placed(), Optional.empty(), List.of()));
    }

    DebugInfo debugInfo() {
        return debugInfo;
    }
}
