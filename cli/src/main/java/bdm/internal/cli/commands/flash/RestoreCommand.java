package bdm.internal.cli.commands.flash;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.flash.FlashJobs;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupFile;
import bdm.internal.flash.job.LatestBackup;
import bdm.internal.memory.Placement;
import bdm.internal.text.InputFile;
import java.nio.file.Files;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Put a backup back into flash.",
            "The rest of the flash must show that the backup is this board's. What it replaces is backed up in turn."
        })
@Examples("bdm --board trionic7 restore latest")
public final class RestoreCommand implements Command {
    private static final String LATEST = "latest";

    @Parameters(
            paramLabel = "BACKUP",
            description = "The file that flash or erase named, or latest for this board's newest.")
    private String file = "";

    @Option(names = "--force", description = "Restore it without proof that it is this board's.")
    private boolean force;

    @Mixin
    private DryRunOption dryRun;

    public int run(TargetAccess target, FlashJobs jobs, Output output) {
        // A file of that name wins, as it always has.
        if (file.equalsIgnoreCase(LATEST) && !Files.isRegularFile(InputFile.path(file))) {
            restoreLatest(target, jobs, output);
        } else {
            restoreFile(target, jobs, output);
        }
        return 0;
    }

    private void restoreLatest(TargetAccess target, FlashJobs jobs, Output output) {
        Placement.requireFlash(target.board());
        LatestBackup latest = new LatestBackup(jobs.store(), target.board().name(), output::warn);
        jobs.restore(dryRun.given, flasher -> {
            LatestBackup.Undoing undoing = latest.plan(flasher, force);
            output.note("restoring " + undoing.file());
            return undoing.plan();
        });
    }

    private void restoreFile(TargetAccess target, FlashJobs jobs, Output output) {
        Backup backup = BackupFile.read(InputFile.path(file));
        if (!force && !backup.board().equals(target.board().name())) {
            throw new InputException(file + " was made on board " + backup.board() + ", not on "
                    + target.board().name() + "; give --board, or --force");
        }
        Placement.requireFlash(target.board());
        backup.continues()
                .ifPresent(first -> output.warn(
                        file + " was made after an interruption; the flash from before that is in " + first));
        jobs.restore(dryRun.given, flasher -> flasher.planRestore(backup, force));
    }
}
