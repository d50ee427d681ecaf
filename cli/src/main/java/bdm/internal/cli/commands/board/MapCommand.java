package bdm.internal.cli.commands.board;

import bdm.internal.board.Board;
import bdm.internal.chip.SimReader;
import bdm.internal.chip.SimState;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.session.Progress;
import bdm.internal.session.TargetMemory;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        description = {
            "Show a 6833x's present memory map, clock and watchdog.",
            "To see what a board's firmware sets up, let it run first."
        })
@Examples("bdm exec 'reset --no-setup; go; sleep 1s; halt; map'")
public final class MapCommand implements Command {
    @Option(names = "--toml", description = "Print the start of a board file whose set-up makes this map.")
    private boolean toml;

    public int run(TargetAccess target, Output output) {
        Board board = target.board();
        SimReader.requireSim(board);
        TargetMemory memory = target.session().memory();
        SimState state = SimReader.read(board, (address, length) -> memory.readChecked(address, length, Progress.NONE));
        if (toml) {
            BoardFileText.print(output, DraftBoardFile.of(board.chip(), state));
        } else {
            output.result(MapView.of(state), MapText.of(state));
        }
        if (board.chip().isUnknown()) {
            output.note(
                    "note: the chip is not known, so its own RAM is not shown, and times hold only if the clock input is "
                            + BoardWords.frequency(board.clock().inputHz()) + "; a board file can name both");
        }
        return 0;
    }
}
