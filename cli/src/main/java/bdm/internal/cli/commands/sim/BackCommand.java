package bdm.internal.cli.commands.sim;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.cli.kit.expression.Expressions;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "On the simulator, undo one instruction, or N.",
            "Going forwards again replays what happened, until a write or a reset starts a new history."
        })
@Examples("bdm --pod sim exec 'load test.elf; break crc16; continue; back 5'")
public final class BackCommand implements Command {
    @Parameters(arity = "0..*", paramLabel = "N", description = "How many. Default: 1.")
    private List<String> words = new ArrayList<>();

    public int run(TargetAccess target, Debugging debugging, Expressions expressions) {
        RewindCommand.requireSimulator(target);
        String text = words.isEmpty() ? "1" : String.join(" ", words);
        int count = expressions.value(text);
        if (count < 1) {
            throw new InputException(
                    "the number of instructions must be from 1 to " + Integer.MAX_VALUE + ", not " + text);
        }
        return debugging.reportBack(count);
    }
}
