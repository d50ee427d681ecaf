package bdm.internal.cli.commands.board;

import bdm.internal.board.Board;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.discovery.Detection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        description = {
            "Print the name of the built-in board that is connected.",
            "It resets the target and reads its flash. It does not change the flash or run the firmware. The"
                    + " status is 1 if no board fits, or several do. `--board auto` does this before any other command."
        })
@Examples("bdm detect")
public final class DetectCommand implements Command {
    @Option(
            names = {"-y", "--yes"},
            description = "Go on with a pod that cannot connect without running the board's firmware.")
    private boolean yes;

    private record Detected(@Nullable String board, List<String> candidates, String found) {}

    public int run(TargetAccess target, Output output) {
        Detection detection = target.detect(yes);
        String name = detection.board().map(Board::name).orElse(null);
        List<String> candidates =
                detection.candidates().stream().map(Board::name).toList();
        output.result(new Detected(name, candidates, detection.seen()), name == null ? "" : name);
        if (detection.require().keepAlive().isPresent()) {
            output.note("note: this board's second watchdog starts its firmware when bdm ends");
        }
        detection.remarks().forEach(remark -> output.note("note: " + remark));
        return 0;
    }
}
