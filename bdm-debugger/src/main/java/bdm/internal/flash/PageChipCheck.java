package bdm.internal.flash;

import bdm.internal.board.FlashFamily;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.driver.BlankPageProbe;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.plan.FlashPlan;
import bdm.internal.flash.plan.JobPlanner;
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
        Optional<Saved> saved = store.save(new Backup(
                access.session().board().name(),
                Instant.now(),
                plan.softwareBefore().map(EcuIdentity::describe),
                Optional.empty(),
                JobPlanner.describe(List.of(bank)),
                Map.of(bank.whole(), Sector.crc(contents)),
                List.of(new SectorChange(bank.whole(), SectorChange.Action.ERASE, contents, contents))));
        saved.ifPresent(store::finish);
        probe.ifPresent(page ->
                page.run(access, saved.filter(job -> job.backup().holdsData()).map(Saved::file)));
        return saved;
    }

    /** An interrupted erase may have left nothing blank. */
    private boolean finishesJobOnOtherChips() {
        return plan.repairs()
                && !plan.mayBeAnotherBoard
                && plan.interrupted.stream()
                        .flatMap(job -> job.backup().banks().stream())
                        .noneMatch(chips -> chips.family() == FlashFamily.PAGE);
    }

    /** Each further probe would spoil another page. Only a probe's backup has the same bytes before and after. */
    private void refuseIfProbedBefore() {
        store.forEach(
                saved -> {
                    for (SectorChange change : saved.backup().changes()) {
                        if (change.sector().equals(bank.whole()) && Arrays.equals(change.before(), change.after())) {
                            BlankPageProbe.in(bank.bank(), change.before())
                                    .ifPresent(probe -> probe.refuseIfShownBy(change.before(), contents, saved.file()));
                        }
                    }
                },
                unreadable -> {});
    }
}
