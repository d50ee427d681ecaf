package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.Watch;
import bdm.internal.image.Symbol;
import bdm.internal.protocol.Hex;
import bdm.internal.simulation.Simulation;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Stop after the program writes to a range.",
            "A real board needs --debug-ram, and stops only when the value changes.",
            "`break list` and `break delete` cover watchpoints too."
        })
@Examples("bdm --pod sim exec 'load test.elf; watch sci_sent; continue'")
public final class WatchCommand implements Command {
    record Watched(int number, long address, long length, String access) {}

    @Option(names = "--on", paramLabel = "ACCESS", description = "write (the default), read or any.")
    private Simulation.Access access = Simulation.Access.WRITE;

    @Parameters(index = "0", paramLabel = "ADDR", description = "The first byte.")
    private String start = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "LENGTH", description = "Default: a symbol's size, or 1.")
    private @Nullable String length;

    public int run(Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output) {
        long address = expressions.address(start);
        long bytes = length != null
                ? expressions.address(length)
                : Math.max(1, symbols.get().named(start).map(Symbol::size).orElse(1L));
        Watch watch = debugging.control().breakpoints().watch(address, bytes, access);
        output.result(watched(watch), describe(watch));
        return 0;
    }

    static Watched watched(Watch watch) {
        Simulation.Watchpoint range = watch.range();
        return new Watched(
                watch.number(),
                range.address(),
                range.length(),
                range.access().name().toLowerCase(Locale.ROOT));
    }

    static String describe(Watch watch) {
        String accesses = switch (watch.range().access()) {
            case READ -> "reads of ";
            case WRITE -> "writes to ";
            case ANY -> "reads and writes of ";
        };
        return "watchpoint " + watch.number() + " on " + accesses
                + Hex.range(watch.range().address(), watch.range().length());
    }
}
