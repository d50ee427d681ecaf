package bdm.internal.sim.cpu.memory;

import bdm.internal.protocol.Size;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.cpu.memory.PageTable.Use;
import bdm.internal.sim.cpu.state.BusFault;
import bdm.internal.sim.cpu.state.BusFault.Cause;
import bdm.internal.sim.cpu.state.CpuState;
import bdm.internal.sim.cpu.state.SswBits;
import org.jspecify.annotations.Nullable;

/** The bus controller: turns operands into bus cycles, charges their wait states, and throws {@link BusFault}. */
public final class BusController {
    /** An operand at an odd address takes one bus cycle more than its instruction's timing allows for. */
    private static final int EXTRA_CYCLE_CLOCKS = 2;

    private final CpuState core;
    private final CpuBus bus;
    private final AddressMap map;
    private final WatchedRanges watchpoints;

    private PageTable fetches;
    private PageTable reads;
    private PageTable writes;

    public BusController(CpuState core, CpuBus bus, AddressMap map, WatchedRanges watchpoints) {
        this.core = core;
        this.bus = bus;
        this.map = map;
        this.watchpoints = watchpoints;
        fetches = map.table(Use.FETCH, true);
        reads = map.table(Use.READ, true);
        writes = map.table(Use.WRITE, true);
    }

    /** Follows SR's S bit. It must be called between a change of that and the next access. */
    public void followPrivilege() {
        boolean supervisor = core.supervisor();
        if (reads.supervisor != supervisor) {
            fetches = map.table(Use.FETCH, supervisor);
            reads = map.table(Use.READ, supervisor);
            writes = map.table(Use.WRITE, supervisor);
        }
    }

    public boolean isSupervisor() {
        return reads.supervisor;
    }

    public int read(int address, int bytes, boolean program) {
        MappedWindow mapping = reads.at(address);
        if (mapping == null || !mapping.holds(address, bytes)) {
            return transfer(address, bytes, SswBits.READ | space(program), 0, reads);
        }
        core.clocks += mapping.waits(bytes);
        return mapping.load(address, bytes);
    }

    public void write(int address, int bytes, int value) {
        MappedWindow mapping = writes.at(address);
        if (mapping == null || !mapping.holds(address, bytes) || mapping.nearCode(address)) {
            transfer(address, bytes, space(false), value, writes);
            return;
        }
        core.clocks += mapping.waits(bytes);
        mapping.store(address, bytes, value);
    }

    /** Makes a write whose fault waits for the end of the instruction (CPU32RM 6.3.1.1). */
    public void writeReleased(int address, int bytes, int value) {
        try {
            write(address, bytes, value);
        } catch (BusFault fault) {
            release(fault);
        }
    }

    public int readIn(int functionCode, int address, int bytes) {
        return transfer(address, bytes, SswBits.READ | functionCode, 0, null);
    }

    public void writeReleasedIn(int functionCode, int address, int bytes, int value) {
        try {
            transfer(address, bytes, functionCode, value, null);
        } catch (BusFault fault) {
            release(fault);
        }
    }

    /** Reads an instruction word. A window's wait states are part of the instruction's timing, so are not charged. */
    public int fetch(int address) {
        MappedWindow mapping = (address & 1) == 0 ? map.find(fetches, address) : null;
        return mapping == null
                ? transfer(address, 2, SswBits.FETCH | SswBits.READ | space(true), 0, null)
                : mapping.load(address, 2);
    }

    /** Returns the mapping that is already in use for a kind of access at an address. */
    public @Nullable MappedWindow mapping(Use use, int address) {
        return (use == Use.FETCH ? fetches : use == Use.READ ? reads : writes).at(address);
    }

    /** Returns the mapping for an operand's address, asking the bus if need be. */
    public @Nullable MappedWindow findMapping(int address, boolean write) {
        return map.find(write ? writes : reads, address);
    }

    private void release(BusFault fault) {
        core.pendingWriteFault = fault;
        core.attention();
    }

    private int space(boolean program) {
        return (reads.supervisor ? CpuBus.SUPERVISOR_DATA : CpuBus.USER_DATA) + (program ? 1 : 0);
    }

    /** Moves an operand cycle by cycle, the high word of a long first. With no table, every cycle goes to the bus. */
    private int transfer(int address, int bytes, int kind, int value, @Nullable PageTable table) {
        boolean misaligned = bytes > 1 && (address & 1) != 0;
        if (misaligned && ((kind & SswBits.FETCH) != 0 || !bus.takesMisalignedData())) {
            throw new BusFault(Cause.ODD_ADDRESS, address, kind | SswBits.size(bytes, bytes), value);
        }
        core.clocks += misaligned ? EXTRA_CYCLE_CLOCKS : 0;
        int result = 0;
        int remaining = bytes;
        while (remaining > 0) {
            int at = address + bytes - remaining;
            int width = (at & 1) != 0 ? 1 : Math.min(remaining, 2);
            int part = (value >> (8 * (remaining - width))) & (width == 1 ? 0xFF : 0xFFFF);
            int outcome = cycle(at, width, kind, part, table);
            if (outcome < 0) {
                Cause cause = outcome == CpuBus.HANG ? Cause.HANG : Cause.BUS_ERROR;
                throw new BusFault(cause, at, kind | SswBits.size(bytes, remaining), value);
            }
            result = result << (8 * width) | outcome;
            remaining -= width;
        }
        return result;
    }

    private int cycle(int address, int bytes, int kind, int value, @Nullable PageTable table) {
        boolean write = (kind & SswBits.READ) == 0;
        int functionCode = kind & SswBits.FUNCTION_CODE;
        MappedWindow mapping = table == null ? null : map.find(table, address);
        if (mapping != null) {
            core.clocks += mapping.waits(bytes);

            if (!write) {
                return mapping.load(address, bytes);
            }
            mapping.store(address, bytes, value);
            if (mapping.nearCode(address)) {
                mapping.code.changed(mapping.index(address), bytes);
            }
            return CpuBus.DONE;
        }
        int pins = functionCode == CpuBus.CPU_SPACE ? address : map.onBus(address);
        if (functionCode != CpuBus.CPU_SPACE && (kind & SswBits.FETCH) == 0) {
            watchpoints.check(address, bytes, write);
        }
        Size size = bytes == 1 ? Size.BYTE : Size.WORD;
        return write ? bus.write(pins, size, functionCode, value) : bus.read(pins, size, functionCode);
    }
}
