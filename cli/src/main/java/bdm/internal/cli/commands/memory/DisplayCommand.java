package bdm.internal.cli.commands.memory;

import bdm.error.InputException;
import bdm.internal.board.SetUpStep;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.command.Spelling;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import bdm.internal.session.TargetMemory;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Show memory in hex and as text.",
            "md and md.b show bytes, md.w words and md.l longs. Up to 16 are read one by one at that width, as"
                    + " device registers need."
        })
@Examples({"bdm md 0x1000 256", "bdm --board trionic7 md.w sim.syncr 1"})
public final class DisplayCommand implements Command {
    private record Displayed(long address, int size, List<Long> values) {}

    private static final int ROW = 16;
    private static final int DEFAULT_BYTES = 64;
    private static final int MAX_BYTES = 16 << 20;

    @Mixin
    private SpaceOption space;

    @Parameters(index = "0", paramLabel = "ADDR", description = "The first address.")
    private String address = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "COUNT",
            description = "How many bytes, words or longs. Default: 64 bytes.")
    private @Nullable String count;

    public int run(Spelling spelling, TargetAccess target, Expressions expressions, Output output) {
        Size size = spelling.size().orElse(Size.BYTE);
        long start = expressions.address(address);
        long units =
                count == null ? Math.min(DEFAULT_BYTES, (1L << 32) - start) / size.bytes() : expressions.address(count);
        if (units == 0 || units * size.bytes() > MAX_BYTES) {
            throw new InputException("md shows from one unit up to 16 MiB; `dump` saves more");
        }
        SpaceOption.requireAligned(start, size);
        int functionCode = space.functionCode();
        byte[] data = read(target.session().memory(), functionCode, size, start, (int) units);
        List<Long> values = new ArrayList<>();
        for (int at = 0; at < data.length; at += size.bytes()) {
            values.add(unit(size, data, at));
        }
        output.result(new Displayed(start, size.bytes(), values), rows(size, start, data));
        return 0;
    }

    private static byte[] read(TargetMemory memory, int functionCode, Size size, long start, int units) {
        if (units > ROW && functionCode == SetUpStep.SUPERVISOR_DATA) {
            return memory.read(start, units * size.bytes());
        }
        byte[] data = new byte[units * size.bytes()];
        for (int at = 0; at < data.length; at += size.bytes()) {
            size.store(data, at, memory.read(start + at, size, functionCode));
        }
        return data;
    }

    private static long unit(Size size, byte[] data, int at) {
        return Integer.toUnsignedLong(size.load(data, at));
    }

    private static String rows(Size size, long start, byte[] data) {
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < data.length; row += ROW) {
            text.append(row == 0 ? "" : "\n").append(Hex.digits(start + row, 8)).append(' ');
            for (int at = row; at < row + ROW; at += size.bytes()) {
                int digits = 2 * size.bytes();
                text.append(' ')
                        .append(at < data.length ? Hex.digits(unit(size, data, at), digits) : " ".repeat(digits));
            }
            text.append("  |");
            for (int at = row; at < Math.min(row + ROW, data.length); at++) {
                text.append(data[at] >= ' ' && data[at] <= '~' ? (char) data[at] : '.');
            }
            text.append('|');
        }
        return text.toString();
    }
}
