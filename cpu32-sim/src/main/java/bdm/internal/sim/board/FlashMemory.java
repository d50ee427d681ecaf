package bdm.internal.sim.board;

import bdm.internal.board.Range;
import bdm.internal.sim.bus.AddressSpan;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.DataLanes;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.Cpu;
import bdm.internal.sim.flash.FlashDevice;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A flash bank on the bus. The CPU reads it directly for as long as it is in read mode. */
final class FlashMemory extends ExternalMemory {
    private final Cpu cpu;
    private final FlashDevice device;

    /** Where the CPU has been given windows since the bank last left read mode. */
    private final Set<Range> windows = new HashSet<>();

    FlashMemory(Cpu cpu, FlashDevice device) {
        super(device.bank().name(), device.bank().wiring(), device.bank().decode());
        this.cpu = cpu;
        this.device = device;
    }

    /** Takes the windows back if the bank has left read mode. */
    void followReadMode() {
        if (windows.isEmpty() || device.readsArray()) {
            return;
        }
        for (Range window : windows) {
            cpu.mapChanged((int) window.address(), (int) window.size());
        }
        windows.clear();
        cpu.memoryChanged(device.cells(), 0, device.size());
    }

    @Override
    int size() {
        return device.size();
    }

    @Override
    int read(int offset, int lanes) {
        int data = device.read(offset, lanes);
        return byteWide ? data << 8 | DataLanes.LOWER : data;
    }

    @Override
    void write(int offset, int lanes, int data) {
        device.write(offset, lanes, byteWide ? data >> 8 : data);
    }

    @Override
    Cells cells() {
        return device.cells();
    }

    @Override
    boolean isPlain(boolean write) {
        return !write && device.readsArray();
    }

    @Override
    @Nullable
    MemoryWindow window(AddressSpan span, int base, int byteWaits, int wordWaits) {
        MemoryWindow window = super.window(span, base, byteWaits, wordWaits);
        if (window != null) {
            windows.add(new Range(Integer.toUnsignedLong(span.start()), span.length()));
        }
        return window;
    }

    @Override
    void preload(int offset, byte[] bytes) {
        device.preload(offset, bytes);
    }
}
