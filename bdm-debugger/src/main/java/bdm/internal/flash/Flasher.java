package bdm.internal.flash;

import bdm.error.BdmException;
import bdm.error.FlashException;
import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.backup.BackupStore.Stage;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.driver.FlashAlgorithm;
import bdm.internal.flash.driver.PodAlgorithm;
import bdm.internal.flash.driver.Vpp;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.part.SilentBank;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.flash.plan.FlashSurvey;
import bdm.internal.flash.plan.JobPlanner;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.memory.Placement;
import bdm.internal.protocol.Register;
import bdm.internal.session.HostWork;
import bdm.internal.session.Progress;
import bdm.internal.session.Registers;
import bdm.internal.session.Session;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Programs a board's flash: identify, plan, back up, write, verify. Only {@link #execute} can change it.
 *
 * <p>It needs the board's set-up, and resets the target to get it if anything has run or been written since. Closing
 * resets it again, so that the CPU stands at the new firmware's reset vector. A board with no set-up is never reset;
 * its registers are put back. Either way the helper RAM is overwritten.
 */
public final class Flasher implements AutoCloseable {
    private final Session session;
    private final BackupStore store;
    private final FlashListener listener;
    private final FlashAccess access;
    private final List<FittedBank> banks = new ArrayList<>();
    private final List<SilentBank> silent = new ArrayList<>();
    private final Map<Register, Integer> registers = new LinkedHashMap<>();
    private final Set<Path> warnedOf = new HashSet<>();

    private Flasher(Session session, BackupStore store, FlashListener listener) {
        this.session = session;
        this.store = store;
        this.listener = listener;
        if (session.board().setup().isEmpty()) {
            Registers.restored()
                    .forEach(register ->
                            registers.put(register, session.registers().get(register)));
        }
        access = new FlashAccess(session);
    }

    /** Prepares the target and identifies its chips. A bank that does not answer is left out, if another does. */
    public static Flasher open(Session session, BackupStore store, FlashListener listener) {
        return open(session, store, listener, List.of());
    }

    private static Flasher open(Session session, BackupStore store, FlashListener listener, List<SilentBank> silent) {
        Board board = session.board();
        Placement.requireFlash(board);
        List<Saved> unfinished = store.unfinished(board.name());
        if (board.setup().isEmpty()) {
            session.halt();
        } else if (!session.isAsSetUp()) {
            if (session.options().attach()) {
                throw needsSetUp();
            }
            session.reset(true);
        }
        Flasher flasher = new Flasher(session, store, listener);
        flasher.silent.addAll(silent);
        for (FlashBank bank : board.flash()) {
            try {
                if (silent.stream().noneMatch(other -> other.bank().equals(bank))) {
                    flasher.banks.add(new BankIdentification(flasher.access, bank, unfinished).withoutRisk(listener));
                }
            } catch (BdmException e) {
                try {
                    flasher.close();
                } catch (BdmException alsoFailed) {
                    e.addSuppressed(alsoFailed);
                    throw e;
                }
                if (board.flash().size() == 1 || !SilentBank.explains(e)) {
                    throw e;
                }
                flasher.silent.add(new SilentBank(bank, e));
                if (flasher.silent.size() == board.flash().size() || wasAtWorkOn(bank, unfinished)) {
                    flasher.requireAllBanks();
                }
                // A bus error may have left the CPU in any state, so the other banks get a fresh start.
                return open(session, store, listener, flasher.silent);
            }
        }
        return flasher;
    }

    /** An unfinished job knows its board by all the banks that it found, and would not be repaired without one. */
    private static boolean wasAtWorkOn(FlashBank bank, List<Saved> unfinished) {
        return unfinished.stream()
                .flatMap(saved -> saved.backup().banks().stream())
                .anyMatch(found -> found.address() == bank.address());
    }

    /** Returns the failure for a target that was only attached to, whose memory map is its own firmware's. */
    public static InputException needsSetUp() {
        return new InputException("the flash can be reached only after a reset and the board's set-up;"
                + " leave out --attach, or `reset` first");
    }

    /** Returns the banks that have been identified. */
    public List<FittedBank> banks() {
        return banks.stream().filter(bank -> !bank.isPresumed()).toList();
    }

    /** Returns the banks that plans are made for, which includes one whose chips are only presumed so far. */
    public List<FittedBank> plannedBanks() {
        return List.copyOf(banks);
    }

