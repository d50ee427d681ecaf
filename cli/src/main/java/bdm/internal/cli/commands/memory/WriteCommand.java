package bdm.internal.cli.commands.memory;

import bdm.error.InputException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.command.Spelling;
import bdm.internal.cli.kit.connection.FlashLock;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.protocol.Size;
import bdm.internal.session.TargetMemory;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Write bytes (mw.b), words (mw.w) or longs (mw.l) to memory.",
            "Each value is one write of that width, to rising addresses. Nothing is read back."
        })
@Examples("bdm mw.w 0x1000 0x4E71 0x4E75")
public final class WriteCommand implements Command {
    private record Written(long address, int size, int count) {}

    @Mixin
    private SpaceOption space;

    @Parameters(index = "0", paramLabel = "ADDR", description = "The first address.")
    private String address = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "VALUE", description = "What to write.")
    private List<String> values = new ArrayList<>();

    @Override
    public boolean takesExpressions() {
        return true;
    }

    public int run(
            Spelling spelling,
            TargetAccess target,
            Expressions expressions,
            MemoryArguments arguments,
            FlashLock lock,
            Output output) {
        Size size =
                spelling.size().orElseThrow(() -> new InputException("say how wide the write is: mw.b, mw.w or mw.l"));
        int functionCode = space.functionCode();
        arguments.checkAddress(address);
        long start = expressions.address(address);
        arguments.checkSpelling("value", values);
        SpaceOption.requireAligned(start, size);
        List<Integer> numbers = new ArrayList<>();
        for (String value : values) {
            numbers.add(expressions.unit(value, size));
        }
        lock.checkWrite(new Range(start, (long) numbers.size() * size.bytes()), functionCode);
        TargetMemory memory = target.session().memory();
        for (int i = 0; i < numbers.size(); i++) {
            memory.write(start + (long) i * size.bytes(), size, numbers.get(i), functionCode);
        }
        output.result(new Written(start, size.bytes(), numbers.size()), "");
        return 0;
    }
}
