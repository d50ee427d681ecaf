package bdm.internal.cli.commands.flash;

import bdm.internal.board.Board;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.kit.flash.CautionOptions;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.cli.kit.flash.LaneOptions;
import bdm.internal.flash.doubt.Caution;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.PaddedNumbers;
import bdm.internal.flash.job.FlashOrder;
import bdm.internal.image.ImageFile;
import bdm.internal.image.NotFirmware;
import bdm.internal.memory.Placement;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Program an image into flash and verify it.",
            "It backs up and changes only the sectors that differ, and keeps the bytes outside the image. If it"
                    + " is interrupted, run it again. It refuses a byte-swapped file or another board's. If it has a"
                    + " doubt, such as a bad ECU checksum, it asks at a terminal, and elsewhere only warns."
        })
@Examples({"bdm --board trionic7 flash firmware.bin", "bdm --board trionic7 flash --dry-run tables.bin@0x70000"})
public final class FlashCommand implements Command {
    @Parameters(
            arity = "0..1",
            paramLabel = "FILE[@ADDR]",
            description = "Raw, S-record, Intel HEX, ELF, COFF or a.out. A raw file with no address goes to the"
                    + " start of the flash.")
    private @Nullable String argument;

    @Mixin
    private LaneOptions lanes;

    @Mixin
    private CautionOptions options;

    @Mixin
    private DryRunOption dryRun;

    public int run(TargetAccess target, FlashJobs jobs, Expressions expressions, Output output, KnownSymbols symbols) {
        List<String> addresses = lanes.addresses(argument);
        List<Concern> spelling = addresses.stream()
                .flatMap(address -> PaddedNumbers.inAddress(address).stream())
                .distinct()
                .toList();
        options.caution().enforce(spelling);
        boolean forced = options.caution() == Caution.FORCED;
        ImageFile read = lanes.read(argument, name -> {
            ImageFile one = ImageFile.read(name, expressions::address, forced);
            one.remarks().forEach(output::warn);
            return one;
        });
        ImageFile file = forced ? whateverItIs(read, target.board(), output) : read;
        FlashOrder order =
                FlashOrder.program(target.board(), file).readFrom(file).with(spelling);
        for (String address : addresses) {
            order = order.meantFor(target.board().region(address));
        }
        jobs.run(lanes.advise(order), options, dryRun.given);
        if (!dryRun.given) {
            symbols.add(file);
        }
        return 0;
    }

    private static ImageFile whateverItIs(ImageFile file, Board board, Output output) {
        Optional<String> other = file.placed()
                ? Optional.empty()
                : NotFirmware.describe(file.image().segments().get(0).data());
        other.ifPresent(what -> output.warn(file.name() + " is " + what));
        Placement.requireFlash(board);
        return other.isPresent() ? file.movedTo(board.flash().get(0).address()) : file;
    }
}
