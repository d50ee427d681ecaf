package bdm.internal.sim.flash;

import bdm.internal.board.FlashBank;
import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.DataLanes;
import java.util.List;
import java.util.function.Consumer;

/**
 * One chip or a pair, as the bus sees it. Offsets are CPU byte offsets and wrap at {@link #size}, so the bus may pass a whole
 * address. Each call is one bus cycle, at {@link FlashHost#nanos}: reading status changes it.
 * A bank wired x8 moves one byte, in the low bits of the data.
 */
public final class FlashDevice {
    /** Array reads in a row before the bus may map the array again. Programming would else remap it for each word. */
    private static final int QUIET_READS = 64;

    private final FlashBank bank;
    private final BankStorage storage;
    private final FlashHost host;
    private final List<FlashChip> chips;
    private boolean readsArray = true;
    private int quietReads;

    FlashDevice(FlashBank bank, DataSheet part, BankStorage storage, FlashHost host) {
        this.bank = bank;
        this.storage = storage;
        this.host = host;
        List<FlashCells.Socket> sockets = switch (bank.wiring()) {
            case X8 -> List.of(FlashCells.Socket.ONLY);
            case X8_PAIR -> List.of(FlashCells.Socket.EVEN, FlashCells.Socket.ODD);
            case X16 -> List.of(FlashCells.Socket.WORD);
        };
        chips = sockets.stream()
                .map(socket -> new FlashChip.Mount(part, new FlashCells(part, storage, socket), bank.address(), host))
                .map(FlashChip::of)
                .toList();
    }

    public FlashBank bank() {
        return bank;
    }

    /** Returns the bytes that the fitted chips hold, a power of two. It can exceed the bank's nominal size. */
    public int size() {
        return storage.cells().size();
    }

    /** Returns D15-0. Bit 0 of the offset is ignored. A chip whose lane is not strobed is not read, and gives FF. */
    public int read(int offset, int lanes) {
        if (bank.wiring() != Wiring.X8_PAIR) {
            return afterRead(read(chips.get(0), offset));
        }
        int even = lanes == DataLanes.LOWER ? 0xFF : read(chips.get(0), offset);
        int odd = lanes == DataLanes.UPPER ? 0xFF : read(chips.get(1), offset);
        return afterRead(even << 8 | odd);
    }

    /**
     * Strobes the write enable of these lanes. {@code data} is all of D15-0: in a byte write the CPU drives the byte on
     * both halves, and an x16 chip takes both, whichever lane is named.
     */
    public void write(int offset, int lanes, int data) {
        if (bank.wiring() != Wiring.X8_PAIR) {
            write(chips.get(0), offset, data);
            return;
        }
        if (lanes != DataLanes.LOWER) {
            write(chips.get(0), offset, data >> 8);
        }
        if (lanes != DataLanes.UPPER) {
            write(chips.get(1), offset, data);
        }
    }

    /**
     * Tells whether reads give {@link #cells} and have no effect, so that the bus may skip the read calls. After a
     * command it stays false until some reads in a row have given the array.
     */
    public boolean readsArray() {
        return readsArray;
    }

    /** Returns the cells, which the caller must not change. */
    public Cells cells() {
        return storage.cells();
    }

    /** Puts bytes in as a chip programmer would before power-on, protected sectors included. */
    public void preload(int offset, byte[] bytes) {
        for (int i = 0; i < bytes.length; i++) {
            storage.set((offset + i) & (size() - 1), bytes[i]);
        }
    }

    /** Gives the chips Vpp from power-on. */
    void tieVpp() {
        chips.forEach(chip -> chip.raiseVpp(0, 0));
    }

    void protect(int offset) {
        for (FlashChip chip : chips) {
            chip.protect(chip.cells.addressAt(offset));
        }
    }

    /** Brings each chip up to the present, then tells it of something that is not a bus cycle. */
    void signal(Consumer<FlashChip> event) {
        for (FlashChip chip : chips) {
            chip.advance(host.nanos());
            event.accept(chip);
        }
    }

    long sectorsErased() {
        chips.forEach(chip -> chip.advance(host.nanos()));
        return chips.stream().mapToLong(chip -> chip.sectorsErased).max().orElse(0);
    }

    private int read(FlashChip chip, int offset) {
        long now = host.nanos();
        chip.advance(now);
        return chip.read(chip.cells.addressAt(offset & (size() - 1)), now);
    }

    private void write(FlashChip chip, int offset, int data) {
        long now = host.nanos();
        chip.advance(now);
        chip.write(chip.cells.addressAt(offset & (size() - 1)), data & chip.cells.erased(), now);
        quietReads = 0;
        if (readsArray && !chip.readsArray()) {
            readsArray = false;
            host.readModeChanged(this);
        }
    }

    private int afterRead(int value) {
        if (!readsArray) {
            boolean quiet =
                    chips.get(0).readsArray() && chips.get(chips.size() - 1).readsArray();
            quietReads = quiet ? quietReads + 1 : 0;
            if (quietReads == QUIET_READS) {
                readsArray = true;
                host.readModeChanged(this);
            }
        }
        return value;
    }
}
