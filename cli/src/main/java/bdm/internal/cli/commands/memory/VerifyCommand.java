package bdm.internal.cli.commands.memory;

import bdm.error.CheckFailedException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.cli.kit.flash.LaneOptions;
import bdm.internal.flash.driver.WriteGate;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.memory.Placement;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Compare an image with memory; the status is 1 if they differ.")
@Examples("bdm --board trionic7 verify firmware.bin")
public final class VerifyCommand implements Command {
    private record Verified(String file, boolean equal, long bytes, ImageTransfer.@Nullable Difference difference) {}

    @Parameters(
            arity = "0..1",
            paramLabel = "FILE[@ADDR]",
            description = "Raw, S-record, Intel HEX, ELF, COFF or a.out. A raw file with no address is compared"
                    + " with the flash.")
    private @Nullable String argument;

    @Mixin
    private LaneOptions lanes;

    public int run(TargetAccess target, MemoryArguments arguments, Output output) {
        ImageFile file = lanes.read(arguments, argument);
        Image image = ImageTransfer.locate(target, file);
        Supplier<Optional<ImageTransfer.Difference>> comparing =
                () -> ImageTransfer.compare(target.session().memory(), image, output.progress());
        ImageTransfer.Difference difference = (Placement.touchesFlash(target.board(), image)
                        ? WriteGate.closedDuring(target.session(), comparing)
                        : comparing.get())
                .orElse(null);
        Verified verified = new Verified(file.name(), difference == null, image.size(), difference);
        if (difference != null) {
            output.result(verified, "");
            throw new CheckFailedException(file.name() + " differs from memory: " + difference.describe());
        }
        output.result(
                verified,
                "verified " + Numbers.formatSize(image.size()) + " at "
                        + Hex.range(image.start(), image.end() - image.start()));
        return 0;
    }
}
