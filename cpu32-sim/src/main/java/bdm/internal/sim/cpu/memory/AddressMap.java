package bdm.internal.sim.cpu.memory;

import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.memory.PageTable.Use;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Remembers the windows that the bus has offered, and the code that was decoded from their arrays. */
public final class AddressMap {
    private final CpuBus bus;
    private final WatchedRanges watchpoints;
    private final List<PageTable> tables = new ArrayList<>();
    private final IdentityHashMap<Cells, CodeIndex> code = new IdentityHashMap<>();

    public AddressMap(CpuBus bus, WatchedRanges watchpoints) {
        this.bus = bus;
        this.watchpoints = watchpoints;
    }

    /** Returns the bits of an address that the chip's pins carry. */
    public int onBus(int address) {
        return address & bus.addressMask();
    }

    PageTable table(Use use, boolean supervisor) {
        for (PageTable table : tables) {
            if (table.use == use && table.supervisor == supervisor) {
                return table;
            }
        }
        PageTable table = new PageTable(use, supervisor, bus.addressMask());
        tables.add(table);
        return table;
    }

    /** Returns the mapping for an address, asking the bus if the table has none. Watched pages get none for data. */
    @Nullable
    MappedWindow find(PageTable table, int address) {
        MappedWindow known = table.at(address);
        if (known != null) {
            return known;
        }
        long pins = Integer.toUnsignedLong(onBus(address));
        MemoryWindow window = bus.window((int) pins, table.use == Use.WRITE, table.supervisor);
        if (window == null) {
            return null;
        }
        long start = Integer.toUnsignedLong(window.start());
        long end = start + window.length();
        if (table.use != Use.FETCH) {
            start = Math.max(start, watchpoints.unwatchedFrom(pins, table.use == Use.WRITE));
            end = Math.min(end, watchpoints.unwatchedUntil(pins, table.use == Use.WRITE));
        }
        if (pins < start || pins >= end) {
            return null;
        }
        CodeIndex index = code.get(window.data());
        if (index == null) {
            index = new CodeIndex(window.data().size());
            code.put(window.data(), index);
        }
        MappedWindow mapping = new MappedWindow(window, start, end, index);
        table.add(mapping);
        return mapping;
    }

    public void drop(long start, long end) {
        for (PageTable table : tables) {
            table.drop(start, end);
        }
    }

    /** Drops the mappings that the bus and the watchpoints would not give now. */
    public void dropStale() {
        for (PageTable table : tables) {
            for (MappedWindow mapping : table.mappings()) {
                if (!isCurrent(table, mapping)) {
                    table.drop(mapping.start, mapping.end);
                }
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isCurrent(PageTable table, MappedWindow mapping) {
        boolean write = table.use == Use.WRITE;
        MemoryWindow window = bus.window(mapping.start, write, table.supervisor);
        return window != null
                && window.data() == mapping.data
                && window.offset() - window.start() == mapping.bias
                && window.start() + window.length() >= mapping.end
                && window.byteWaits() == mapping.waits(1)
                && window.wordWaits() == mapping.waits(2)
                && (table.use == Use.FETCH
                        || (watchpoints.unwatchedFrom(mapping.start, write) <= mapping.start
                                && watchpoints.unwatchedUntil(mapping.start, write) >= mapping.end));
    }

    public void dropData() {
        dropAll(Use.READ);
        dropAll(Use.WRITE);
    }

    public void dropAll(Use use) {
        for (PageTable table : tables) {
            if (table.use == use) {
                table.drop(0, Long.MAX_VALUE);
            }
        }
    }

    /** Drops what was decoded at an address, at either privilege level. */
    public void dropCodeAt(int address) {
        for (PageTable table : tables) {
            MappedWindow mapping = table.use == Use.FETCH ? table.at(address) : null;
            if (mapping != null) {
                mapping.code.changed(mapping.index(address), 1);
            }
        }
    }

    public void changed(Cells data, int offset, int length) {
        CodeIndex index = code.get(data);
        if (index != null) {
            index.changed(offset, length);
        }
    }
}
