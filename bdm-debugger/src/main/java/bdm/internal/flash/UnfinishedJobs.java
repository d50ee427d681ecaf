package bdm.internal.flash;

import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.backup.BackupStore.Stage;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.plan.FlashSurvey;
import bdm.internal.flash.plan.JobPlanner;
import bdm.internal.session.Progress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the unfinished jobs on boards of one name say about a bank. Any of them may have been on another board. */
record UnfinishedJobs(List<Saved> jobs, FlashBank bank) {
    /** Returns the family that they found, and of several one that may be left waiting for data. */
    Optional<FlashFamily> family() {
        return jobs.stream()
                .flatMap(job -> chipsIn(job.backup()).stream())
                .map(Backup.Bank::family)
                .min(Comparator.comparing(FlashFamily::writesInPlace));
    }

    /** An unfinished job is known by its sectors, so it goes on as it began, whichever pod is used now. */
    Optional<Boolean> tookWhole(FittedBank fitted) {
        Backup.Bank chips = JobPlanner.describe(List.of(fitted)).get(0);
        return jobs.stream()
                .map(Saved::backup)
                .filter(job -> fitted.sectors().size() > 1 && job.banks().contains(chips))
                .findFirst()
                .map(job -> job.crcs().containsKey(fitted.whole()));
    }

    /** Tells, by reading alone, whether the bank is half way through a job on chips that are not written by pages. */
    boolean leftHalfDone(FlashAccess access, Progress progress) {
        return onChipsThatWait().anyMatch(job -> isHalfDone(job, access, progress));
    }

    /** Returns the sector whose first data such a job had begun to send, if the bank reads as it did at that moment. */
    Optional<Sector> cutAtFirstWord(FlashAccess access, Progress progress) {
        return onChipsThatWait()
                .flatMap(job -> job
                        .sectorAt(Stage.STARTING)
                        .filter(sector -> isReadyFor(sector, partFor(job.backup()), access, progress))
                        .stream())
                .findFirst();
    }

    private static boolean isReadyFor(Sector sector, Backup part, FlashAccess access, Progress progress) {
        Map<Sector, Integer> expected = new HashMap<>(part.crcs());
        for (SectorChange change : part.changes()) {
            if (change.sector().equals(sector)) {
                expected.put(sector, Sector.crc(change.erases() ? sector.blank() : change.before()));
                return new FlashSurvey(access, List.copyOf(part.crcs().keySet()), "checking", progress)
                        .crcs()
                        .equals(expected);
            }
            expected.put(change.sector(), Sector.crc(change.after()));
        }
        return false;
    }

    private Stream<Saved> onChipsThatWait() {
        return jobs.stream()
                .filter(job -> chipsIn(job.backup())
                        .filter(chips -> !chips.family().writesInPlace())
                        .isPresent());
    }

    private boolean isHalfDone(Saved job, FlashAccess access, Progress progress) {
        Backup part = partFor(job.backup());
        if (part.changes().isEmpty()) {
            return false;
        }
        FlashSurvey survey = new FlashSurvey(access, List.copyOf(part.crcs().keySet()), "checking", progress);
        // Another board may well hold the old contents, the new ones or none.
        if (survey.crcs().equals(part.crcs())
                || part.changes().stream().allMatch(change -> survey.crc(change.sector()) == Sector.crc(change.after()))
                || part.crcs().keySet().stream().allMatch(survey::isBlank)) {
            return false;
        }
        BackupOwnership verdict = survey.ownership(part, part.banks(), job::wasErasing);
        return verdict instanceof BackupOwnership.Intact || verdict instanceof BackupOwnership.Damaged;
    }

    /** Other banks may still be busy. This one reaches to the next, as its chips may be larger than it is. */
    private Backup partFor(Backup whole) {
        long end = whole.banks().stream()
                .mapToLong(Backup.Bank::address)
                .filter(address -> address > bank.address())
                .min()
                .orElse(Long.MAX_VALUE);
        Map<Sector, Integer> crcs = new LinkedHashMap<>(whole.crcs());
        crcs.keySet().removeIf(sector -> sector.address() < bank.address() || sector.address() >= end);
        return new Backup(
                whole.board(),
                whole.created(),
                whole.software(),
                whole.continues(),
                chipsIn(whole).stream().toList(),
                crcs,
                whole.changes().stream()
                        .filter(change -> crcs.containsKey(change.sector()))
                        .toList());
    }

    private Optional<Backup.Bank> chipsIn(Backup backup) {
        return backup.banks().stream()
                .filter(chips -> chips.address() == bank.address())
                .findFirst();
    }
}
