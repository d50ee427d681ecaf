package bdm.internal.cli.commands.sim;

import bdm.internal.capture.SnapshotTaker;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.Debugging;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.Session;
import bdm.internal.snapshot.Snapshot;
import bdm.internal.snapshot.SnapshotFile;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        description = {
            "Save a halted target to a file, to examine it on the simulator.",
            "The file holds the registers, the memories and the board file; open it with --sim-snapshot. A real"
                    + " board is neither reset nor changed. What cannot be captured is listed on stderr."
        })
@Examples("bdm --board trionic7 --attach snapshot -o crash.zip")
public final class SnapshotCommand implements Command {
    private record Saved(String file, String board, long pc, long bytes, List<String> omitted) {}

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "FILE",
            description = "The zip file to write.")
    private String file = "";

    public int run(TargetAccess target, Debugging debugging, Output output) {
        AtomicFile destination = AtomicFile.open(InputFile.path(file));
        String boardFile = target.boardFile();
        Session session = target.sessionAsFound();
        Snapshot snapshot =
                SnapshotTaker.take(session, boardFile, debugging.control().crashFrame(), output.progress());
        destination.write(SnapshotFile.encode(snapshot));
        snapshot.omitted().forEach(what -> output.note("not captured: " + what));
        long pc = session.registers().address(Register.PC);
        output.result(
                new Saved(file, snapshot.board().name(), pc, snapshot.memoryBytes(), snapshot.omitted()),
                "saved " + snapshot.board().name() + " at " + Hex.address(pc) + ", with "
                        + Numbers.formatSize(snapshot.memoryBytes()) + " of memory, to " + file);
        return 0;
    }
}
