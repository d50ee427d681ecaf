package bdm.internal.cli.kit.flash;

import bdm.error.FlashException;
import bdm.error.InputException;
import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.console.Questions;
import bdm.internal.discovery.BoardMisfit;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.FlashResult;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.doubt.Caution;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.PartChecks;
import bdm.internal.flash.dump.ReplacedDumps;
import bdm.internal.flash.job.FlashJob;
import bdm.internal.flash.job.FlashOrder;
import bdm.internal.flash.job.FlashPreview;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.image.Image;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.text.AtomicFile;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Flash jobs as commands run them: with the user's backups, progress on stderr, and the count for --stats. */
public final class FlashJobs {
    private final TargetAccess target;
    private final Statistics statistics;
    private final Console console;
    private final Cancellation cancellation;
    private final Output output;
    private final Questions questions;

    FlashJobs(
            TargetAccess target,
            Statistics statistics,
            Console console,
            Cancellation cancellation,
            Output output,
            Questions questions) {
        this.target = target;
        this.statistics = statistics;
        this.console = console;
        this.cancellation = cancellation;
        this.output = output;
        this.questions = questions;
    }

    /**
     * Carries out an order for another command, which has passed its concerns on. It never asks, and prints nothing on
     * stdout. The target ends up reset and halted.
     *
     * @param backsUp false for a test on a simulated board, which gets remarks only if its flash is kept in a file
     * @param doubts hears those that the board adds
     */
    public void flash(FlashOrder order, boolean backsUp, Consumer<String> doubts) {
        boolean lasting = backsUp || target.hasLastingFlash();
        BackupStore store = backsUp ? store() : BackupStore.NONE;
        try (Flasher flasher = open(store, listener())) {
            FlashJob.unattended(flasher, order, doubts, lasting ? output::note : remark -> {});
        }
    }

    /** Refuses what a caution does not let pass, and warns of the rest. */
    public void heed(Caution caution, List<Concern> concerns) {
        caution.enforce(concerns);
        concerns.forEach(concern -> output.warn(concern.text()));
    }

    public BackupStore store() {
        return BackupStore.in(console.stateFolder(), target.isSimulated());
    }

    private FlashListener listener() {
        return new FlashListener() {
            @Override
            public void update(String phase, long done, long total) {
                output.progress().update(phase, done, total);
            }

            @Override
            public void backupSaved(Path file) {
                output.note("backup: " + file);
            }

            @Override
            public void erasing(Sector sector) {
                statistics.addErasedSectors(1);
            }
        };
    }

    /** Keeps a different file that a dump is about to replace, if either may be firmware. */
    public void keepEarlierDump(String name, AtomicFile file, Image dump, byte[] encoded) {
        if (ReplacedDumps.mayBeFirmware(target.board(), dump) || ReplacedDumps.holdsEcuSoftware(file.path())) {
            new ReplacedDumps(console.stateFolder())
                    .keep(file, encoded, target.board(), target.isSimulated())
                    .ifPresent(copy -> output.note("the earlier " + name + " differs, and is kept as " + copy));
        }
    }

    public Flasher open() {
        return open(listener());
    }

    /** Opens the flash for a front end that shows progress in its own way. */
    public Flasher open(FlashListener listener) {
        if (target.connectedSession().isEmpty()
                && !target.hasBoardsMap()
                && !target.board().setup().isEmpty()) {
            throw Flasher.needsSetUp();
        }
        return open(store(), listener);
    }

    private Flasher open(BackupStore store, FlashListener listener) {
        Session session = target.session();
        try {
            return Flasher.open(session, store, listener);
        } catch (FlashException e) {
            throw BoardMisfit.explain(session, e);
        }
    }

    /** Does the job of {@code flash} or {@code erase}. What is refused outright is refused before connecting. */
    public void run(FlashOrder order, CautionOptions options, boolean dryRun) {
        Caution caution = options.caution();
        heed(caution, order.concerns());
        PartChecks.unknownNames(target.board()).forEach(output::warn);
        run(dryRun, caution, !options.answersYes(), flasher -> {
            FlashJob job = FlashJob.plan(flasher, order);
            heed(caution, job.concernsBeyond(order));
            return job;
        });
    }

    public void restore(boolean dryRun, Function<Flasher, FlashPlan> planner) {
        run(dryRun, Caution.USUAL, false, flasher -> FlashJob.restoring(flasher, planner.apply(flasher)));
    }

    /** Plans, and prints either the plan or, once it is carried out, the result. */
    private void run(boolean dryRun, Caution caution, boolean mayAsk, Function<Flasher, FlashJob> planner) {
        FlashReport report;
        try (Flasher flasher = open()) {
            FlashJob job = planner.apply(flasher);
            FlashPreview preview = job.preview();
            preview.remarks().forEach(output::note);
            if (dryRun) {
                report = FlashReport.planned(preview.banks(), preview.plan());
            } else {
                boolean asked =
                        mayAsk && preview.changesFlash() && !preview.concerns().isEmpty() && confirm();
                FlashResult result = asked ? job.executeAfterWaiting(caution) : job.execute(caution);
                report = FlashReport.done(flasher.plannedBanks(), result);
            }
        }
        output.result(report, report.text());
    }

    /** Asks, if a person typed the command, and tells whether it did. Any answer but yes is a refusal. */
    private boolean confirm() {
        if (!questions.canAsk()) {
            return false;
        }
        boolean yes = questions.confirm("Change the flash all the same?", () -> {
            cancellation.check();
            target.session().idle();
        });
        if (!yes) {
            throw new InputException("the flash was not changed");
        }
        return true;
    }
}
