package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.CodeListing;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.control.Stop;
import java.time.Duration;
import java.util.Optional;
import picocli.CommandLine;

@CommandLine.Command(description = "Say whether the target is running, or where and why it is halted.")
@Examples("bdm --attach status")
public final class StatusCommand implements Command {

    public int run(TargetAccess target, Debugging debugging, KnownSymbols symbols, Output output) {

        if (target.session().isHaltedOnlyToAttach()) {
            long pc = target.session().entry().orElseThrow().pc();
            RunningState.print(
                    output,
                    pc,
                    "running; it was at " + CodeListing.place(pc, symbols.get())
                            + " on attaching, and goes on from there");
            return 0;
        }
        Optional<Stop> stop = debugging.await(Duration.ZERO);
        if (stop.isPresent()) {
            debugging.report(stop.get());
        } else if (target.session().isBdmDisabled()) {
            debugging.report(new Stop.UnaskedReset(Optional.empty(), false));
        } else {
            RunningState.print(output, null, "running");
        }
        return 0;
    }
}
