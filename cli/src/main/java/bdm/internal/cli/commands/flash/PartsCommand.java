package bdm.internal.cli.commands.flash;

import bdm.internal.board.FlashPart;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Columns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
        description = {
            "List the types of flash chip that bdm knows.",
            "Those that the board file adds come first. Any other works if it describes itself by CFI, and"
                    + " takes AMD's or Intel's commands."
        })
@Examples("bdm parts")
public final class PartsCommand implements Command {
    /** Neighbouring sectors of one size. */
    private record Run(int count, int bytes) {}

    /** An EEPROM has no codes. */
    private record Row(
            String name,
            @Nullable Integer maker,
            @Nullable Integer device,
            String family,
            int width,
            long bytes,
            List<Run> sectors,
            boolean builtIn) {}

    private record Listing(List<Row> parts, List<String> cfi) {}

    public int run(TargetAccess target, Output output) {
        List<FlashPart> own = target.boardSoFar().flash().stream()
                .flatMap(bank -> bank.ownParts().stream())
                .distinct()
                .toList();
        List<Row> rows = FlashParts.after(own).stream()
                .map(part -> row(part, !own.contains(part)))
                .sorted(Comparator.comparing(Row::builtIn).thenComparing(Row::name))
                .toList();
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("part", "maker", "device", "family", "width", "size", "sectors or pages"));
        rows.forEach(row -> table.add(cells(row)));
        output.result(
                new Listing(rows, FlashParts.cfiNames()),
                Columns.of(table) + "\n\nKnown by their CFI tables: " + String.join(", ", FlashParts.cfiNames()));
        return 0;
    }

    private static Row row(FlashPart part, boolean builtIn) {
        List<Run> runs = new ArrayList<>();
        for (int size : part.sectors()) {
            int last = runs.size() - 1;
            if (last >= 0 && runs.get(last).bytes == size) {
                runs.set(last, new Run(runs.get(last).count + 1, size));
            } else {
                runs.add(new Run(1, size));
            }
        }
        boolean coded = part.family().hasCodes();
        return new Row(
                part.name(),
                coded ? part.maker() : null,
                coded ? part.device() : null,
                part.family().label(),
                part.wide() ? 16 : 8,
                part.size(),
                runs,
                builtIn);
    }

    private static List<String> cells(Row row) {
        String sectors = row.sectors.stream()
                .map(run -> (run.count == 1 ? "" : run.count + " * ") + size(run.bytes))
                .collect(Collectors.joining(", "));
        return List.of(
                row.name,
                row.maker == null ? "-" : Hex.digits(row.maker, 2),
                row.device == null ? "-" : Hex.digits(row.device, row.width / 4),
                row.family,
                Integer.toString(row.width),
                size(row.bytes),
                sectors + (row.builtIn ? "" : "  (from the board file)"));
    }

    /** As a board file takes it. */
    private static String size(long bytes) {
        if (bytes % (1 << 20) == 0) {
            return (bytes >> 20) + "M";
        }
        return bytes % 1024 == 0 ? (bytes >> 10) + "K" : Long.toString(bytes);
    }
}
