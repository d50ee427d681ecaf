package bdm.internal.sim.bus;

import org.jspecify.annotations.Nullable;

/** Finds the largest run of addresses that decode as one address does, by cutting at every edge of the memory map. */
public final class AddressSpan {
    private final long address;
    private long start;
    private long end;

    public AddressSpan(int address) {
        this.address = Integer.toUnsignedLong(address);
        start = this.address & -MemoryWindow.BANK_SIZE;
        end = start + MemoryWindow.BANK_SIZE;
    }

    public int address() {
        return (int) address;
    }

    /** Keeps the span wholly inside a range or wholly outside it. */
    public void cut(long rangeStart, long length) {
        long first = Integer.toUnsignedLong((int) rangeStart);
        cutAt(first);
        cutAt(first + length);
    }

    /** Returns a window on the span's whole pages, or null if the address is in none. {@code base} is index 0. */
    public @Nullable MemoryWindow window(Cells data, int base, int byteWaits, int wordWaits) {
        cut(base, data.size());
        if (address() - start() < 0 || address() - start() >= length() || base % 2 != 0) {
            return null;
        }
        return new MemoryWindow(start(), length(), data, start() - base, byteWaits, wordWaits);
    }

    /** Returns the start of the first whole page. */
    public int start() {
        return (int) (start + MemoryWindow.PAGE_SIZE - 1) & -MemoryWindow.PAGE_SIZE;
    }

    /** Returns the length of the whole pages. */
    public int length() {
        return ((int) end & -MemoryWindow.PAGE_SIZE) - start();
    }

    private void cutAt(long edge) {
        if (edge <= address) {
            start = Math.max(start, edge);
        } else {
            end = Math.min(end, edge);
        }
    }
}
