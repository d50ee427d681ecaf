package bdm.internal.cli.commands.memory;

import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.FlashLock;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.memory.MemoryTools;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = {"Copy memory to RAM, and read it back.", "The two ranges may overlap."})
@Examples("bdm copy 0x1000 0x2000 256")
public final class CopyCommand implements Command {
    private record Copied(long from, long to, long length) {}

    @Parameters(index = "0", paramLabel = "FROM", description = "The source's first address, or a region.")
    private String from = "";

    @Parameters(index = "1", paramLabel = "TO", description = "The destination's.")
    private String to = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "LENGTH",
            description = "How many bytes. Default: all of the source region.")
    private @Nullable String length;

    public int run(TargetAccess target, MemoryArguments arguments, FlashLock lock, Output output) {
        arguments.checkSpelling("length", Stream.ofNullable(length).toList());
        Range source = arguments.range(from, length);
        arguments.checkAddress(to);
        Range destination = arguments.rangeOf(to, source.size());
        lock.checkWrite(destination);
        new MemoryTools(target, output.progress()).copy(source, destination);
        output.result(
                new Copied(source.address(), destination.address(), source.size()),
                "copied " + source + " to " + destination);
        return 0;
    }
}
