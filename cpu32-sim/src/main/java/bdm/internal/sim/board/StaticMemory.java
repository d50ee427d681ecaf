package bdm.internal.sim.board;

import bdm.internal.board.BoardMemory;
import bdm.internal.board.Readback;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.DataLanes;
import bdm.internal.sim.cpu.Cpu;
import java.util.Map;

/** RAM, ROM, or a device that keeps what is written, is write-only, or has registers that never change. */
final class StaticMemory extends ExternalMemory {
    private final Cpu cpu;
    private final boolean readOnly;
    private final boolean peripheral;
    private final int size;
    private final Cells cells;
    private final Readback readback;

    StaticMemory(Cpu cpu, BoardMemory memory) {
        super(memory.name(), memory.wiring(), memory.decode());
        this.cpu = cpu;
        readOnly = memory.kind() == BoardMemory.Kind.ROM;
        peripheral = memory.kind() == BoardMemory.Kind.IO;
        size = (int) memory.size();
        cells = new Cells(size + size % 2);
        readback = memory.readback();
        if (readOnly || readback.writeOnly()) {
            cells.fill(0xFF);
        }
        restoreFixed();
    }

    @Override
    int size() {
        return size;
    }

    @Override
    boolean drivesDsack() {
        return peripheral;
    }

    /** RAM with one write select for both lanes has byte enables, which the board decodes from A0 and SIZ0. */
    @Override
    int strobedLanes(int asserted, boolean write, int cycleLanes) {
        int lanes = super.strobedLanes(asserted, write, cycleLanes);
        return write && sharesWriteSelect() ? lanes & cycleLanes : lanes;
    }

    @Override
    int read(int offset, int lanes) {
        if (byteWide) {
            return cells.load(offset, 1) << 8 | DataLanes.LOWER;
        }
        return DataLanes.merge(FLOATING, cells.load(offset & ~1, 2), lanes);
    }

    @Override
    void write(int offset, int lanes, int data) {
        if (readOnly || readback.writeOnly()) {
            return;
        }
        if (byteWide) {
            cells.store(offset, 1, data >> 8);
        } else {
            cells.storeLanes(offset & ~1, data, lanes);
        }
        restoreFixed();
        cpu.memoryChanged(cells, offset & ~1, 2);
    }

    private void restoreFixed() {
        if (!readback.fixed().isEmpty()) {
            for (Map.Entry<Integer, Integer> each : readback.fixed().entrySet()) {
                cells.store(each.getKey(), 1, each.getValue());
            }
        }
    }

    @Override
    boolean isPlain(boolean write) {
        return !write || (!readOnly && readback.isAsWritten());
    }

    @Override
    Cells cells() {
        return cells;
    }

    @Override
    void preload(int offset, byte[] bytes) {
        cells.put(offset, bytes);
        restoreFixed();
    }
}