    /** Fails if a bank was left out, or has not been identified. */
    public void requireAllBanks() {
        if (!silent.isEmpty()) {
            throw silent.get(0).failure();
        }
        presumed().ifPresent(bank -> {
            throw new FlashException(
                    bank.bank().address(),
                    bank.bank().name() + " may hold Atmel page-write chips, and the "
                            + session.port().name()
                            + " cannot ask without a write that could change them. Only a job that changes the flash"
                            + " does so, after its backup. If other chips are fitted, list only those in the board file");
        });
    }

    /** Plans for an image that {@link Placement} has placed. An interrupted job's damage is repaired along with it. */
    public FlashPlan plan(Image image) {
        requireBanksOf(image);
        Image fitted = JobPlanner.fitted(banks, image);
        return checked(new JobPlanner(access, banks, listener).plan(fitted, unfinished(), Optional.empty()));
    }

    /** Plans to put a backup back. Unless {@code force}, the flash has to prove that the backup is this board's. */
    public FlashPlan planRestore(Backup backup, boolean force) {
        requireFit(backup);
        JobPlanner planner = new JobPlanner(access, banks, listener);
        if (!force) {
            new OwnerProof(planner, unfinished()).require(backup);
        }
        return checked(planner.plan(backup.before(), unfinished(), Optional.of(backup)));
    }

    /** Plans the rest of an interrupted job from its own record, if the flash proves that it was on this board. */
    public FlashPlan planFinishing(Backup interrupted) {
        requireFit(interrupted);
        JobPlanner planner = new JobPlanner(access, banks, listener);
        FlashPlan plan = planner.plan(interrupted.after(), unfinished(), Optional.empty());
        if (plan.interrupted
                .filter(job -> job.isFileOf(interrupted) && !plan.mayBeAnotherBoard)
                .isEmpty()) {
            throw new FlashException(
                    "the flash does not show that the interrupted job was on this board. Nothing was changed");
        }
        return checked(plan);
    }

    /** Returns the first of some backups that the flash proves to be this board's. */
    public Optional<Backup> firstOwned(List<Backup> backups) {
        OwnerProof proof = new OwnerProof(new JobPlanner(access, banks, listener), unfinished());
        return backups.stream().filter(proof::holdsFor).findFirst();
    }

    /** Plans, without proof, to undo the attempts at one job, given the newest first. */
    public FlashPlan planUndoing(List<Backup> attempts) {
        Map<Sector, Segment> earliest = new HashMap<>();
        for (Backup attempt : attempts) {
            requireFit(attempt);
            attempt.changes()
                    .forEach(change -> earliest.put(
                            change.sector(), new Segment(change.sector().address(), change.before())));
        }
        return checked(new JobPlanner(access, banks, listener)
                .plan(Image.of(List.copyOf(earliest.values())), unfinished(), Optional.of(attempts.get(0))));
    }

    /** Fails unless the flash still holds what it held when a plan was made. */
    public void requireUnchanged(FlashPlan plan) {
        List<Sector> sectors = presumed().isPresent() ? List.copyOf(plan.crcs.keySet()) : JobPlanner.sectorsOf(banks);
        if (!new FlashSurvey(access, sectors, "checking", listener).crcs().equals(plan.crcs)) {
            throw new FlashException("the flash no longer reads as it did when the job was planned: the board has lost"
                    + " power, or is another one. Nothing was changed; run the command again");
        }
    }

    /** Carries out the plan that was made last. */
    public FlashResult execute(FlashPlan plan) {
        return execute(plan, bank -> {});
    }

    /** Also tells of a bank that is identified only now. The flash is still unchanged then, so the caller may throw. */
    public FlashResult execute(FlashPlan plan, Consumer<FittedBank> identified) {
        // The plan may be an earlier flasher's, which has given its warnings.
        warnedOf.addAll(plan.passedOver().keySet());
        plan.restored.ifPresent(this::presumeAs);
        return carryOut(presumed()
                .filter(bank -> changesIn(bank, plan))
                .map(bank -> forRealChips(bank, plan, identified))
                .orElse(plan));
    }

    private static boolean changesIn(FittedBank bank, FlashPlan plan) {
        return plan.changes().stream().anyMatch(change -> change.sector().address() < bank.end());
    }

