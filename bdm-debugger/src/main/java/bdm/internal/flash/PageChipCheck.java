package bdm.internal.flash;

import bdm.error.FlashException;
import bdm.internal.board.FlashFamily;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.driver.BlankPageProbe;
import bdm.internal.flash.driver.BlankPageProbe.Outcome;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.flash.plan.JobPlanner;
import bdm.internal.image.Image;
import bdm.internal.protocol.Hex;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Rules out unprotected Atmel chips in a presumed bank: first a backup of all of it, and only then a {@link BlankPageProbe}. */
final class PageChipCheck {
    private final FlashAccess access;
    private final BackupStore store;
    private final FittedBank bank;
    private final FlashPlan plan;
    private final byte[] contents;

    PageChipCheck(FlashAccess access, BackupStore store, FittedBank bank, FlashPlan plan) {
        this.access = access;
        this.store = store;
        this.bank = bank;
        this.plan = plan;
        contents = plan.contents(bank.whole());
    }

    /** Fails unless the chips are others. Returns the backup, if the store keeps any. */
    Optional<Saved> run() {
        refuseIfProbedBefore();
        Optional<BlankPageProbe> probe = BlankPageProbe.in(bank.bank(), contents);
        if (probe.isEmpty() && !finishesJobOnOtherChips()) {
            throw BlankPageProbe.noRoom(bank.bank());
        }
        Backup whole = new Backup(
                access.session().board().name(),
                Instant.now(),
                plan.softwareBefore().map(EcuIdentity::describe),
                Optional.empty(),
                JobPlanner.describe(List.of(bank)),
                Map.of(bank.whole(), Sector.crc(contents)),
                List.of(new SectorChange(bank.whole(), SectorChange.Action.ERASE, contents, contents)));
        Optional<Saved> saved = store.saveForProbe(whole, probe.map(BlankPageProbe::stretch));
        Outcome outcome = probe.map(page -> page.run(access)).orElse(Outcome.OTHER_CHIPS);
        if (outcome == Outcome.PAGE_SPOILT) {
            throw spoilt(probe.orElseThrow().stretch(), saved);
        }
        if (outcome == Outcome.PAGE_CHIPS_UNCHANGED) {
            saved.ifPresent(store::discard);
            throw new FlashException(bank.bank().address(), holdsPageChips() + " Nothing was changed");
        }
        saved.ifPresent(Saved::noteProbePassed);
        return saved;
    }

    /** An interrupted erase may have left nothing blank. */
    private boolean finishesJobOnOtherChips() {
        return plan.repairs()
                && !plan.mayBeAnotherBoard
                && plan.interrupted
                        .filter(job ->
                                job.backup().banks().stream().noneMatch(chips -> chips.family() == FlashFamily.PAGE))
                        .isPresent();
    }

    /** Each further probe would spoil another page. */
    private void refuseIfProbedBefore() {
        for (BackupStore.Probe earlier :
                store.probesNotPassed(access.session().board().name())) {
            Sector stretch = earlier.stretch();
            Image before = earlier.saved().backup().before();
            byte[] cleared = contents.clone();
            Image.of(stretch.address(), stretch.blank()).copyInto(bank.bank().address(), cleared);
            if (!Arrays.equals(cleared, contents)
                    && before.equals(Image.of(bank.bank().address(), cleared))) {
                throw spoilt(stretch, Optional.of(earlier.saved()));
            }
        }
    }

    private FlashException spoilt(Sector stretch, Optional<Saved> saved) {
        return new FlashException(
                stretch.address(),
                holdsPageChips() + " The write that showed this has changed the blank page at "
                        + Hex.address(stretch.address()) + ", and nothing else"
                        + saved.map(backup ->
                                        "; with such a pod, `bdm restore --force " + backup.file() + "` undoes that")
                                .orElse(""));
    }

    private String holdsPageChips() {
        return bank.bank().name() + " holds Atmel page-write chips, which need a pod that can run the flash helper.";
    }
}
