package bdm.internal.flash.plan;

import bdm.error.FlashException;
import bdm.internal.ecu.ChecksumState;
import bdm.internal.ecu.EcuFamily;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.BackupOwnership.Damaged;
import bdm.internal.flash.backup.BackupOwnership.Foreign;
import bdm.internal.flash.backup.BackupOwnership.Unsure;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.session.Progress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Decides which unfinished job, if any, was on the board at hand, and refuses where a wrong guess would cost bytes. */
final class ResumptionJudge {
    private record Claim(Saved job, BackupOwnership verdict) {
        Optional<SectorChange> damaged() {
            if (verdict instanceof Damaged damaged) {
                return Optional.of(damaged.change());
            }
            return verdict instanceof Unsure unsure ? Optional.of(unsure.change()) : Optional.empty();
        }

        /** Returns the changes whose sectors may have lost bytes, on a board that may or may not be this one. */
        List<SectorChange> inDoubt() {
            if (verdict instanceof Unsure unsure) {
                return List.of(unsure.change());
            }
            return verdict instanceof Foreign && job.hadMismatch()
                    ? job.backup().changes()
                    : List.of();
        }
    }

    private final FlashSurvey survey;
    private final Image image;
    private final Optional<Backup> restored;

    /** {@code restored} is the backup that the image comes from, if any. */
    ResumptionJudge(FlashSurvey survey, Image image, Optional<Backup> restored) {
        this.survey = survey;
        this.image = image;
        this.restored = restored;
    }

    Resumption choose(List<Saved> newestFirst, Function<Saved, BackupOwnership> ownership) {
        List<Claim> claims = newestFirst.stream()
                .map(job -> new Claim(job, settled(ownership.apply(job))))
                .toList();
        Optional<Claim> chosen = claims.stream().filter(this::isChosen).findFirst();
        if (chosen.isPresent()) {
            return takeOver(chosen.get(), false);
        }
        Optional<Claim> ours = claims.stream().filter(this::isOurs).findFirst();
        if (ours.isPresent()) {
            claims.forEach(other -> requireNoRival(ours.get(), other));
            return takeOver(ours.get(), !ours.get().inDoubt().isEmpty());
        }
        Map<Path, String> warnings = new LinkedHashMap<>();
        claims.forEach(claim -> warnings.put(claim.job.file(), leaveAlone(claim)));
        // If it is that board after all, its cells may be marginal.
        Optional<SectorChange> erased = claims.stream()
                .flatMap(claim -> claim.damaged().stream())
                .filter(this::brings)
                .findFirst();
        return new Resumption(Optional.empty(), erased, false, false, warnings);
    }

    private Resumption takeOver(Claim claim, boolean doubted) {
        boolean complete = claim.damaged().isEmpty() && survey.holdsResultOf(claim.job.backup());
        return new Resumption(Optional.of(claim.job), claim.damaged(), doubted, complete, Map.of());
    }

    /** A flash of one sector has no others to tell boards apart by. */
    private BackupOwnership settled(BackupOwnership verdict) {
        if (survey.crcs().size() > 1) {
            return verdict;
        }
        // New chips look like erased ones.
        if (verdict instanceof Damaged damaged
                && survey.isBlank(damaged.change().sector())
                && needsBackupUnasked(damaged.change())) {
            return new Unsure(damaged.change());
        }
        return verdict instanceof Unsure unsure
                ? wholeSoftware(unsure.change().sector()).orElse(verdict)
                : verdict;
    }

    /** Tells whether a command that is not the interrupted one would get data from its backup. */
    private boolean needsBackupUnasked(SectorChange change) {
        Sector sector = change.sector();
        byte[] repaired = SectorPlanner.overlay(sector, image, change.after());
        boolean sameCommand = !image.isEmpty() && Arrays.equals(repaired, change.after());
        return !sameCommand && !Arrays.equals(repaired, SectorPlanner.overlay(sector, image, sector.blank()));
    }

    /** No interruption leaves other software whole. */
    private Optional<BackupOwnership> wholeSoftware(Sector flash) {
        return EcuFamily.identifyAny(survey.contents(flash, Progress.NONE))
                .filter(found -> found.checksum() == ChecksumState.OK)
                .map(found -> new Foreign("the flash holds all of " + found.describe()));
    }

    private boolean isChosen(Claim claim) {
        return restored.isPresent() && claim.job.isFileOf(restored.get());
    }

    /** Doubt is let pass if the image brings the same bytes as the backup would, and other data speaks for the board. */
    private boolean isOurs(Claim claim) {
        List<SectorChange> doubtful = claim.inDoubt();
        return doubtful.isEmpty()
                ? !(claim.verdict instanceof Foreign)
                : doubtful.stream().allMatch(this::brings)
                        && (claim.job.failedWith(survey.fingerprint()) || hasWitness(claim.job.backup()));
    }

    private boolean hasWitness(Backup backup) {
        Map<Sector, Integer> written = backup.changes().stream()
                .collect(Collectors.toMap(SectorChange::sector, change -> Sector.crc(change.after()), (a, b) -> b));
        return survey.crcs().entrySet().stream()
                .filter(found -> found.getValue().equals(backup.crcs().get(found.getKey()))
                        || found.getValue().equals(written.get(found.getKey())))
                .anyMatch(found -> !survey.isBlank(found.getKey()));
    }

    /** Two boards that were cut short may differ only in what both have lost. */
    private void requireNoRival(Claim ours, Claim other) {
        if (!(ours.verdict instanceof Damaged one)
                || !(other.verdict instanceof Damaged two)
                || ours.job.original().equals(other.job.original())) {
            return;
        }
        Sector sector = one.change().sector();
        if (sector.equals(two.change().sector())
                && !Arrays.equals(
                        SectorPlanner.overlay(sector, image, one.change().after()),
                        SectorPlanner.overlay(sector, image, two.change().after()))) {
            throw new FlashException(
                    sector.address(),
                    "two unfinished jobs were at work on the sector " + sector + ", and what that holds now fits both."
                            + " Nothing was changed. Run `bdm restore --force " + other.job.file()
                            + "` if this is the board of the earlier one, or `bdm restore --force " + ours.job.file()
                            + "` if of the later, and then this command again");
        }
    }

    private boolean brings(SectorChange change) {
        Sector sector = change.sector();
        return image.slice(sector.address(), sector.size())
                .segments()
                .equals(List.of(new Segment(sector.address(), change.after())));
    }

    /** Returns the warning, unless the job would keep bytes that may be damage. */
    private String leaveAlone(Claim claim) {
        Saved job = claim.job;
        for (SectorChange change : claim.inDoubt()) {
            Sector sector = change.sector();
            if (image.slice(sector.address(), sector.size()).size() < sector.size()) {
                throw new FlashException(
                        sector.address(),
                        "an unfinished job was at work on the sector " + sector
                                + ", and what that holds now does not prove"
                                + " that this is the same board. Nothing was changed. If it is, run `bdm restore --force "
                                + job.file() + "` and then this command again. If it is not, finish the other board"
                                + " first, or delete " + job.mark());
            }
        }
        String reason = claim.verdict instanceof Foreign foreign ? foreign.reason() : "it may be another board's";
        return "not using the backup of an interrupted job, " + job.file() + ": " + reason
                + ". To give that job up, delete " + job.mark();
    }
}
