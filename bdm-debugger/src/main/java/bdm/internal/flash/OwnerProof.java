package bdm.internal.flash;

import bdm.error.FlashException;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.plan.JobPlanner;
import java.util.List;

/** Tells whether the flash, as a planner has surveyed it, proves a backup to be this board's. */
record OwnerProof(JobPlanner planner, List<Saved> unfinished) {
    /** A job that went on from the backup's, or an interrupted restore of it, may be the one that the flash matches. */
    boolean holdsFor(Backup backup) {
        return isProof(verdictOn(backup))
                || unfinished.stream()
                        .anyMatch(later ->
                                isProof(planner.withMark(later, planner.ownership(later.backup(), later::wasErasing)))
                                        && BackupOwnership.couldFollow(backup, later.backup()));
    }

    void require(Backup backup) {
        if (holdsFor(backup)) {
            return;
        }
        String reason = verdictOn(backup) instanceof BackupOwnership.Foreign foreign
                ? foreign.reason()
                : "a sector holds neither the old nor the new contents";
        throw new FlashException("the backup may be another board's, or the flash has changed since: " + reason
                + ". Nothing was changed; --force restores it all the same");
    }

    private BackupOwnership verdictOn(Backup backup) {
        BackupOwnership byContents = planner.ownership(backup, sector -> false);
        return unfinished.stream()
                .filter(job -> job.isFileOf(backup))
                .findFirst()
                .map(job -> planner.withMark(job, byContents))
                .orElse(byContents);
    }

    private static boolean isProof(BackupOwnership verdict) {
        return verdict instanceof BackupOwnership.Intact || verdict instanceof BackupOwnership.Damaged;
    }
}
