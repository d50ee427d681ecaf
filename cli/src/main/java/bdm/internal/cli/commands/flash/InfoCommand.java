package bdm.internal.cli.commands.flash;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.ecu.ChecksumState;
import bdm.internal.firmware.FirmwareInfo;
import bdm.internal.firmware.FirmwareInspector;
import bdm.internal.session.Cancellation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Tell what software an image file or the board holds.",
            "It shows the board, the software version, the part number and whether the checksums are right. The"
                    + " status is 1 if one is wrong. Files need no pod."
        })
@Examples({"bdm info firmware.bin", "bdm --board trionic7 info"})
public final class InfoCommand implements Command {
    private record Described(
            @Nullable String file,
            @Nullable String board,
            @Nullable String software,
            @Nullable String part,
            String checksum) {}

    @Parameters(arity = "0..*", paramLabel = "FILE", description = "Default: the connected board's flash.")
    private List<String> files = new ArrayList<>();

    public int run(TargetAccess target, MemoryArguments images, Cancellation cancellation, Output output) {
        FirmwareInspector inspector = new FirmwareInspector(files.isEmpty() ? target.board() : target.boardSoFar());
        if (files.isEmpty()) {
            inspector.requireFlash();
            return print(output, null, inspector.inspect(target.session(), output.progress()));
        }
        int worst = 0;
        for (String file : files) {
            cancellation.check();
            try {
                worst = Math.max(worst, print(output, file, inspector.inspect(images.image(file))));
            } catch (InputException unreadable) {
                worst = Math.max(worst, output.report(unreadable, ""));
            }
        }
        return worst;
    }

    private int print(Output output, @Nullable String file, FirmwareInfo info) {
        String place = file == null ? "" : file + ": ";
        output.result(
                new Described(
                        file,
                        info.board().orElse(null),
                        info.software().orElse(null),
                        info.part().orElse(null),
                        info.checksum().label()),
                place
                        + info.board().orElse("unknown board")
                        + info.software().map(name -> ", software " + name).orElse("")
                        + info.part().map(number -> ", part " + number).orElse("")
                        + ", checksum " + info.checksum().label());
        info.remarks().forEach(remark -> output.warn(place + remark));
        return info.checksum() == ChecksumState.BAD ? 1 : 0;
    }
}
