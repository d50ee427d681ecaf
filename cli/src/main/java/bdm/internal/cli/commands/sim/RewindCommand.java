package bdm.internal.cli.commands.sim;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.Debugging;
import picocli.CommandLine;

@CommandLine.Command(
        description = {
            "On the simulator, run backwards to the last breakpoint or watchpoint hit.",
            "At a watchpoint, the next instruction is the one that made the access."
                    + " With no hit, it stops at the start of the history."
        })
@Examples("bdm --pod sim exec 'load test.elf; continue; watch sci_sent; rewind'")
public final class RewindCommand implements Command {
    public int run(TargetAccess target, Debugging debugging) {
        requireSimulator(target);
        return debugging.report(debugging.control().back(Long.MAX_VALUE, true));
    }

    /** Refuses before connecting, which would reset a real board for nothing. */
    static void requireSimulator(TargetAccess target) {
        if (!target.isSimulated()) {
            throw new InputException("only the simulator can go backwards: use --pod sim");
        }
    }
}
