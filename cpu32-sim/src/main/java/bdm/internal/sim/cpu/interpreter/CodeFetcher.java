package bdm.internal.sim.cpu.interpreter;

import bdm.internal.isa.Instruction;
import bdm.internal.isa.InstructionDecoder;
import bdm.internal.sim.cpu.memory.AddressMap;
import bdm.internal.sim.cpu.memory.BusController;
import bdm.internal.sim.cpu.memory.Lookout;
import bdm.internal.sim.cpu.memory.MappedWindow;
import bdm.internal.sim.cpu.memory.PageTable.Use;
import bdm.internal.sim.jit.ArraySpan;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.simulation.Simulation;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Fetches and decodes instructions, and keeps those from plain memory. One at a breakpoint is never kept, so neither
 * the interpreter's fast loop nor translated code has to look for breakpoints.
 */
public final class CodeFetcher implements IntUnaryOperator, CodeView {
    /** More than a megabyte of code, and about 100 MiB of heap. After so many, decoding starts afresh. */
    private static final int MAX_KEPT = 300_000;

    private final BusController memory;
    private final AddressMap map;
    private final Set<Integer> breakpoints = new HashSet<>();
    private int kept;
    private Lookout lookout = Lookout.NONE;

    public CodeFetcher(BusController memory, AddressMap map) {
        this.memory = memory;
        this.map = map;
    }

    /** Returns the instruction that was kept for an address, with no bus cycle. */
    public @Nullable DecodedSite kept(int address) {
        MappedWindow mapping = memory.mapping(Use.FETCH, address);
        return mapping == null ? null : (DecodedSite) mapping.code.find(mapping, address);
    }

    public DecodedSite fetch(int address) {
        DecodedSite decoded = kept(address);
        if (decoded != null) {
            return decoded;
        }
        if (kept >= MAX_KEPT) {
            map.dropAll(Use.FETCH);
            kept = 0;
        }
        Instruction instruction = InstructionDecoder.decode(address, memory.fetch(address), this);
        MappedWindow mapping = memory.mapping(Use.FETCH, address);
        if (mapping == null) {
            return new DecodedSite(instruction, 0, null);
        }
        // Later words can make an instruction illegal, and are then not part of its length.
        if (!mapping.holds(address, instruction.length())
                || instruction.isUnassigned()
                || isBreakpoint(address)
                || isLookedFor(address)) {
            return new DecodedSite(instruction, mapping.waits(2), null);
        }
        decoded = new DecodedSite(instruction, mapping.waits(2), mapping);
        mapping.code.add(mapping.index(address), decoded);
        kept++;
        return decoded;
    }

    @Override
    public int applyAsInt(int address) {
        return memory.fetch(address);
    }

    @Override
    public boolean isSupervisor() {
        return memory.isSupervisor();
    }

    @Override
    public @Nullable CodeSite siteAt(int address) {
        return kept(address);
    }

    @Override
    public @Nullable ArraySpan findSpan(int address, boolean write) {
        return memory.findMapping(address, write);
    }

    @Override
    public @Nullable ArraySpan knownSpan(int address, boolean write) {
        return memory.mapping(write ? Use.WRITE : Use.READ, address);
    }

    public boolean isBreakpoint(int address) {
        return !breakpoints.isEmpty() && breakpoints.contains(map.onBus(address));
    }

    public void addBreakpoint(int address) {
        breakpoints.add(map.onBus(address));
        map.dropCodeAt(address);
    }

    public void removeBreakpoint(int address) {
        breakpoints.remove(map.onBus(address));
    }

    public void clearBreakpoints() {
        breakpoints.clear();
    }

    /** Takes a lookout, and drops what was decoded at its addresses or at a breakpoint. */
    public void lookOut(Lookout newLookout) {
        lookout = newLookout;
        lookout.code().forEach(map::dropCodeAt);
        breakpoints.forEach(map::dropCodeAt);
    }

    /** Tells the lookout of an instruction that is about to run, if it is one of those that it wants. */
    void report(int address) {
        if (isLookedFor(address)) {
            lookout.sighted().accept(new Simulation.BreakpointHit(Integer.toUnsignedLong(address)));
        }
    }

    private boolean isLookedFor(int address) {
        return !lookout.code().isEmpty() && lookout.code().contains(map.onBus(address));
    }
}
