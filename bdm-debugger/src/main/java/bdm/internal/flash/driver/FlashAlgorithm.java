package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashPart;
import bdm.internal.flash.backup.InterruptionDamage;
import bdm.internal.flash.helper.FlashHelper;
import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.flash.helper.HelperRequest;
import bdm.internal.flash.helper.PackedPayload;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.protocol.Register;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntConsumer;

/** Erases and programs one bank. Each method leaves the chips in read mode, also when it reports their failure. */
public abstract sealed class FlashAlgorithm
        permits EepromAlgorithm, JedecAlgorithm, IntelAlgorithm, PageAlgorithm, PodAlgorithm, PulseAlgorithm {
    public static final String NO_WRITES =
            "writes do not reach the chip: check its write select and the board's set-up";
    public static final String WORN_OUT = "the chip is worn out, or its supply is too low";

    /** How much is programmed from the host between progress reports. */
    private static final int HOST_PIECE = 64;

    final FlashAccess access;
    final FittedBank bank;
    final ChipBus bus;

    FlashAlgorithm(FlashAccess access, FittedBank bank) {
        this.access = access;
        this.bank = bank;
        this.bus = bank.bus();
    }

    public static FlashAlgorithm of(FlashAccess access, FittedBank bank) {
        FlashAlgorithm own = ofFamily(access, bank);
        return bank.isOneSector() && PodAlgorithm.suits(access, bank) ? new PodAlgorithm(access, bank, own) : own;
    }

    private static FlashAlgorithm ofFamily(FlashAccess access, FittedBank bank) {
        return switch (bank.family()) {
            case AMD, SST -> new JedecAlgorithm(access, bank);
            case INTEL -> new IntelAlgorithm(access, bank);
            case PAGE -> new PageAlgorithm(access, bank);
            case EEPROM -> new EepromAlgorithm(access, bank);
            case PULSE -> new PulseAlgorithm(access, bank);
        };
    }

    /** Refuses, before anything is changed, sectors that are known not to take it. */
    public void requireWritable(List<SectorChange> changes) {}

    /** Erases a sector. If that is long work, it reports how far it is, up to the sector's size. */
    public abstract void erase(SectorChange change, IntConsumer progress);

    /**
     * Gives a sector its new contents, after the erase if it needs one. Once some of the data is in the chips, and never
     * before, it reports how many of the sector's bytes are done.
     */
    public abstract void program(SectorChange change, IntConsumer progress);

    /**
     * Programs units in rising order, which {@link InterruptionDamage} relies on. Those that are all ones are left out.
     *
     * @param result what the flash holds afterwards
     */
    final void program(
            long address, byte[] data, byte[] result, Routine routine, Programmer programmer, IntConsumer progress) {
        int unit = bus.unit().bytes();
        Optional<FlashHelper> helper = access.helper();
        int room = helper.isPresent() ? helper.get().room(routine, bus.unit()) : HOST_PIECE;
        for (int start = 0; start < data.length; ) {
            if (isBlank(data, start)) {
                start += unit;
                continue;
            }
            boolean packs = helper.isPresent() && helper.get().gainsByUnpacking();
            int end = Math.min(data.length, start + room - (packs ? PackedPayload.MARGIN : 0));
            while (isBlank(data, end - unit)) {
                end -= unit;
            }
            access.checkCancelled();
            byte[] piece = Arrays.copyOfRange(data, start, end);
            OptionalLong failed;
            if (helper.isPresent()) {
                HelperRequest request = programmer.request(helper.get());
                request = packs ? PackedPayload.attach(request, piece, result, start, room) : request.payload(piece);
                failed = onTarget(helper.get(), request, address + start, piece.length / unit);
            } else {
                failed = fromHost(programmer, address + start, piece);
            }
            if (failed.isPresent()) {
                throw programmer.failure(failed.getAsLong(), bus.unitAt(data, (int) (failed.getAsLong() - address)));
            }
            progress.accept(end);
            start = end;
        }
    }

    /** What differs between the families that program unit by unit. */
    interface Programmer {
        /** Returns the helper's request, but for address, count and payload. */
        HelperRequest request(FlashHelper helper);

        /** Programs one unit from the host, and tells whether that worked. */
        boolean programUnit(long address, int value);

        /** Finds out why a unit failed. */
        FlashException failure(long address, int value);
    }

    private OptionalLong onTarget(FlashHelper helper, HelperRequest request, long address, int units) {
        return helper.run(
                request.with(Register.A0, address).with(Register.D2, units - 1),
                limit(FlashPart::programLimit).multipliedBy(2L * units));
    }

    private OptionalLong fromHost(Programmer programmer, long address, byte[] piece) {
        for (int at = 0; at < piece.length; at += bus.unit().bytes()) {
            if (!isBlank(piece, at) && !programmer.programUnit(address + at, bus.unitAt(piece, at))) {
                return OptionalLong.of(address + at);
            }
        }
        return OptionalLong.empty();
    }

    private boolean isBlank(byte[] data, int offset) {
        return bus.unitAt(data, offset) == bus.unit().mask();
    }

    /** Returns the longer of the chips' limits. */
    final Duration limit(Function<FlashPart, Duration> which) {
        return bank.chips().stream().map(which).max(Comparator.naturalOrder()).orElseThrow();
    }

    /** Returns the failure for the first byte of a unit that differs, or else for its first byte. */
    final FlashException fault(String job, long address, int expected, int found, String cause) {
        int last = bus.unit().bytes() - 1;
        int index = last == 1 && expected != found && expected >> 8 == found >> 8 ? 1 : 0;
        int shift = 8 * (last - index);
        return bank.fault(job, address + index, expected >> shift, found >> shift, cause);
    }
}
