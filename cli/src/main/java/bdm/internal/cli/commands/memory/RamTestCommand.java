package bdm.internal.cli.commands.memory;

import bdm.error.CheckFailedException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.FlashLock;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.memory.MemoryTools;
import bdm.internal.memory.RamTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Test RAM's data lines, address lines and cells, and put its contents back.",
            "The status is 1 if it fails."
        })
@Examples("bdm --board trionic7 ramtest sram")
public final class RamTestCommand implements Command {
    private record Tested(long address, long length, boolean passed, RamTest.@Nullable Fault fault) {}

    @Parameters(index = "0", paramLabel = "ADDR|REGION", description = "The first address, or a region of the board.")
    private String start = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "LENGTH", description = "How many bytes.")
    private @Nullable String length;

    public int run(TargetAccess target, MemoryArguments arguments, FlashLock lock, Output output) {
        Range range = arguments.rangeToWrite(start, length);
        lock.checkWrite(range);
        RamTest.Fault fault =
                new MemoryTools(target, output.progress()).test(range).orElse(null);
        output.result(
                new Tested(range.address(), range.size(), fault == null, fault),
                fault == null ? range + " passed" : "");
        if (fault != null) {
            throw new CheckFailedException("the RAM test failed: " + fault.description());
        }
        return 0;
    }
}
