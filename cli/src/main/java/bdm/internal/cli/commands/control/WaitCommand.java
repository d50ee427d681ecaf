package bdm.internal.cli.commands.control;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.control.Stop;
import bdm.internal.text.Numbers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Wait until the target stops, and say why.",
            "The program's output appears meanwhile. The status is 124 if the time runs out, and 4 if something"
                    + " else resets the target."
        })
@Examples("bdm exec 'load test.elf; go; wait 2s'")
public final class WaitCommand implements Command {
    @Parameters(arity = "0..1", paramLabel = "TIME", description = "Such as 500ms or 2s. Default: no limit.")
    private @Nullable String time;

    public int run(TargetAccess target, Debugging debugging) {
        Duration limit = time == null ? null : Numbers.time(time);

        if (target.session().isHaltedOnlyToAttach()) {
            debugging.control().resume();
        }
        Stop stop = debugging.await(limit).orElseThrow(() -> debugging.stillRunning(time));
        return debugging.report(stop);
    }
}
