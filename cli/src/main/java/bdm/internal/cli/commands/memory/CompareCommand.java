package bdm.internal.cli.commands.memory;

import bdm.error.CheckFailedException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.memory.MemoryTools;
import bdm.internal.protocol.Hex;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Compare two ranges of memory; the status is 1 if they differ.")
@Examples("bdm compare 0x1000 0x2000 256")
public final class CompareCommand implements Command {
    private record Compared(
            boolean equal,
            long length,
            long differing,
            @Nullable Integer firstOffset) {}

    @Parameters(index = "0", paramLabel = "ADDR", description = "One range's first address, or a region.")
    private String first = "";

    @Parameters(index = "1", paramLabel = "ADDR", description = "The other's.")
    private String second = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "LENGTH",
            description = "How many bytes. Default: all of the first region.")
    private @Nullable String length;

    public int run(TargetAccess target, MemoryArguments arguments, Output output) {
        Range one = arguments.range(first, length);
        Range other = arguments.rangeOf(second, one.size());
        ImageTransfer.Difference difference =
                new MemoryTools(target, output.progress()).compare(one, other).orElse(null);
        if (difference == null) {
            output.result(new Compared(true, one.size(), 0, null), one + " equals " + other);
            return 0;
        }
        int at = (int) (difference.address() - other.address());
        output.result(new Compared(false, one.size(), difference.count(), at), "");
        throw new CheckFailedException(
                Hex.address(one.address() + at) + " holds " + Hex.digits(difference.expected(), 2) + " and "
                        + Hex.address(difference.address()) + " holds " + Hex.digits(difference.found(), 2)
                        + (difference.count() > 1 ? "; " + difference.count() + " bytes differ" : ""));
    }
}
