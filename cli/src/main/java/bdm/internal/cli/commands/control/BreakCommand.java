package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.Breakpoint;
import bdm.internal.control.Breakpoints;
import bdm.internal.control.Watch;
import bdm.internal.protocol.Hex;
import bdm.internal.source.LineFinder;
import bdm.internal.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        customSynopsis = {"break [--hardware] WHERE", "       break [list]", "       break delete [N...]"},
        description = {
            "Set, list or delete breakpoints.",
            "They last until bdm ends. In a real board's flash they slow the program down, and far more without"
                    + " --debug-ram. `break delete` with no number deletes every breakpoint and watchpoint."
        })
@Examples("bdm exec 'load test.elf; break crc16; break crc16.c:7; continue'")
public final class BreakCommand implements Command {
    private record Point(int number, long address, @Nullable String symbol, String method) {}

    private record Points(List<Point> breakpoints, List<WatchCommand.Watched> watchpoints) {}

    private record Deleted(List<Integer> deleted) {}

    @Option(
            names = "--hardware",
            description =
                    "Write nothing into the code, as for code that checks its own sum or is yet to be copied to RAM.")
    private boolean hardware;

    @Parameters(
            paramLabel = "WHERE|list|delete",
            description = "The address or the FILE:LINE to stop before, or what to do.")
    private List<String> words = new ArrayList<>();

    public int run(Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output) {
        String first = words.isEmpty() ? "list" : words.get(0).toLowerCase(Locale.ROOT);
        if (first.equals("list") && words.size() <= 1) {
            list(debugging, symbols, output);
        } else if (first.equals("delete")) {
            delete(debugging, expressions, symbols, output, words.subList(1, words.size()));
        } else {
            String place = String.join(" ", words);
            for (long address : lineAddresses(symbols, place).orElseGet(() -> List.of(expressions.address(place)))) {
                add(debugging, symbols, output, address);
                symbols.debugInfo()
                        .lineAt(address)
                        .ifPresent(line -> output.note(SourceText.quote(line.fileName(), line)));
            }
        }
        return 0;
    }

    private static Optional<List<Long>> lineAddresses(KnownSymbols symbols, String place) {
        LineFinder finder = new LineFinder(symbols.debugInfo());
        return finder.parse(place).map(finder::addresses);
    }

    private void add(Debugging debugging, KnownSymbols symbols, Output output, long address) {
        Breakpoints.requireInstructionAddress(address);
        Breakpoints breakpoints = debugging.control().breakpoints();
        Breakpoint breakpoint = hardware ? breakpoints.addWithoutBgnd(address) : breakpoints.add(address);
        if (breakpoint.method() == Breakpoint.Method.STEPPING) {
            output.warn("no BGND goes at " + Hex.address(address) + ", and the CPU32 has no breakpoint registers:"
                    + " while this breakpoint is set, the target is stepped one instruction at a time, which is"
                    + " slow; --debug-ram makes it much faster");
        }
        output.result(point(symbols, breakpoint), describe(symbols, breakpoint));
    }

    private void list(Debugging debugging, KnownSymbols symbols, Output output) {
        Breakpoints breakpoints = debugging.control().breakpoints();
        StringJoiner text = new StringJoiner("\n").setEmptyValue("no breakpoints");
        breakpoints.all().forEach(breakpoint -> text.add(describe(symbols, breakpoint)));
        breakpoints.watches().forEach(watch -> text.add(WatchCommand.describe(watch)));
        Points points = new Points(
                breakpoints.all().stream().map(each -> point(symbols, each)).toList(),
                breakpoints.watches().stream().map(WatchCommand::watched).toList());
        output.result(points, text.toString());
    }

    private void delete(
            Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output, List<String> which) {
        Breakpoints breakpoints = debugging.control().breakpoints();
        List<Integer> known = new ArrayList<>();
        breakpoints.all().stream().map(Breakpoint::number).forEach(known::add);
        breakpoints.watches().stream().map(Watch::number).forEach(known::add);
        List<Integer> numbers = which.isEmpty()
                ? known
                : which.stream()
                        .flatMap(word -> lineAddresses(symbols, word)
                                .map(addresses -> addresses.stream().map(Long::intValue))
                                .orElseGet(() -> Stream.of(expressions.value(word))))
                        .map(value -> known.contains(value) ? value : numberAt(breakpoints, value))
                        .distinct()
                        .toList();
        numbers.forEach(breakpoints::remove);
        output.result(new Deleted(numbers), "");
    }

    /** A breakpoint may also be named by its address or its line. */
    private static int numberAt(Breakpoints breakpoints, int value) {
        return breakpoints
                .at(Integer.toUnsignedLong(value))
                .map(Breakpoint::number)
                .orElse(value);
    }

    private Point point(KnownSymbols symbols, Breakpoint breakpoint) {
        return new Point(
                breakpoint.number(),
                breakpoint.address(),
                CodeListing.name(breakpoint.address(), symbols.get()).orElse(null),
                breakpoint.method().name().toLowerCase(Locale.ROOT));
    }

    private String describe(KnownSymbols symbols, Breakpoint breakpoint) {
        String method = switch (breakpoint.method()) {
            case BGND -> "";
            case HARDWARE -> ", in the simulator";
            case TRACING -> ", by tracing";
            case STEPPING -> ", by stepping";
        };
        return "breakpoint " + breakpoint.number() + " at " + CodeListing.place(breakpoint.address(), symbols.get())
                + method;
    }
}
