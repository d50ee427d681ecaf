package bdm.internal.flash.job;

import bdm.error.FlashException;
import bdm.internal.board.Range;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.FlashResult;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.doubt.Caution;
import bdm.internal.flash.doubt.Concern;
import bdm.internal.flash.doubt.EcuChecks;
import bdm.internal.flash.doubt.PartChecks;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.image.Image;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A job that has been planned on a board, and has not changed it yet. It lasts as long as its {@link Flasher} is open. */
public final class FlashJob {
    private final Flasher flasher;
    private final FlashPreview preview;

    private FlashJob(Flasher flasher, FlashPlan plan, List<Concern> concerns, Optional<EcuIdentity> after) {
        Optional<EcuIdentity> before = plan.softwareBefore();
        this.flasher = flasher;
        List<Range> sectors = runs(plan);
        preview = new FlashPreview(
                flasher.plannedBanks(),
                plan,
                List.copyOf(concerns),
                sectors.stream().map(run -> changingIn(run, plan)).toList(),
                sectors,
                before.isPresent() || after.isPresent()
                        ? Optional.of(new SoftwareChange(before, after))
                        : Optional.empty());
    }

    public static FlashJob plan(Flasher flasher, FlashOrder order) {
        FlashPlan plan = flasher.plan(order.image());
        List<Concern> concerns = new ArrayList<>(order.concerns());
        for (FittedBank bank : flasher.banks()) {
            if (!order.image().slice(bank.bank().address(), bank.bank().size()).isEmpty()) {
                concerns.addAll(PartChecks.unlisted(bank));
            }
        }
        Optional<EcuIdentity> after = plan.softwareAfter();
        if (concerns.stream().noneMatch(concern -> concern.kind() == Concern.Kind.BAD_CHECKSUM)) {
            after.flatMap(software -> EcuChecks.checksum("the flash will hold", software))
                    .ifPresent(concerns::add);
        }
        return new FlashJob(flasher, plan, concerns, after);
    }

    /** Takes the plan for a backup. That puts back what the board held, so nothing speaks against it. */
    public static FlashJob restoring(Flasher flasher, FlashPlan plan) {
        return new FlashJob(flasher, plan, List.of(), plan.softwareAfter());
    }

    /**
     * Does a whole job for a front end that never asks, and has already passed the order's own concerns on.
     *
     * @param warnings hears the doubts that the board adds
     * @param remarks hears what will change
     */
    public static FlashResult unattended(
            Flasher flasher, FlashOrder order, Consumer<String> warnings, Consumer<String> remarks) {
        FlashJob job = plan(flasher, order);
        job.concernsBeyond(order).forEach(concern -> warnings.accept(concern.text()));
        job.preview.remarks().forEach(remarks);
        return job.execute(Caution.USUAL);
    }

    /** Takes up a job whose flasher has been closed since. Only {@link #executeAfterWaiting} may carry it out. */
    public static FlashJob reopened(Flasher flasher, FlashPreview earlier) {
        if (!parts(flasher.plannedBanks()).equals(parts(earlier.banks()))) {
            throw new FlashException("the flash chips are not those that the job was planned for. Nothing was changed");
        }
        return new FlashJob(
                flasher, earlier.plan(), earlier.concerns(), earlier.plan().softwareAfter());
    }

    private static List<String> parts(List<FittedBank> banks) {
        return banks.stream()
                .map(bank -> bank.isPresumed() ? "" : bank.partNames())
                .toList();
    }

    public FlashPreview preview() {
        return preview;
    }

    /** Returns the concerns that only the board could show. */
    public List<Concern> concernsBeyond(FlashOrder order) {
        return preview.concerns().stream()
                .filter(concern -> !order.concerns().contains(concern))
                .toList();
    }

    /** Changes the flash, unless a concern stops that. */
    public FlashResult execute(Caution caution) {
        caution.enforce(preview.concerns());
        return flasher.execute(preview.plan(), bank -> {
            List<Concern> unlisted = preview.plan().restored.isPresent() ? List.of() : PartChecks.unlisted(bank);
            caution.enforce(unlisted);
            unlisted.forEach(concern -> flasher.warn(concern.text()));
        });
    }

    /** As {@link #execute}, after a wait for the user, in which the board may have lost power or been exchanged. */
    public FlashResult executeAfterWaiting(Caution caution) {
        flasher.requireUnchanged(preview.plan());
        return execute(caution);
    }

    private static List<Range> runs(FlashPlan plan) {
        List<Range> runs = new ArrayList<>();
        for (Sector sector : plan.changes().stream()
                .map(SectorChange::sector)
                .sorted(Comparator.comparingLong(Sector::address))
                .toList()) {
            boolean follows = !runs.isEmpty() && runs.get(runs.size() - 1).end() == sector.address();
            long start = follows ? runs.remove(runs.size() - 1).address() : sector.address();
            runs.add(new Range(start, sector.end() - start));
        }
        return List.copyOf(runs);
    }

    /** A repair rewrites its whole sector, whatever the image holds. */
    private static Range changingIn(Range run, FlashPlan plan) {
        Image part = plan.image().slice(run.address(), run.size());
        boolean repairs = plan.changes().stream()
                .anyMatch(change -> change.action() == SectorChange.Action.REPAIR
                        && run.contains(change.sector().address()));
        return repairs ? run : new Range(part.start(), part.end() - part.start());
    }
}
