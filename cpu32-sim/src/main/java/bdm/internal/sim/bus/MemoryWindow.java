package bdm.internal.sim.bus;

/**
 * A range of addresses that is plain memory: a slice of some cells. Mirrors are several windows
 * on the same cells. Translated code is fastest when each window is as large as it can be.
 *
 * @param start its first address
 * @param offset the offset in {@code data} of that address; even
 * @param byteWaits the clocks that a byte access takes beyond the two of the fastest cycle
 * @param wordWaits the same for a word, which on an 8-bit port includes the whole second cycle
 */
public record MemoryWindow(int start, int length, Cells data, int offset, int byteWaits, int wordWaits) {
    /** Windows start and end on multiples of this, the smallest block of a chip select. */
    public static final int PAGE_SIZE = 2048;

    /** No window crosses a multiple of this, so the CPU finds its way in one by the low 24 bits of an address. */
    public static final int BANK_SIZE = 1 << 24;

    public MemoryWindow {
        if ((start | length) % PAGE_SIZE != 0 || length <= 0 || length > BANK_SIZE - (start & (BANK_SIZE - 1))) {
            throw new IllegalArgumentException("a window is whole pages of one bank: " + start + "+" + length);
        }
        if (offset < 0 || offset % 2 != 0 || length > data.size() - offset) {
            throw new IllegalArgumentException("a window lies inside its cells: " + offset + "+" + length);
        }
    }
}
