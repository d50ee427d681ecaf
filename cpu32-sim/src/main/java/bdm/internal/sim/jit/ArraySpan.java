package bdm.internal.sim.jit;

import bdm.internal.sim.bus.Cells;

/** A slice of some cells, as a range of the low 24 bits of addresses. The page table has judged the bits above. */
public class ArraySpan extends RegionDependency {

    public static final int ADDRESS_MASK = 0xFF_FFFF;

    public final int start;
    public final int end;
    public final Cells data;

    /** What turns an address into an offset in the cells. */
    public final int bias;

    public final CodeMarks marks;

    private final int byteWaits;
    private final int wordWaits;

    protected ArraySpan(int start, int end, Cells data, int bias, int byteWaits, int wordWaits, CodeMarks marks) {
        this.start = start;
        this.end = end;
        this.data = data;
        this.bias = bias;
        this.byteWaits = byteWaits;
        this.wordWaits = wordWaits;
        this.marks = marks;
    }

    /** Tells whether an access that starts inside also ends inside, and is aligned. */
    public final boolean holds(int address, int bytes) {
        return bytes == 1 || ((address & 1) == 0 && (address & ADDRESS_MASK) + bytes <= end);
    }

    public final int index(int address) {
        return (address & ADDRESS_MASK) + bias;
    }

    public final boolean nearCode(int address) {
        return marks.writeMayChangeCode(index(address));
    }

    /** Returns the wait clocks of an access of 1, 2 or 4 bytes. */
    public final int waits(int bytes) {
        return byteWaits * (bytes & 1) + wordWaits * (bytes >> 1);
    }

    public final int load(int address, int bytes) {
        return data.load(index(address), bytes);
    }

    public final void store(int address, int bytes, int value) {
        data.store(index(address), bytes, value);
    }
}
