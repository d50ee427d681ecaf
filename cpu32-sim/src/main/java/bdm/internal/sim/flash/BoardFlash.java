package bdm.internal.sim.flash;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashPart;
import bdm.internal.board.VppSwitch;
import bdm.internal.board.Wiring;
import bdm.internal.protocol.Hex;
import bdm.internal.text.Numbers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** All the flash of a simulated board. */
public final class BoardFlash implements AutoCloseable {
    private static final List<DataSheet.Family> STAND_IN_FAMILIES =
            List.of(DataSheet.Family.AMD, DataSheet.Family.SST, DataSheet.Family.PULSED);

    private final List<FlashDevice> banks;
    private final FlashHost host;
    private final Optional<VppSwitch> vppSwitch;
    private boolean vppOn;

    private BoardFlash(List<FlashDevice> banks, FlashHost host, Optional<VppSwitch> vppSwitch) {
        this.banks = banks;
        this.host = host;
        this.vppSwitch = vppSwitch;
    }

    /**
     * Fits the chips. Call it for a board without flash too, so that options that need flash are refused.
     *
     * @throws InputException if the options do not suit the board, or the file cannot be used
     */
    public static BoardFlash fit(Board board, FlashOptions options, FlashHost host) {
        if (board.flash().isEmpty()) {
            if (options.part().isPresent()
                    || options.file().isPresent()
                    || options.noVpp()
                    || !options.protectedAddresses().isEmpty()) {
                throw new InputException("the board " + board.name() + " has no flash; choose another with --board");
            }
            return new BoardFlash(List.of(), host, Optional.empty());
        }
        List<DataSheet> parts = board.flash().stream()
                .map(bank -> choose(board, bank, options.part()))
                .toList();
        options.protectedAddresses().forEach(address -> bankAt(board, address));
        List<FlashDevice> banks = mount(board, parts, options, host);
        for (long address : options.protectedAddresses()) {
            int index = bankAt(board, address);
            banks.get(index).protect((int) (address % board.flash().get(index).size()));
        }
        Optional<VppSwitch> vppSwitch = board.vpp().filter(vpp -> vpp.signal().isPresent());
        if (vppSwitch.isEmpty() && !options.noVpp()) {
            banks.forEach(FlashDevice::tieVpp);
        }
        return new BoardFlash(banks, host, options.noVpp() ? Optional.empty() : vppSwitch);
    }

    /** Returns a device for each of {@link Board#flash}, in that order. */
    public List<FlashDevice> devices() {
        return List.copyOf(banks);
    }

    /**
     * Follows the signal of the board's Vpp switch; repeating a level is harmless. The settling time, a board with no
     * switch and {@link FlashOptions#noVpp} are dealt with here.
     */
    public void switchVpp(boolean on) {
        if (vppSwitch.isEmpty() || on == vppOn) {
            return;
        }
        vppOn = on;
        long now = host.nanos();
        long settle = vppSwitch.get().settle().toNanos();
        for (FlashDevice bank : banks) {
            bank.signal(on ? chip -> chip.raiseVpp(now, settle) : FlashChip::dropVpp);
        }
    }

    /** Pulses the board's RESET line, which also switches Vpp off. Parts with no reset pin carry on. */
    public void reset() {
        switchVpp(false);
        for (FlashDevice bank : banks) {
            bank.signal(FlashChip::reset);
        }
    }

    /** Returns how many sectors have been erased; the two chips of a pair count as one. */
    public long sectorsErased() {
        return banks.stream().mapToLong(FlashDevice::sectorsErased).sum();
    }

    /** Cuts the power: what has had its time is finished, and the rest is left half done. */
    @Override
    public void close() {
        reset();
    }

    private static List<FlashDevice> mount(Board board, List<DataSheet> parts, FlashOptions options, FlashHost host) {
        int[] starts = new int[parts.size() + 1];
        for (int i = 0; i < parts.size(); i++) {
            starts[i + 1] = starts[i] + capacity(board.flash().get(i), parts.get(i));
        }
        ByteBuffer file = options.file()
                .map(path -> FlashFile.map(path, starts[parts.size()]))
                .orElse(null);
        List<FlashDevice> banks = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            int size = starts[i + 1] - starts[i];
            BankStorage storage = new BankStorage(size, file == null ? null : file.slice(starts[i], size));
            banks.add(new FlashDevice(board.flash().get(i), parts.get(i), storage, host));
        }
        return banks;
    }

    /** On a board whose banks accept different parts, the wanted part goes into those that accept it. */
    private static DataSheet choose(Board board, FlashBank bank, Optional<String> wanted) {
        if (wanted.isPresent() && board.flash().stream().noneMatch(any -> any.accepts(wanted.get()))) {
            List<String> accepted = board.flash().stream()
                    .flatMap(any -> any.parts().stream())
                    .distinct()
                    .toList();
            throw new InputException("the board " + board.name() + " does not accept the flash part '" + wanted.get()
                    + "'; it accepts " + String.join(", ", accepted));
        }
        String name = wanted.filter(bank::accepts)
                .or(() -> bank.parts().stream().findFirst())
                .or(() -> bank.ownParts().stream().findFirst().map(FlashPart::name))
                .or(() -> smallestFor(bank))
                .orElseThrow(() -> new InputException("the board " + board.name() + " lists no part for '" + bank.name()
                        + "', and no simulated part is that large; describe one with [[part]]"));
        DataSheet part = bank.ownParts().stream()
                .filter(own -> own.name().equalsIgnoreCase(name))
                .findFirst()
                .map(DataSheets::of)
                .orElseGet(() -> DataSheets.get(name));
        if (!canBeWired(bank, part)) {
            throw new InputException(
                    "the " + part.name() + " cannot be wired " + bank.wiring().label());
        }
        if (capacity(bank, part) < bank.size()) {
            throw new InputException(
                    "the " + part.name() + ", wired " + bank.wiring().label() + ", holds "
                            + Numbers.formatSize(capacity(bank, part)) + ", but '" + bank.name() + "' on the board "
                            + board.name() + " is " + Numbers.formatSize(bank.size()));
        }
        return part;
    }

    /** Only a part that ignores stray writes will do, since the real memory may be a ROM. */
    private static Optional<String> smallestFor(FlashBank bank) {
        return DataSheets.names().stream()
                .map(DataSheets::get)
                .filter(part -> STAND_IN_FAMILIES.contains(part.family()))
                .filter(part -> canBeWired(bank, part) && capacity(bank, part) >= bank.size())
                .min(Comparator.comparing(DataSheet::bytes)
                        .thenComparing(part -> STAND_IN_FAMILIES.indexOf(part.family()))
                        .thenComparing(DataSheet::width))
                .map(DataSheet::name);
    }

    private static boolean canBeWired(FlashBank bank, DataSheet part) {
        return part.width() != (bank.wiring() == Wiring.X16 ? DataSheet.Width.X8 : DataSheet.Width.X16);
    }

    private static int capacity(FlashBank bank, DataSheet part) {
        return part.bytes() * (bank.wiring() == Wiring.X8_PAIR ? 2 : 1);
    }

    private static int bankAt(Board board, long address) {
        for (int i = 0; i < board.flash().size(); i++) {
            if (board.flash().get(i).range().contains(address)) {
                return i;
            }
        }
        throw new InputException("cannot protect " + Hex.address(address) + ": the flash of " + board.name() + " is at "
                + board.region(Board.FLASH_REGION).orElseThrow().ranges());
    }
}
