package bdm.internal.flash;

import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.board.Wiring;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.driver.ChipIdentifier;
import bdm.internal.flash.driver.ChipRecovery;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.driver.PodAlgorithm;
import bdm.internal.flash.part.CodelessParts;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.session.Progress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds out what a bank holds, by no write that an unprotected Atmel chip could take for data. Where that cannot be
 * done, a pod with flash commands of its own gets presumed chips to plan with, and any other is refused.
 */
final class BankIdentification {
    private final FlashAccess access;
    private final FlashBank bank;
    private final UnfinishedJobs unfinished;
    private final ChipIdentifier identifier;

    BankIdentification(FlashAccess access, FlashBank bank, List<Saved> unfinished) {
        this.access = access;
        this.bank = bank;
        this.unfinished = new UnfinishedJobs(unfinished, bank);
        identifier = new ChipIdentifier(access, bank);
    }

    FittedBank withoutRisk(Progress progress) {
        ChipRecovery quiet = new ChipRecovery(access, bank, Optional.empty(), bank.address());
        Optional<FittedBank> named = CodelessParts.fitted(bank);
        if (named.isPresent()) {
            quiet.awaitEeprom(named.get());
            return named.get();
        }
        if (!ChipIdentifier.mayHold(bank, FlashFamily.PAGE)) {
            return ask();
        }
        if (identifier.isRisky() && !PodAlgorithm.isOffered(access, bank.address())) {
            throw ChipIdentifier.needsHelper(bank);
        }
        quiet.awaitIdle();
        if (identifier.isRisky()) {
            return identifier.showsOtherCodes() || unfinished.leftHalfDone(access, progress) ? ask() : presume();
        }
        Optional<FlashFamily> family = unfinished.family().filter(this::remembersCommands);
        if (family.isEmpty() || showsJob(family.get(), quiet, progress)) {
            return ask(family, bank.address());
        }
        // Only the mark tells of a cut at the first word. The write then goes where a backup has the contents.
        return unfinished
                .cutAtFirstWord(access, progress)
                .map(sector -> ask(family, sector.address()))
                .orElseGet(() -> ask(Optional.empty(), bank.address()));
    }

    /** A 28F forgets its command with Vpp, which the reset has switched off. */
    private boolean remembersCommands(FlashFamily family) {
        return family != FlashFamily.PULSE
                || access.session().board().vpp().isEmpty()
                || access.session().board().setup().isEmpty();
    }

    /** The write that ends a wait for data would cost an Atmel chip a page, so the flash must first show other chips. */
    private boolean showsJob(FlashFamily family, ChipRecovery quiet, Progress progress) {
        return (family == FlashFamily.INTEL && quiet.showsStatus(bank.size()))
                || unfinished.leftHalfDone(access, progress);
    }

    /** Identifies a bank in which unprotected Atmel chips have been ruled out. */
    FittedBank ask() {
        return ask(unfinished.family(), bank.address());
    }

    private FittedBank ask(Optional<FlashFamily> waiting, long place) {
        ChipRecovery recovery = new ChipRecovery(access, bank, waiting, place);
        recovery.beforeIdentifying();
        FittedBank fitted = identifier.identify();
        if (fitted.family() != FlashFamily.PAGE) {
            access.gate().release(bank.address());
        }
        recovery.afterIdentifying(fitted);
        return grouped(fitted);
    }

    /** Takes the chips of an unfinished job, or else the first listed part that the pod's commands know. */
    private FittedBank presume() {
        Stream<FittedBank> ofJobs = unfinished.jobs().stream().flatMap(job -> presumeAs(job.backup()).stream());
        List<FittedBank> listed = Stream.concat(bank.parts().stream(), FlashParts.names(bank).stream())
                .filter(bank::accepts)
                .flatMap(name -> presumeAs(name).stream())
                .filter(guess -> guess.size() == bank.size())
                .toList();
        return Stream.of(ofJobs, listed.stream().filter(FittedBank::isOneSector), listed.stream())
                .flatMap(guesses -> guesses)
                .findFirst()
                .orElseThrow(() -> ChipIdentifier.needsHelper(bank));
    }

    /** Takes the bank to hold what it held when a backup was made. */
    Optional<FittedBank> presumeAs(Backup backup) {
        return backup.banks().stream()
                .filter(chips -> chips.address() == bank.address())
                .flatMap(chips -> presumeAs(chips.parts()).stream())
                .findFirst();
    }

    /** Takes names as {@link FittedBank#partNames} gives them. */
    private Optional<FittedBank> presumeAs(String partNames) {
        List<String> names = Arrays.asList(partNames.split(" and "));
        List<FlashPart> parts = names.stream()
                .flatMap(name -> FlashParts.after(bank.ownParts()).stream()
                        .filter(part -> part.name().equals(name)))
                .filter(part -> !part.family().writesInPlace()
                        && part.size() * chips() >= bank.size()
                        && (bank.repeatImage() || part.size() * chips() == bank.size()))
                .toList();
        return parts.size() < names.size()
                ? Optional.empty()
                : Optional.of(grouped(FittedBank.presumed(
                        bank, parts.size() == 1 ? Collections.nCopies(chips(), parts.get(0)) : parts)));
    }

    private int chips() {
        return bank.wiring() == Wiring.X8_PAIR ? 2 : 1;
    }

    private FittedBank grouped(FittedBank fitted) {
        return fitted.asOneSector(unfinished.tookWhole(fitted).orElseGet(() -> PodAlgorithm.suits(access, fitted)));
    }
}
