package bdm.internal.flash.plan;

import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.backup.BackupStore.Stage;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import java.util.Optional;

/** Holds a flash against an unfinished job's mark. A state that the job passes through may not be the one that it left. */
record MarkEvidence(FlashSurvey survey) {
    /** Returns the verdict if the mark shows this to be another board. */
    Optional<BackupOwnership> against(Saved job) {
        if (job.hasLookalike() && survey.holdsResultOf(job.backup())) {
            return Optional.of(new BackupOwnership.Foreign(
                    "a later job has put the same contents on a board that may be another"));
        }
        return contradictedBy(job)
                .map(sector -> new BackupOwnership.Foreign("the sector " + sector + " is not as that job left it"));
    }

    /** Tells whether the flash is past the erase that the mark tells of. A crash of the computer may cost the last notes. */
    boolean mayLagBehind(Saved job) {
        Optional<Sector> erasing = job.sectorAt(Stage.ERASING);
        return erasing.isPresent()
                && job.backup().changes().stream()
                        .takeWhile(change -> survey.holds(change.sector(), change.after()))
                        .anyMatch(change -> change.sector().equals(erasing.get()));
    }

    /** Returns a sector that holds what it could hold only before or after the moment that the mark tells of. */
    private Optional<Sector> contradictedBy(Saved job) {
        for (Stage stage : Stage.values()) {
            Optional<Sector> inHand = job.sectorAt(stage);
            if (inHand.isPresent()) {
                return contradicting(job.backup(), inHand.get(), stage);
            }
        }
        return Optional.empty();
    }

    private Optional<Sector> contradicting(Backup backup, Sector inHand, Stage stage) {
        for (SectorChange change : backup.changes()) {
            if (change.sector().equals(inHand)) {
                return Optional.of(inHand).filter(sector -> change.erases() && isOutOfStep(change, stage, backup));
            }
            if (wasNeverErased(change)) {
                return Optional.of(change.sector());
            }
        }
        return Optional.empty();
    }

    private boolean isOutOfStep(SectorChange change, Stage stage, Backup backup) {
        boolean done = survey.holds(change.sector(), change.after());
        boolean blank = survey.isBlank(change.sector());
        // A page's erase also writes it.
        boolean erasesApart =
                backup.banks().stream().noneMatch(bank -> bank.family().writesInPlace());
        return switch (stage) {
            case ERASING -> erasesApart && done && !blank && !survey.holds(change.sector(), change.before());
            case STARTING -> wasNeverErased(change);
            case PROGRAMMING -> wasNeverErased(change) || (blank && !done);
        };
    }

    private boolean wasNeverErased(SectorChange change) {
        return change.erases()
                && survey.holds(change.sector(), change.before())
                && SectorChange.raisesBits(change.before(), change.after());
    }
}
