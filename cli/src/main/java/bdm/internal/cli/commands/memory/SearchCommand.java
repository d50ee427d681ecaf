package bdm.internal.cli.commands.memory;

import bdm.error.InputException;
import bdm.internal.board.Range;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.command.Spelling;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.memory.MemoryTools;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Find text, bytes, words (search.w) or longs (search.l) in memory.",
            "A match may start at any address. The first 1000 are listed."
        })
@Examples({"bdm --board trionic7 search flash --text SAAB", "bdm search.w 0 64K 0x4E75"})
public final class SearchCommand implements Command {

    private static final int LISTED = 1000;

    @Option(names = "--text", paramLabel = "TEXT", description = "Look for this, in place of values.")
    private @Nullable String text;

    @Parameters(index = "0", paramLabel = "ADDR", description = "The first address, or a region.")
    private String address = "";

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "LENGTH",
            description = "How many bytes to look through. Leave it out to search a region for text or for one value.")
    private @Nullable String length;

    @Parameters(index = "2..*", paramLabel = "VALUE", description = "The values to find in a row.")
    private List<String> values = new ArrayList<>();

    @Override
    public boolean takesExpressions() {
        return true;
    }

    public int run(
            Spelling spelling, TargetAccess target, MemoryArguments arguments, KnownSymbols symbols, Output output) {
        Size size = spelling.size().orElse(Size.BYTE);
        // With one word behind a region, that word is the value. With more, the first has always been the length.
        String onlyValue = text == null
                        && values.isEmpty()
                        && target.board().region(address).isPresent()
                ? length
                : null;
        List<String> units = onlyValue != null ? List.of(onlyValue) : values;
        if (text == null ? units.isEmpty() : text.isEmpty() || !units.isEmpty()) {
            throw new InputException("say what to search for: either values, or --text TEXT");
        }
        List<Range> ranges = arguments.ranges(address, onlyValue != null ? null : length);
        byte[] wanted = text == null ? arguments.pattern(units, size) : text.getBytes(StandardCharsets.UTF_8);
        MemoryTools.Matches matches = new MemoryTools(target, output.progress()).search(ranges, wanted, LISTED);
        long count = matches.count();
        StringBuilder lines = new StringBuilder();
        for (long match : matches.addresses()) {
            lines.append(Hex.address(match));
            symbols.get().describe(match).ifPresent(name -> lines.append(' ').append(name));
            lines.append('\n');
        }
        lines.append(count == 1 ? "1 match" : count + " matches")
                .append(count > LISTED ? "; the first " + LISTED + " are listed" : "");
        output.result(matches, lines.toString());
        return 0;
    }
}
