package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.Breakpoints;
import bdm.internal.control.RunControl;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Let the target run, without waiting for it to stop.")
@Examples("bdm exec 'load test.elf; go; sleep 1s; halt'")
public final class GoCommand implements Command {
    @Parameters(arity = "0..*", paramLabel = "ADDR", description = "Where to run from. Default: pc.")
    private List<String> words = new ArrayList<>();

    public int run(Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output) {
        if (words.isEmpty()) {
            debugging.control().resume();
            RunningState.print(output, null, "running");
        } else {
            long address = expressions.address(String.join(" ", words));
            Breakpoints.requireInstructionAddress(address);
            RunControl control = debugging.control();
            control.resumeAt(address);
            RunningState.print(output, address, "running from " + CodeListing.place(address, symbols.get()));
        }
        debugging.started();
        return 0;
    }
}
