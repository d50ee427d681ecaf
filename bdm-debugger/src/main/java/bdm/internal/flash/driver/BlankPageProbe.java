package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.flash.part.Sector;
import bdm.internal.protocol.Hex;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;

/**
 * Rules out unprotected Atmel chips without the helper. Only a write tells them from others, and they take it as a page
 * to rewrite, with junk in the bytes that were not loaded. So it goes to a blank page, and only after a backup.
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

    /** Fails if the chips take the write. */
    public void run(FlashAccess access, Optional<Path> backup) {
        ChipBus bus = new ChipBus(bank.address(), bank.wiring(), false);
        requireBlank(access, "the flash no longer reads as it did when it was backed up. Nothing was changed");
        // All ones come first, as a chip that an interrupted job left waiting for data would program anything else.
        for (int value : new int[] {0xFF, JedecAlgorithm.READ}) {
            access.send(bus, bus.commands(stretch.address(), value));
            access.pause(WRITE_CYCLE);
            requireBlank(access, tookTheWrite(backup));
        }
    }

    /** Fails if a bank's contents differ from those that this probe was chosen for, and only where it writes. */
    public void refuseIfShownBy(byte[] before, byte[] now, Path backup) {
        byte[] cleared = now.clone();
        int at = (int) (stretch.address() - bank.address());
        System.arraycopy(stretch.blank(), 0, cleared, at, stretch.size());
        if (!Arrays.equals(before, now) && Arrays.equals(before, cleared)) {
            throw new FlashException(stretch.address(), tookTheWrite(Optional.of(backup)));
        }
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

    private String tookTheWrite(Optional<Path> backup) {
        return bank.name() + " holds Atmel page-write chips, which need a pod that can run the flash helper."
                + " The write that showed this has changed the blank page at " + Hex.address(stretch.address())
                + ", and nothing else"
                + backup.map(file -> "; with such a pod, `bdm restore --force " + file + "` undoes that")
                        .orElse("");
    }

    private void requireBlank(FlashAccess access, String otherwise) {
        if (!Arrays.equals(access.read(stretch.address(), stretch.size()), stretch.blank())) {
            throw new FlashException(stretch.address(), otherwise);
        }
    }
}