    private FlashResult carryOut(FlashPlan plan) {
        if (plan.changes().isEmpty()) {
            plan.interrupted.ifPresent(store::finish);
            return new FlashResult(plan, Optional.empty());
        }
        unfinished().stream()
                .filter(job -> !job.hasLookalike() && !isFinishedBy(plan, job) && plan.endsLike(job.backup()))
                .forEach(Saved::noteLookalike);
        Optional<Saved> earlier = plan.continued();
        Backup contents = new Backup(
                session.board().name(),
                Instant.now(),
                plan.softwareBefore().map(EcuIdentity::describe),
                earlier.map(job -> job.original().getFileName().toString()),
                JobPlanner.describe(banks),
                plan.crcs,
                plan.changes());
        Optional<Saved> saved = HostWork.keepingAlive(session, () -> store.save(contents));
        plan.interrupted.ifPresent(store::finish);
        Optional<Path> backup = saved.filter(job -> job.backup().holdsData()).map(Saved::original);
        backup.ifPresent(listener::backupSaved);
        if (earlier.isPresent()
                && (plan.mayBeAnotherBoard || !earlier.get().backup().covers(plan.changes()))) {
            saved.map(Saved::file).ifPresent(listener::backupSaved);
            if (plan.mayBeAnotherBoard) {
                saved.ifPresent(
                        own -> access.warn("the flash does not prove that this is the board of the interrupted job."
                                + " If it is another, its backup is " + own.file() + ", and not "
                                + earlier.get().original()
                                + "; the first board still needs the same command"));
            }
        }
        try {
            write(plan.changes(), saved);
            verify(plan, saved);
        } catch (BdmException e) {
            access.warn("the job is unfinished, and the board may not boot. The same command again finishes it"
                    + backup.map(file -> "; `bdm restore " + file + "` undoes it")
                            .orElse(""));
            throw e;
        }
        saved.ifPresent(store::finish);
        return new FlashResult(plan, backup);
    }

    /** A kill between two attempts' marks leaves both. */
    private static boolean isFinishedBy(FlashPlan plan, Saved job) {
        return plan.resumes().equals(Optional.of(job.original()));
    }

    public void warn(String warning) {
        access.warn(warning);
    }

    @Override
    public void close() {
        if (!session.board().setup().isEmpty()) {
            try {
                session.reset(true);
            } catch (TargetException e) {
                // The flash may now hold a reset vector that hangs the CPU, which is no failure of the job.
                access.warn("the closing reset failed: " + e.getMessage());
            }
        } else if (session.isHalted()) {
            registers.forEach(session.registers()::set);
        }
    }

    private List<Saved> unfinished() {
        return store.unfinished(session.board().name());
    }

    /** Returns the bank whose chips cannot be asked until a backup exists. It can only be the one at 0. */
    private Optional<FittedBank> presumed() {
        return banks.stream().filter(FittedBank::isPresumed).findFirst();
    }

    private BankIdentification identification(FittedBank bank) {
        return new BankIdentification(access, bank.bank(), unfinished());
    }

    private void replace(FittedBank bank, FittedBank with) {
        banks.set(banks.indexOf(bank), with);
    }

    /** Returns the plan for the chips that are really there. Once they are known, the job's own backup will do. */
    private FlashPlan forRealChips(FittedBank bank, FlashPlan plan, Consumer<FittedBank> identified) {
        Optional<Saved> whole = new PageChipCheck(access, store, bank, plan).run();
        FittedBank fitted;
        try {
            fitted = identification(bank).ask();
        } catch (BdmException e) {
            whole.map(Saved::file).ifPresent(listener::backupSaved);
            throw e;
        }
        whole.ifPresent(store::discard);
        replace(bank, fitted);
        identified.accept(fitted);
        if (fitted.isOneSector()
                && plan.crcs.keySet().equals(Set.copyOf(JobPlanner.sectorsOf(banks)))
                && unfinished().isEmpty()) {
            return checked(plan);
        }
        plan.restored.ifPresent(this::requireFit);
        Image image = plan.restored.isPresent() ? plan.image() : JobPlanner.fitted(banks, plan.image());
        return checked(new JobPlanner(access, banks, listener).plan(image, unfinished(), plan.restored));
    }

    private void requireBanksOf(Image image) {
        for (SilentBank left : silent) {
            if (!image.slice(left.bank().address(), left.bank().size()).isEmpty()) {
                throw left.failure();
            }
        }
    }

    private void presumeAs(Backup backup) {
        presumed().ifPresent(bank -> identification(bank).presumeAs(backup).ifPresent(other -> replace(bank, other)));
    }

    private void requireFit(Backup backup) {
        presumeAs(backup);
        Image image = backup.before();
        requireBanksOf(image);
        long inside = banks.stream()
                .mapToLong(bank -> image.slice(
                                bank.bank().address(), bank.end() - bank.bank().address())
                        .size())
                .sum();
        if (inside != image.size()) {
            throw new InputException("the backup, made on " + backup.board() + ", does not fit this board's flash");
        }
    }

