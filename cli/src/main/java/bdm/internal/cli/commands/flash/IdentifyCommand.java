package bdm.internal.cli.commands.flash;

import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.flash.BankReport;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.doubt.PartChecks;
import bdm.internal.memory.Placement;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine;

@CommandLine.Command(description = "Show the flash chips that are fitted, and their sectors.")
@Examples("bdm --board trionic5.5 identify")
public final class IdentifyCommand implements Command {
    private record Identified(List<BankReport> banks) {}

    public int run(TargetAccess target, FlashJobs jobs, Output output) {
        Placement.requireFlash(target.board());
        try (Flasher flasher = jobs.open()) {
            if (flasher.banks().isEmpty()) {
                flasher.requireAllBanks();
            }
            List<BankReport> banks =
                    flasher.banks().stream().map(BankReport::of).toList();
            output.result(
                    new Identified(banks), banks.stream().map(BankReport::text).collect(Collectors.joining("\n")));
            flasher.banks().stream()
                    .flatMap(bank -> PartChecks.unlisted(bank).stream())
                    .forEach(doubt -> output.warn(doubt.cause()));
            flasher.requireAllBanks();
        }
        return 0;
    }
}
