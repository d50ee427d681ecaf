package bdm.internal.cli.commands.board;

import bdm.internal.board.Boards;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.console.Questions;
import bdm.internal.connect.Connection;
import bdm.internal.discovery.probe.BoardProbe;
import bdm.internal.discovery.probe.ProbedBoardFile;
import bdm.internal.session.Cancellation;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        description = {
            "Work out an unknown 6833x board, and write its board file.",
            "It resets the target, dumps the boot memory, and boots that dump in the simulator to learn the chip selects."
                    + " The firmware never runs on the board, unless a watchdog outside the chip resets it: disable that"
                    + " first. What cannot be found out is a comment in the file."
        })
@Examples({"bdm probe -o board.toml", "bdm probe --write-tests -o board.toml"})
public final class ProbeCommand implements Command {
    private static final int LARGEST_BOARD_FILE = 256 << 10;
    private static final String WRITE_TESTS =
            "Write tests tell RAM from ROM, and find the flash's part and write select."
                    + " They put back what they change in memories, but pulse selects that the firmware leaves unused, so"
                    + " disconnect whatever the board could move or switch.";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            required = true,
            description = "The board file to write. A different file of that name is kept as FILE.bak.")
    private String name = "";

    @Option(names = "--write-tests", description = "Write to the board without asking. " + WRITE_TESTS)
    private boolean writeTests;

    @Option(
            names = {"-y", "--yes"},
            description = "Go on with a pod that cannot connect without running the board's firmware, and ask nothing."
                    + " This does not allow write tests.")
    private boolean yes;

    private record Probed(String file, BoardView board, List<String> unknown) {}

    public int run(TargetAccess target, Output output, Questions questions, Cancellation cancellation) {
        AtomicFile file = AtomicFile.open(InputFile.path(name));
        Optional<byte[]> earlier = file.contentsToLose(LARGEST_BOARD_FILE);
        Connection connection = target.connection();
        target.closeSession();
        BoardProbe probe = BoardProbe.read(
                connection.port(),
                connection.simulation().orElse(null),
                target.sessionOptions(),
                yes,
                Connection::toStandIn,
                output.progress());
        try {
            if (writeTests || (!yes && questions.canAsk() && agrees(output, questions, cancellation))) {
                probe.testWrites();
            }
        } finally {
            // What was learnt before a failure is worth keeping.
            byte[] text = probe.boardFile().text().getBytes(StandardCharsets.UTF_8);
            earlier.filter(old -> !Arrays.equals(old, text)).ifPresent(old -> keep(old, output));
            file.write(text);
        }
        ProbedBoardFile probed = probe.boardFile();
        BoardView view = BoardView.of(Boards.parse(name, probed.text()));
        output.result(new Probed(name, view, probed.unknown()), view.text());
        probed.unknown().forEach(text -> output.note(BoardWords.wrap("note: " + text)));
        output.note("wrote " + name);
        return 0;
    }

    private static boolean agrees(Output output, Questions questions, Cancellation cancellation) {
        output.note(BoardWords.wrap("Nothing has been written to the board. " + WRITE_TESTS));
        return questions.confirm("Run the write tests?", cancellation::check);
    }

    private void keep(byte[] earlier, Output output) {
        Path copy = InputFile.path(name + ".bak");
        for (int number = 2; Files.exists(copy); number++) {
            copy = InputFile.path(name + ".bak" + number);
        }
        AtomicFile.write(copy, earlier);
        output.note("the earlier " + name + " differs, and is kept as " + copy);
    }
}
