package bdm.internal.flash.part;

import bdm.error.FlashException;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** A bank with the chips that were found in it. */
public final class FittedBank {
    private static final int LEAST_EEPROM_UNIT = 64;

    private final FlashBank bank;
    private final ChipBus bus;
    private final List<FlashPart> chips;
    private final List<Sector> sectors = new ArrayList<>();
    private final NavigableSet<Long> eraseAddresses;
    private boolean oneSector;
    private boolean presumed;

    public FittedBank(FlashBank bank, ChipBus bus, List<FlashPart> chips) {
        this.bank = bank;
        this.bus = bus;
        this.chips = List.copyOf(chips);
        FlashPart part = chips.get(0);
        if (chips.stream()
                .anyMatch(chip ->
                        chip.family() != part.family() || !chip.sectors().equals(part.sectors()))) {
            throw new FlashException(
                    bank.address(),
                    bank.name() + " holds " + partNames() + ", which cannot be programmed side by side");
        }
        long end = bank.address() + size();
        NavigableSet<Long> bounds = new TreeSet<>(List.of(bank.address()));
        NavigableSet<Long> mirrored = new TreeSet<>(List.of(end));
        for (int size : unitsOfWork(part)) {
            bounds.add(bounds.last() + (long) size * chips.size());
            mirrored.add(mirrored.first() - (long) size * chips.size());
        }
        eraseAddresses = new TreeSet<>(bounds);
        if (part.has(FlashPart.Trait.MAY_BE_REVERSED)) {
            // Sectors that are right whichever way round the chip is, each erased at every place where one may start.
            eraseAddresses.addAll(mirrored);
            bounds.retainAll(mirrored);
        }
        long usedEnd = bank.repeatImage() ? end : Math.min(end, bank.range().end());
        if (!bounds.contains(usedEnd)) {
            throw new FlashException(
                    bank.address(),
                    bank.name() + " holds " + partNames() + ", and its size of " + Numbers.formatSize(bank.size())
                            + " ends inside a sector; correct the size in the board file");
        }
        long start = bank.address();
        for (long next : bounds.subSet(start, false, usedEnd, true)) {
            sectors.add(new Sector(start, (int) (next - start)));
            start = next;
        }
    }

    /** Returns the same chips as one sector, which any change erases and rewrites whole, or else with their own sectors. */
    public FittedBank asOneSector(boolean wanted) {
        FittedBank other = new FittedBank(bank, bus, chips);
        other.presumed = presumed;
        if (wanted) {
            other.oneSector = true;
            other.sectors.clear();
            other.sectors.add(whole());
        }
        return other;
    }

    /** Returns a bank whose chips have not been asked what they are, and are only taken to be these. */
    public static FittedBank presumed(FlashBank bank, List<FlashPart> chips) {
        FittedBank guess = new FittedBank(bank, new ChipBus(bank.address(), bank.wiring(), false), chips);
        guess.presumed = true;
        return guess;
    }

    public boolean isPresumed() {
        return presumed;
    }

    public boolean isOneSector() {
        return oneSector;
    }

    public Sector whole() {
        return new Sector(bank.address(), (int) (end() - bank.address()));
    }

    /** An EEPROM's small pages are planned, summed and saved several at a time. */
    private static List<Integer> unitsOfWork(FlashPart part) {
        return part.family() == FlashFamily.EEPROM && part.sectors().get(0) < LEAST_EEPROM_UNIT
                ? Collections.nCopies((int) part.size() / LEAST_EEPROM_UNIT, LEAST_EEPROM_UNIT)
                : part.sectors();
    }

    public FlashBank bank() {
        return bank;
    }

    /** Returns one part, or for a pair the even chip's and the odd chip's. */
    public List<FlashPart> chips() {
        return chips;
    }

    public FlashFamily family() {
        return chips.get(0).family();
    }

    /** Returns the size of the chips together, which may differ from the bank's as the board was built. */
    public long size() {
        return chips.get(0).size() * chips.size();
    }

    public List<Sector> sectors() {
        return List.copyOf(sectors);
    }

    public String partNames() {
        return chips.stream().map(FlashPart::name).distinct().collect(Collectors.joining(" and "));
    }

    public ChipBus bus() {
        return bus;
    }

    public long end() {
        return sectors.get(sectors.size() - 1).end();
    }

    public List<Long> eraseAddresses(Sector sector) {
        return List.copyOf(eraseAddresses.subSet(sector.address(), sector.end()));
    }

    /** Returns the failure for a byte that is not as it should be. */
    public FlashException fault(String job, long address, int expected, int found, String cause) {
        return new FlashException(
                address,
                job + " failed at " + Hex.address(address) + " in " + chipAt(address) + ": expected "
                        + Hex.digits(expected, 2) + ", found " + Hex.digits(found, 2) + "; " + cause);
    }

    public String chipAt(long address) {
        int chip = (int) (address % chips.size());
        String side = chips.size() == 1 ? "" : chip == 0 ? "even " : "odd ";
        return "the " + side + chips.get(chip).name() + " of " + bank.name();
    }
}
