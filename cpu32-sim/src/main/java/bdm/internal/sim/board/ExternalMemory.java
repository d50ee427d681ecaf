package bdm.internal.sim.board;

import bdm.internal.board.Decode;
import bdm.internal.board.Select;
import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.AddressSpan;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.DataLanes;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.chip.RegisterName;
import org.jspecify.annotations.Nullable;

/** A memory on the board, with the selects or the fixed address that make it answer. */
abstract class ExternalMemory {
    /** What undriven data lines read as. */
    static final int FLOATING = 0xFFFF;

    final String name;

    /** An x8 chip by itself sits on D15-8 and sees A0. */
    final boolean byteWide;

    final Decode decode;

    // The select on each lane's output enable and write enable, as masks; 0 for none.
    private final int readUpper;
    private final int readLower;
    private final int writeUpper;
    private final int writeLower;

    ExternalMemory(String name, Wiring wiring, Decode decode) {
        this.name = name;
        this.byteWide = wiring == Wiring.X8;
        this.decode = decode;
        Decode.Strobes read = decode instanceof Decode.Selected selected ? selected.read() : null;
        Decode.Strobes write =
                decode instanceof Decode.Selected selected ? selected.write().orElse(null) : null;
        readUpper = read == null ? 0 : mask(read.even());
        readLower = read == null ? 0 : mask(read.odd());
        writeUpper = write == null ? 0 : mask(write.even());
        writeLower = write == null ? 0 : mask(write.odd());
    }

    /** Returns the bytes that it holds. Behind selects that is a power of two, and it repeats through their blocks. */
    abstract int size();

    /** Returns D15-0 for a read at an offset below {@link #size}. */
    abstract int read(int offset, int lanes);

    abstract void write(int offset, int lanes, int data);

    /** Returns its cells, whatever a read would give. */
    abstract Cells cells();

    int peekWord(int offset) {
        return cells().load(offset & ~1, 2);
    }

    /** Tells whether such accesses now do no more than read or write the cells. */
    abstract boolean isPlain(boolean write);

    /** Returns a window on the copy of the cells that starts at {@code base}. */
    @Nullable
    MemoryWindow window(AddressSpan span, int base, int byteWaits, int wordWaits) {
        return span.window(cells(), base, byteWaits, wordWaits);
    }

    abstract void preload(int offset, byte[] bytes);

    /** Returns the lanes that some selects strobe, in a cycle that is meant for {@code cycleLanes}. */
    int strobedLanes(int asserted, boolean write, int cycleLanes) {
        int upper = asserted & (write ? writeUpper : readUpper);
        int lower = asserted & (write ? writeLower : readLower);
        return (upper == 0 ? 0 : DataLanes.UPPER) | (lower == 0 ? 0 : DataLanes.LOWER);
    }

    /** Tells whether it ends a cycle itself when its select leaves that to it, as peripherals do and memories do not. */
    boolean drivesDsack() {
        return false;
    }

    /** Tells whether it is a peripheral whose behaviour is not simulated. */
    boolean isStandIn() {
        return drivesDsack();
    }

    /** Names the register of a peripheral at an offset, which the CPU reaches at an address. */
    RegisterName registerName(int offset, int address) {
        return RegisterName.unnamed(name, offset, address);
    }

    /** Tells whether one select serves the write enables of both lanes. */
    final boolean sharesWriteSelect() {
        return writeUpper == writeLower;
    }

    /** Tells whether some selects turn its outputs on. One that also serves writes is a chip enable, and does not. */
    final boolean enablesOutputs(int asserted) {
        return (asserted & (readUpper | readLower) & ~(writeUpper | writeLower)) != 0;
    }

    // Selects are declared in the order of their registers, which is the order of the bits in a set of them.
    @SuppressWarnings("EnumOrdinal")
    static int mask(Select select) {
        return 1 << select.ordinal();
    }
}
