package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.control.Breakpoints;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Start a subroutine, without waiting for it.",
            "When it returns, the program goes on from where it was. To stop there, type `break pc` first."
        })
@Examples("bdm exec 'load test.elf; break pc; call main; wait'")
public final class CallCommand implements Command {
    @Parameters(arity = "1..*", paramLabel = "ADDR", description = "The subroutine.")
    private List<String> words = new ArrayList<>();

    public int run(Debugging debugging, Expressions expressions, KnownSymbols symbols, Output output) {
        long address = expressions.address(String.join(" ", words));
        Breakpoints.requireInstructionAddress(address);
        debugging.control().call(address);
        debugging.started();
        RunningState.print(output, address, "running from " + CodeListing.place(address, symbols.get()));
        return 0;
    }
}
