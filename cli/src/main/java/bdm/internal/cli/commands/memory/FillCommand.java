package bdm.internal.cli.commands.memory;

import bdm.error.InputException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.command.Spelling;
import bdm.internal.cli.kit.connection.FlashLock;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.memory.MemoryTools;
import bdm.internal.protocol.Size;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Fill RAM with bytes, words (fill.w) or longs (fill.l), and check it.")
@Examples("bdm fill.l 0x1000 4K 0xDEADBEEF")
public final class FillCommand implements Command {
    private record Filled(long address, long length) {}

    @Parameters(index = "0", paramLabel = "ADDR", description = "The first address, or a region.")
    private String address = "";

    @Parameters(
            index = "1",
            paramLabel = "LENGTH",
            description = "How many bytes. Leave it out to fill a region with one value.")
    private String length = "";

    @Parameters(index = "2..*", paramLabel = "VALUE", description = "The pattern, which repeats.")
    private List<String> values = new ArrayList<>();

    @Override
    public boolean takesExpressions() {
        return true;
    }

    public int run(Spelling spelling, TargetAccess target, MemoryArguments arguments, FlashLock lock, Output output) {
        Size size = spelling.size().orElse(Size.BYTE);
        boolean wholeRegion = values.isEmpty();
        if (wholeRegion && target.board().region(address).isEmpty()) {
            throw new InputException("fill: give ADDR LENGTH VALUE..., or REGION VALUE; see `help fill`");
        }
        List<String> units = wholeRegion ? List.of(length) : values;
        Range range = arguments.rangeToWrite(address, wholeRegion ? null : length);
        arguments.checkSpelling("value", units);
        lock.checkWrite(range);
        new MemoryTools(target, output.progress()).fill(range, arguments.pattern(units, size));
        output.result(new Filled(range.address(), range.size()), "filled " + range);
        return 0;
    }
}
