package bdm.internal.flash.driver;

import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.Wiring;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.ChipBus.Cycle;
import bdm.internal.flash.part.FittedBank;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Brings a bank's chips back to reading after an interrupted job. A reset of the CPU does not reach them: they may be
 * busy, or waiting for data to program, and would then program the first command that they get.
 */
public final class ChipRecovery {
    private static final Duration LONGEST_ERASE = Duration.ofSeconds(15);

    /** Outlasts any work of the SST and page-write parts, whose DQ5 means nothing. */
    private static final Duration SHORT_WORK = Duration.ofMillis(100);

    private static final int LARGEST_PAGE = 512;

    private final FlashAccess access;
    private final ChipBus bus;
    private final Optional<FlashFamily> interrupted;
    private final long place;
    private byte[] firstPage = {};

    /**
     * Takes the family on which a job was left unfinished, if its chips may be these and may be waiting.
     *
     * @param place the start of the sector that gets the write which ends such a wait
     */
    public ChipRecovery(FlashAccess access, FlashBank bank, Optional<FlashFamily> interrupted, long place) {
        this.place = place;
        this.access = access;
        this.bus = new ChipBus(bank.address(), bank.wiring(), false);
        this.interrupted = interrupted;
    }

    public void beforeIdentifying() {
        awaitIdle();
        boolean wide = bus.wiring() == Wiring.X16;
        if (!wide && interrupted.filter(family -> !family.writesInPlace()).isEmpty()) {
            return;
        }
        if (!wide) {
            firstPage = access.read(place, LARGEST_PAGE * bus.chips());
        }
        // All ones program nothing, and as a command they mean "read" or nothing at all.
        Cycle ones = new Cycle(place, bus.unit().mask());
        access.send(bus, List.of(ones));
        access.pause(Duration.ofMillis(1));
        awaitIdle();
        if (interrupted.equals(Optional.of(FlashFamily.INTEL))) {
            access.send(bus, bus.commands(bus.base(), IntelAlgorithm.READ_STATUS));
            IntelAlgorithm.awaitReady(access, bus, bus.base(), LONGEST_ERASE.dividedBy(2));
            access.send(bus, List.of(ones));
            access.pause(Duration.ofMillis(1));
            awaitIdle();
        }
    }

    /** Tells whether the bank reads as Intel chips do while they show their status: the same at both ends, and not blank. */
    public boolean showsStatus(long size) {
        int unit = bus.unit().bytes();
        byte[] start = access.read(bus.base(), LARGEST_PAGE);
        return bus.unitAt(start, 0) != bus.unit().mask()
                && Arrays.equals(start, 0, start.length - unit, start, unit, start.length)
                && Arrays.equals(start, access.read(bus.base() + size - LARGEST_PAGE, LARGEST_PAGE));
    }

    /** An EEPROM gets no write at all: it only has to finish the cycle that it may be in. */
    public void awaitEeprom(FittedBank fitted) {
        access.pause(fitted.chips().get(0).programLimit().multipliedBy(2));
    }

    /** If there are unprotected Atmel chips after all, the writes above have cost a page. */
    public void afterIdentifying(FittedBank fitted) {
        if (fitted.family() == FlashFamily.PAGE && firstPage.length > 0) {
            byte[] page = Arrays.copyOf(firstPage, fitted.sectors().get(0).size());
            if (!Arrays.equals(access.read(place, page.length), page)) {
                new PageAlgorithm(access, fitted).writePage(place, page);
            }
        }
    }

    /** Is safe for any chip: only one that stays busy for longer than an Atmel chip can gets a command. */
    public void awaitIdle() {
        if (JedecAlgorithm.isBusy(access, bus, bus.base(), false)) {
            access.pause(SHORT_WORK);
            JedecAlgorithm.awaitIdle(access, bus, bus.base(), true, LONGEST_ERASE);
            if (FlashAccess.surely(() -> JedecAlgorithm.isBusy(access, bus, bus.base(), false))) {
                // An AMD chip that has given up waits for a reset command. An AT49F ignores it, and goes on erasing.
                access.send(bus, bus.unlocked(JedecAlgorithm.READ));
                JedecAlgorithm.awaitIdle(access, bus, bus.base(), false, LONGEST_ERASE);
            }
        }
    }
}
