package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.board.Wiring;
import bdm.internal.flash.part.CfiTable;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.ChipBus.Cycle;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.protocol.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Finds out which chips a bank holds.
 *
 * <p>An Atmel chip that has never been protected takes any stray write as a page to rewrite. So the first writes are
 * the JEDEC identify sequence, which it understands; the 28F and Intel parts ignore the unlock cycles and obey the 90
 * at its end. Other commands follow only once the answer, or the lack of one, has ruled such a chip out. Vpp is raised
 * after that, and only on a bank that may hold a 28F. Last comes the long sequence of the early Winbond parts.
 */
public final class ChipIdentifier {
    /** In the failure for an unknown part, this stands between the cause and the draft of a {@code [[part]]} table. */
    public static final String ADDING_A_PART =
            ". If these are the part's codes, fill this in from its data sheet, add it"
                    + " to the board file, and add its name to the bank's `parts`:\n";

    /** Atmel chips need this long to enter or leave identification. */
    private static final Duration MODE_CHANGE = Duration.ofMillis(10);

    /** Follows an 80 in Winbond's long sequence. */
    private static final int LONG_IDENTIFY = 0x60;

    /** Atmel, SST and Winbond, who all made page-write parts. */
    private static final Set<Integer> PAGE_MAKERS = Set.of(0x1F, 0xBF, 0xDA);

    private final FlashAccess access;
    private final FlashBank bank;
    private final ChipBus plain;
    private final List<ChipBus> modes;

    public ChipIdentifier(FlashAccess access, FlashBank bank) {
        this.access = access;
        this.bank = bank;
        plain = new ChipBus(bank.address(), bank.wiring(), false);
        modes = bank.wiring() == Wiring.X16
                ? List.of(plain)
                : List.of(plain, new ChipBus(bank.address(), bank.wiring(), true));
    }

    /** Tells whether commands would be too slow for Atmel chips that the bank may hold. */
    public boolean isRisky() {
        return access.helper().isEmpty() && mayHold(bank, FlashFamily.PAGE);
    }

    /** Tells, by reading alone, whether chips of another family were left showing their codes. */
    public boolean showsOtherCodes() {
        ChipCodes codes = new ChipCodes(access, bank.address());
        return IntStream.range(0, plain.chips())
                .allMatch(chip -> FlashParts.withId(bank, codes.maker(plain, chip), codes.device(plain, chip), plain)
                        .filter(part -> part.family() != FlashFamily.PAGE)
                        .isPresent());
    }

    public static FlashException needsHelper(FlashBank bank) {
        return new FlashException(
                bank.address(),
                bank.name() + " may hold Atmel page-write chips, which commands as slow as a pod's could damage;"
                        + " they need the flash helper. If other chips are fitted, list only those in the board file");
    }

    public FittedBank identify() {
        // A chip that was left half way through a command drops the first sequence.
        Optional<FittedBank> found = probe(plain).or(() -> probe(plain));
        if (found.isEmpty() && modes.size() > 1) {
            found = probe(modes.get(1));
        }
        if (found.isEmpty()
                && mayHold(bank, FlashFamily.PULSE)
                && access.session().board().vpp().isPresent()) {
            found = Vpp.during(access.session(), () -> probe(plain));
        }
        if (found.isEmpty() && mayHold(bank, part -> part.has(FlashPart.Trait.LONG_IDENTIFY))) {
            List<Cycle> sequence = plain.unlocked(JedecAlgorithm.ERASE);
            sequence.addAll(plain.unlocked(LONG_IDENTIFY));
            found = probe(plain, sequence);
        }
        FittedBank fitted = found.orElseThrow(this::noAnswer);
        if (fitted.family() == FlashFamily.PAGE && access.helper().isEmpty()) {
            throw needsHelper(bank);
        }
        return fitted;
    }

    public static boolean mayHold(FlashBank bank, FlashFamily family) {
        return mayHold(bank, part -> part.family() == family);
    }

    private static boolean mayHold(FlashBank bank, Predicate<FlashPart> kind) {
        return bank.wiring() != Wiring.X16
                && FlashParts.acceptedBy(bank).stream().anyMatch(kind);
    }

    private Optional<FittedBank> probe(ChipBus bus) {
        return probe(bus, bus.unlocked(JedecAlgorithm.IDENTIFY));
    }

