package bdm.internal.flash.plan;

import bdm.error.InputException;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.protocol.Hex;
import bdm.internal.session.Progress;
import bdm.internal.text.Numbers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Makes the plan for one job: surveys the flash, looks for an interrupted job, and reads what the plan needs. */
public final class JobPlanner {
    private static final String READING_REST = "reading the rest";

    private final FlashAccess access;
    private final List<FittedBank> banks;
    private final Progress progress;
    private final FlashSurvey survey;
    private final Map<Set<Sector>, FlashSurvey> regroupedSurveys = new HashMap<>();

    public JobPlanner(FlashAccess access, List<FittedBank> banks, Progress progress) {
        this.access = access;
        this.banks = banks;
        this.progress = progress;
        survey = new FlashSurvey(access, sectorsOf(banks), "checking", progress);
    }

    public static List<Sector> sectorsOf(List<FittedBank> banks) {
        return banks.stream().flatMap(bank -> bank.sectors().stream()).toList();
    }

    public static List<Backup.Bank> describe(List<FittedBank> banks) {
        return banks.stream()
                .map(bank -> new Backup.Bank(bank.bank().address(), bank.partNames(), bank.family()))
                .toList();
    }

    /** Returns the image with the copies that chips larger than their bank need, and refuses chips that are too small. */
    public static Image fitted(List<FittedBank> banks, Image image) {
        List<Segment> all = new ArrayList<>();
        for (FittedBank bank : banks) {
            Image part = image.slice(bank.bank().address(), bank.bank().size());
            if (part.end() > bank.end()) {
                throw new InputException("the image reaches " + Hex.address(part.end() - 1) + ", but "
                        + bank.bank().name() + " holds only " + Numbers.formatSize(bank.size()) + " of "
                        + bank.partNames());
            }
            for (long start = part.start();
                    !part.isEmpty() && start < bank.end();
                    start += bank.bank().size()) {
                all.addAll(part.movedTo(start).segments());
            }
        }
        return Image.of(all);
    }

    /** Judges a backup by its own sectors: one pod takes the bank at 0 as a single sector, and the others do not. */
    public BackupOwnership ownership(Backup backup, Predicate<Sector> wasErasing) {
        List<Sector> regrouped = sectorsOf(banks.stream()
                .map(bank -> bank.bank().address() == 0 ? bank.asOneSector(!bank.isOneSector()) : bank)
                .toList());
        Set<Sector> its = backup.crcs().keySet();
        boolean presumed = banks.stream().anyMatch(FittedBank::isPresumed);
        if (its.equals(survey.crcs().keySet()) || !(presumed || its.equals(Set.copyOf(regrouped)))) {
            return ownership(backup, wasErasing, survey);
        }
        return ownership(
                backup,
                wasErasing,
                regroupedSurveys.computeIfAbsent(
                        its, sectors -> new FlashSurvey(access, List.copyOf(sectors), "checking", progress)));
    }

    /** Adds to a verdict on an unfinished job's backup what the job's mark says. A lost sector outweighs a late mark. */
    public BackupOwnership withMark(Saved job, BackupOwnership verdict) {
        MarkEvidence mark = new MarkEvidence(survey);
        if (mark.mayLagBehind(job)) {
            BackupOwnership byContents = ownership(job.backup(), sector -> false, survey);
            if (byContents instanceof BackupOwnership.Damaged || byContents instanceof BackupOwnership.Unsure) {
                return byContents;
            }
        }
        return verdict instanceof BackupOwnership.Foreign
                ? verdict
                : mark.against(job).orElse(verdict);
    }

    /** Presumed chips speak neither for a backup nor against it. */
    private List<Backup.Bank> describeFor(Backup backup) {
        List<Backup.Bank> found = new ArrayList<>(describe(banks));
        for (int i = 0; i < Math.min(found.size(), backup.banks().size()); i++) {
            if (banks.get(i).isPresumed()) {
                found.set(i, backup.banks().get(i));
            }
        }
        return found;
    }

    private BackupOwnership ownership(Backup backup, Predicate<Sector> wasErasing, FlashSurvey survey) {
        return survey.ownership(backup, describeFor(backup), wasErasing);
    }

    /** Plans for an image. {@code restored} is the backup that the image comes from, if any. */
    public FlashPlan plan(Image image, List<Saved> unfinished, Optional<Backup> restored) {
        Resumption resumption = new ResumptionJudge(survey, image, restored)
                .choose(unfinished, saved -> withMark(saved, ownership(saved.backup(), saved::wasErasing, survey)));
        List<SectorChange> changes = new ArrayList<>();
        resumption
                .damaged()
                .ifPresent(change -> changes.add(
                        SectorPlanner.repair(change, image, survey.contents(change.sector(), Progress.NONE))));
        int matching = addChanges(image, changes);
        if (restored.isEmpty() && !changes.isEmpty()) {
            readRestIfPatching(image);
        }
        return new FlashPlan(image, changes, matching, survey.crcs(), resumption, restored, knownContents(image));
    }

    /** An ECU's checksums cover sectors that a patch does not touch. */
    private void readRestIfPatching(Image image) {
        List<Sector> unread = sectorsOf(banks).stream()
                .filter(sector -> survey.known(sector, image).isEmpty())
                .toList();
        boolean allBanksAnswer =
                banks.size() == access.session().board().flash().size();
        if (unread.isEmpty() || !allBanksAnswer || !EcuProbe.isPatch(access, image)) {
            return;
        }
        long total = unread.stream().mapToLong(Sector::size).sum();
        long done = 0;
        for (Sector sector : unread) {
            access.checkCancelled();
            long before = done;
            survey.contents(
                    sector,
                    (phase, count, size) -> progress.update(READING_REST, Math.min(total - 1, before + count), total));
            done += sector.size();
        }
        progress.update(READING_REST, total, total);
    }

    private Map<Sector, byte[]> knownContents(Image image) {
        Map<Sector, byte[]> known = new HashMap<>();
        sectorsOf(banks).forEach(sector -> survey.known(sector, image).ifPresent(bytes -> known.put(sector, bytes)));
        return known;
    }

    /** Adds what the image needs beyond a repair, and returns how many of its sectors need nothing. */
    private int addChanges(Image image, List<SectorChange> changes) {
        Optional<Sector> repaired = changes.stream().map(SectorChange::sector).findFirst();
        long total = sectorsOf(banks).stream()
                .filter(sector -> isTouched(sector, image))
                .mapToLong(Sector::size)
                .sum();
        long done = 0;
        int matching = 0;
        for (FittedBank bank : banks) {
            for (Sector sector : bank.sectors()) {
                if (!isTouched(sector, image)) {
                    continue;
                }
                access.checkCancelled();
                long before = done;
                Progress part =
                        (phase, count, size) -> progress.update(phase, Math.min(total - 1, before + count), total);
                if (!repaired.equals(Optional.of(sector))) {
                    Optional<SectorChange> change = SectorPlanner.plan(
                            sector, bank.family(), image, survey.crc(sector), () -> survey.contents(sector, part));
                    change.map(planned -> bank.isOneSector() ? planned.onBlank() : planned)
                            .ifPresent(changes::add);
                    matching += change.isEmpty() ? 1 : 0;
                }
                done += sector.size();
            }
        }
        progress.update("reading", total, total);
        return matching;
    }

    private static boolean isTouched(Sector sector, Image image) {
        return !image.slice(sector.address(), sector.size()).isEmpty();
    }
}