    private FlashPlan checked(FlashPlan plan) {
        plan.passedOver().forEach((backup, warning) -> {
            if (warnedOf.add(backup)) {
                access.warn(warning);
            }
        });
        for (FittedBank bank : banks) {
            List<SectorChange> changes = plan.changes().stream()
                    .filter(change -> bankOf(change.sector()).equals(bank))
                    .toList();
            if (!changes.isEmpty() && !bank.isPresumed()) {
                FlashAlgorithm.of(access, bank).requireWritable(changes);
            }
        }
        return plan;
    }

    private void write(List<SectorChange> changes, Optional<Saved> saved) {
        if (!changes.stream()
                .allMatch(change -> FlashAlgorithm.of(access, bankOf(change.sector())) instanceof PodAlgorithm)) {
            access.warnIfSlow();
        }
        if (changes.stream().anyMatch(change -> bankOf(change.sector()).family().needsVpp())) {
            Vpp.during(session, () -> writeSectors(changes, saved));
        } else {
            writeSectors(changes, saved);
        }
    }

    /** Finishes each sector before the next is erased, so that at most one is ever without its contents. */
    private long writeSectors(List<SectorChange> changes, Optional<Saved> saved) {
        long total =
                changes.stream().mapToLong(change -> change.sector().size()).sum();
        long done = 0;
        Map<FittedBank, FlashAlgorithm> algorithms = new HashMap<>();
        for (SectorChange change : changes) {
            access.checkCancelled();
            listener.update("writing", done, total);
            long before = done;
            IntConsumer progress = count -> listener.update("writing", Math.min(total - 1, before + count), total);
            FlashAlgorithm algorithm =
                    algorithms.computeIfAbsent(bankOf(change.sector()), bank -> FlashAlgorithm.of(access, bank));
            if (change.erases()) {
                listener.erasing(change.sector());
                saved.ifPresent(job -> job.note(Stage.ERASING, change.sector()));
                algorithm.erase(change, progress);
            }
            program(algorithm, change, saved, progress);
            done += change.sector().size();
        }
        listener.update("writing", total, total);
        return total;
    }

    private void program(FlashAlgorithm algorithm, SectorChange change, Optional<Saved> saved, IntConsumer progress) {
        saved.ifPresent(job -> job.note(Stage.STARTING, change.sector()));
        listener.programming(change.sector());
        AtomicBoolean begun = new AtomicBoolean();
        algorithm.program(change, count -> {
            if (!begun.getAndSet(true)) {
                saved.ifPresent(job -> job.note(Stage.PROGRAMMING, change.sector()));
            }
            progress.accept(count);
        });
    }

    private void verify(FlashPlan plan, Optional<Saved> saved) {
        FlashSurvey survey = new FlashSurvey(access, JobPlanner.sectorsOf(banks), "verifying", listener);
        try {
            verify(plan, survey);
        } catch (FlashException e) {
            saved.ifPresent(job -> job.noteMismatch(survey.fingerprint()));
            throw e;
        }
    }

    /** Checks the untouched sectors too: a bad address line would have sent the writes there. */
    private void verify(FlashPlan plan, FlashSurvey survey) {
        Map<Sector, Integer> untouched = new HashMap<>(plan.crcs);
        for (SectorChange change : plan.changes()) {
            Sector sector = change.sector();
            untouched.remove(sector);
            if (survey.crc(sector) != Sector.crc(change.after())) {
                throw mismatch(change, survey.contents(sector, Progress.NONE));
            }
        }
        untouched.forEach((sector, crc) -> {
            if (survey.crc(sector) != crc) {
                throw new FlashException(
                        sector.address(),
                        "the sector " + sector + " in " + bankOf(sector).chipAt(sector.address())
                                + " changed although it was not written: an address line is faulty, or the board file"
                                + " does not match the board");
            }
        });
    }

    private FlashException mismatch(SectorChange change, byte[] found) {
        int at = Arrays.mismatch(change.after(), found);
        String cause = Arrays.equals(found, change.before())
                ? "the sector has not changed: it is protected, or " + FlashAlgorithm.NO_WRITES
                : (change.after()[at] & ~found[at]) != 0
                        ? "bits that should be erased are not: an address line is faulty, or " + FlashAlgorithm.WORN_OUT
                        : "bits did not stay programmed: " + FlashAlgorithm.WORN_OUT;
        return bankOf(change.sector())
                .fault("verifying", change.sector().address() + at, change.after()[at], found[at], cause);
    }

    private FittedBank bankOf(Sector sector) {
        return banks.stream()
                .filter(bank -> sector.address() >= bank.bank().address() && sector.address() < bank.end())
                .findFirst()
                .orElseThrow();
    }
}
