package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.flash.part.Sector;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * Rules out unprotected Atmel chips without the helper. Only a write tells them from others, and they take it as a page
 * to rewrite. The bytes that were not loaded are erased, or by some data sheets indeterminate, and no pod can load a whole
 * page in time. So it goes to a blank page, and only after a backup.
 */
public final class BlankPageProbe {
    private static final int LEAST_STRETCH = 1024;

    /** Twice a page write. */
    private static final Duration WRITE_CYCLE = Duration.ofMillis(20);

    private final FlashBank bank;
    private final Sector stretch;

    private BlankPageProbe(FlashBank bank, Sector stretch) {
        this.bank = bank;
        this.stretch = stretch;
    }

    /** Chooses the last blank stretch of a bank's contents that holds a whole page of any chips that it may have. */
    public static Optional<BlankPageProbe> in(FlashBank bank, byte[] contents) {
        int size = FlashParts.acceptedBy(bank).stream()
                .filter(part -> part.family() == FlashFamily.PAGE)
                .mapToInt(part -> 2 * part.sectors().get(0))
                .reduce(LEAST_STRETCH, Math::max);
        byte[] blank = new Sector(0, size).blank();
        for (int at = (contents.length / size - 1) * size; at >= 0; at -= size) {
            if (Arrays.equals(contents, at, at + size, blank, 0, size)) {
                return Optional.of(new BlankPageProbe(bank, new Sector(bank.address() + at, size)));
            }
        }
        return Optional.empty();
    }

    /** What the write has shown. */
    public enum Outcome {
        OTHER_CHIPS,
        /** They are protected, or have erased the bytes that were not loaded. */
        PAGE_CHIPS_UNCHANGED,
        PAGE_SPOILT
    }

    public Sector stretch() {
        return stretch;
    }

    /** Makes the writes, and leaves the page blank if the chips let it. */
    public Outcome run(FlashAccess access) {
        if (!isBlank(access)) {
            throw new FlashException(
                    stretch.address(),
                    "the flash no longer reads as it did when it was backed up. Nothing was changed");
        }
        // All ones come first, as a chip that an interrupted job left waiting for data would program anything else.
        boolean timed = write(access, 0xFF);
        if (!isBlank(access)) {
            return Outcome.PAGE_SPOILT;
        }
        if (timed) {
            return Outcome.PAGE_CHIPS_UNCHANGED;
        }
        // A busy host may have missed the write cycle, and all ones leave no trace where the rest is erased.
        write(access, JedecAlgorithm.READ);
        if (isBlank(access)) {
            return Outcome.OTHER_CHIPS;
        }
        write(access, 0xFF);
        return isBlank(access) ? Outcome.PAGE_CHIPS_UNCHANGED : Outcome.PAGE_SPOILT;
    }

    /** Tells whether a write cycle followed. Protected chips go through one too, and no other family's is so long. */
    private boolean write(FlashAccess access, int value) {
        ChipBus bus = new ChipBus(bank.address(), bank.wiring(), false);
        access.send(bus, bus.commands(stretch.address(), value));
        boolean busy = FlashAccess.surely(() -> JedecAlgorithm.isBusy(access, bus, stretch.address(), false));
        access.pause(WRITE_CYCLE);
        return busy;
    }

    private boolean isBlank(FlashAccess access) {
        return Arrays.equals(access.read(stretch.address(), stretch.size()), stretch.blank());
    }

    /** Returns the failure for a bank in which {@link #in} finds no place. */
    public static FlashException noRoom(FlashBank bank) {
        return new FlashException(
                bank.address(),
                bank.name()
                        + " may hold Atmel page-write chips, and has no blank page on which this pod could safely find out."
                        + " Nothing was changed. Use a pod that can run the flash helper, or, if you can see that other"
                        + " chips are fitted, list only those in the board file");
    }
}
