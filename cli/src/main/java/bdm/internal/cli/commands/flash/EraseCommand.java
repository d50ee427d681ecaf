package bdm.internal.cli.commands.flash;

import bdm.internal.board.Board;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.expression.MemoryArguments;
import bdm.internal.cli.kit.flash.CautionOptions;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.PaddedNumbers;
import bdm.internal.flash.job.FlashOrder;
import bdm.internal.memory.Placement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Erase all of the flash, or a range of it.",
            "A backup is saved first. Bytes outside the range are kept, also within a sector."
        })
@Examples("bdm --board trionic7 erase 0x70000 32K")
public final class EraseCommand implements Command {
    @Parameters(index = "0", arity = "0..1", paramLabel = "ADDR|REGION", description = "Where to start, or a region.")
    private String where = Board.FLASH_REGION;

    @Parameters(index = "1", arity = "0..1", paramLabel = "LENGTH", description = "After ADDR: how many bytes.")
    private @Nullable String length;

    @Mixin
    private CautionOptions options;

    @Mixin
    private DryRunOption dryRun;

    public int run(TargetAccess target, MemoryArguments arguments, FlashJobs jobs) {
        Placement.requireFlash(target.board());
        List<Concern> spelling = new ArrayList<>(PaddedNumbers.inAddress(where));
        if (length != null) {
            spelling.addAll(PaddedNumbers.inQuantity("length", length));
        }
        options.caution().enforce(spelling);
        FlashOrder order = FlashOrder.erase(target.board(), arguments.ranges(where, length));
        jobs.run(order.with(spelling), options, dryRun.given);
        return 0;
    }
}
