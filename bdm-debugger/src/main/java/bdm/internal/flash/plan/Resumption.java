package bdm.internal.flash.plan;

import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.part.SectorChange;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * What a new job takes over from the unfinished ones.
 *
 * @param job the one that it finishes
 * @param damaged the change whose sector has to be erased and written again
 * @param doubted whether that job may have been on another board
 * @param complete whether the flash holds all that that job was to write
 * @param passedOver a warning for the backup of each job that is left for its own board
 */
record Resumption(
        Optional<Saved> job,
        Optional<SectorChange> damaged,
        boolean doubted,
        boolean complete,
        Map<Path, String> passedOver) {}