    /** Returns nothing if no chip answers. */
    private Optional<FittedBank> probe(ChipBus bus, List<Cycle> sequence) {
        byte[] before = readStart();
        access.send(bus, sequence);
        access.pause(MODE_CHANGE);
        ChipCodes codes = new ChipCodes(access, bank.address());
        for (ChipBus mode : bus.byteMode() ? List.of(bus) : modes) {
            List<FlashPart> parts = new ArrayList<>();
            for (int chip = 0; chip < mode.chips(); chip++) {
                FlashParts.withId(bank, codes.maker(mode, chip), codes.device(mode, chip), mode)
                        .ifPresent(parts::add);
            }
            if (parts.size() == mode.chips()) {
                leave(bus, parts);
                return codes.startAs(readStart()) ? Optional.empty() : Optional.of(new FittedBank(bank, mode, parts));
            }
        }
        access.send(bus, bus.unlocked(JedecAlgorithm.READ));
        access.pause(MODE_CHANGE);
        if (codes.startAs(before) && codes.startAs(readStart())) {
            return Optional.empty();
        }
        return Optional.of(byCfi(bus, codes));
    }

    private void leave(ChipBus bus, List<FlashPart> parts) {
        Set<FlashFamily> families =
                Set.copyOf(parts.stream().map(FlashPart::family).toList());
        if (families.equals(Set.of(FlashFamily.INTEL))) {
            access.send(bus, bus.commands(bus.base(), IntelAlgorithm.CLEAR_STATUS, IntelAlgorithm.READ));
        } else if (families.equals(Set.of(FlashFamily.PULSE))) {
            access.send(bus, bus.commands(bus.base(), PulseAlgorithm.READ));
        } else {
            access.send(bus, bus.unlocked(JedecAlgorithm.READ));
        }
        access.pause(MODE_CHANGE);
    }

    private FittedBank byCfi(ChipBus bus, ChipCodes codes) {
        boolean safe = bank.wiring() == Wiring.X16
                || !(PAGE_MAKERS.contains(codes.maker(bus, 0))
                        || PAGE_MAKERS.contains(codes.maker(bus, bus.chips() - 1)));
        for (ChipBus mode : !safe ? List.<ChipBus>of() : bus.byteMode() ? List.of(bus) : modes) {
            access.send(mode, mode.commands(mode.base() + mode.offset(CfiTable.QUERY_INDEX), CfiTable.QUERY));
            byte[] table = access.read(mode.base(), mode.offset(CfiTable.LENGTH));
            access.send(mode, mode.commands(mode.base(), JedecAlgorithm.READ, IntelAlgorithm.READ));
            boolean answered = !Arrays.equals(table, access.read(mode.base(), table.length));
            List<FlashPart> parts = new ArrayList<>();
            for (int chip = 0; chip < mode.chips() && answered; chip++) {
                int thisChip = chip;
                new CfiTable(index -> mode.share(mode.unitAt(table, mode.offset(index)), thisChip))
                        .part(codes.maker(mode, chip), codes.device(mode, chip), mode.hasWideChips())
                        .ifPresent(parts::add);
            }
            if (parts.size() == mode.chips()) {
                return new FittedBank(bank, mode, parts);
            }
        }
        throw unknown(bus, codes);
    }

    private FlashException unknown(ChipBus answered, ChipCodes codes) {
        // A wide Intel part in byte mode takes the plain sequence too, and gives each code twice.
        ChipBus other = modes.get(modes.size() - 1);
        boolean doubled = codes.device(answered, 0) == codes.maker(answered, 0)
                && codes.device(other, 0) != codes.maker(other, 0)
                && codes.device(other, 0) > 1;
        ChipBus bus = doubled ? other : answered;
        return new FlashException(
                bank.address(),
                "unknown flash at " + Hex.address(bank.address()) + " (" + codes.describe(bus)
                        + "), with no usable CFI table: the part is not listed, a chip gets no writes, or the board file"
                        + " has the wrong wiring" + ADDING_A_PART + codes.draftPart(bus));
    }

    private FlashException noAnswer() {
        byte[] contents = readStart();
        return new FlashException(
                bank.address(),
                "no flash chip answers at " + Hex.address(bank.address())
                        + ": expected the codes of "
                        + (bank.parts().isEmpty()
                                ? "a known part"
                                : "a part such as " + bank.parts().get(0))
                        + ", found the unchanged contents "
                        + Hex.digits(plain.unitAt(contents, 0), 2 * plain.unit().bytes())
                        + "; "
                        + (mayHold(bank, FlashFamily.PULSE)
                                ? "a 28F chip lacks its 12 V on Vpp (check the supply), or "
                                : "")
                        + FlashAlgorithm.NO_WRITES);
    }

    private byte[] readStart() {
        return access.read(bank.address(), ChipCodes.COMPARED_BYTES);
    }
}
