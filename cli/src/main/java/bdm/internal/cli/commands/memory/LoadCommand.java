package bdm.internal.cli.commands.memory;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Write an image to RAM and read it back.",
            "It sets PC to the file's entry point, and reads its symbols, if it has those. If the file begins"
                    + " with a vector table, that sets the stack pointer."
        })
@Examples({"bdm exec 'load test.elf; continue'", "bdm load tables.bin@0x4000"})
public final class LoadCommand implements Command {
    private record Loaded(
            String file,
            long start,
            long end,
            long bytes,
            @Nullable Long entry) {}

    @Parameters(
            paramLabel = "FILE[@ADDR]",
            description = "Raw, S-record, Intel HEX, ELF, COFF or a.out. A raw file needs @ADDR.")
    private String argument = "";

    public int run(TargetAccess target, MemoryArguments arguments, KnownSymbols symbols, Output output) {
        ImageFile.addressIn(argument).ifPresent(arguments::checkAddress);
        ImageFile file = arguments.image(argument);
        Image image = ImageTransfer.loadProgram(target, file, output.progress());
        symbols.add(file);
        Long entry = image.entry().isPresent() ? image.entry().getAsLong() : null;
        output.result(
                new Loaded(file.name(), image.start(), image.end(), image.size(), entry),
                "loaded " + Numbers.formatSize(image.size()) + " to "
                        + Hex.range(image.start(), image.end() - image.start())
                        + (entry == null ? "" : ", pc = " + Hex.address(entry)));
        return 0;
    }
}
