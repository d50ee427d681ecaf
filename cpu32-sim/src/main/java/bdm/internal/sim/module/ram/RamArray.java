package bdm.internal.sim.module.ram;

import bdm.internal.sim.bus.AddressSpan;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.Cpu;
import org.jspecify.annotations.Nullable;

/** The cells of an on-chip RAM, and where its control registers have put them. They keep their data through reset. */
public final class RamArray {
    private final Cpu cpu;
    private final Cells cells;
    private int base;
    private boolean enabled;
    private boolean supervisorOnly;

    public RamArray(Cpu cpu, int size) {
        this.cpu = cpu;
        cells = new Cells(size);
    }

    /** Returns the address lines that a base register compares. */
    int baseMask() {
        return 0xFF_FFFF & -Integer.highestOneBit(2 * cells.size() - 1);
    }

    public void map(int newBase, boolean enable, boolean restricted) {
        boolean changed = enable != enabled || (enable && (newBase != base || restricted != supervisorOnly));
        if (changed && enabled) {
            cpu.mapChanged(base, cells.size());
        }
        if (changed && enable) {
            cpu.mapChanged(newBase, cells.size());
        }
        base = newBase;
        enabled = enable;
        supervisorOnly = restricted;
    }

    public boolean answers(int address, boolean supervisor) {
        return enabled && Integer.compareUnsigned(address - base, cells.size()) < 0 && (supervisor || !supervisorOnly);
    }

    public int base() {
        return base;
    }

    public int read(int address) {
        return cells.load((address & ~1) - base, 2);
    }

    public void write(int address, int data, int lanes) {
        int index = (address & ~1) - base;
        cells.storeLanes(index, data, lanes);
        cpu.memoryChanged(cells, index, 2);
    }

    public void cut(AddressSpan span) {
        if (enabled) {
            span.cut(base, cells.size());
        }
    }

    public @Nullable MemoryWindow window(AddressSpan span) {
        return span.window(cells, base, 0, 0);
    }
}
