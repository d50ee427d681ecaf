package bdm.internal.sim.jit;

import java.util.Objects;

/**
 * Runs one region after another, for as long as each leads straight to the next. Compiled C changes region at most of
 * its calls and returns, so this loop touches few objects, and leaves all other cases to the CPU.
 */
public final class RegionChain {
    private final RegionTable table;
    private final RegionState state = new RegionState();
    private final CodeView program;
    private final int[] slots;

    /** The history and the {@link ExitCode} of the last runs of regions that changed the flow. */
    private final long[] trail = new long[2 * BranchLog.KEPT];

    private long cost;
    private int nextAddress;
    private long lastEntry;

    RegionChain(RegionTable table, CodeView program, int[] slots) {
        this.table = table;
        this.program = program;
        this.slots = slots;
    }

    /** Runs for less than so many clocks, and returns the last exit. */
    public RegionExit run(RegionEntry first, long clocks, BranchLog log) {
        RegionState registers = state;
        registers.load(slots);
        long granted = PackedCost.of(Math.min(clocks, PackedCost.MAX_CLOCKS), 0);
        registers.budget = granted;
        long reserve = reserve();
        long[] recent = table.recent(program.isSupervisor());
        long entry = RegionTable.pack(first);
        int steps = 0;
        long exit;
        while (true) {
            exit = Objects.requireNonNull(table.code[RegionTable.regionOf(entry)])
                    .run(registers, RegionTable.numberOf(entry));
            if ((registers.history | (exit & ExitCode.JUMPED)) != 0) {
                int slot = 2 * (steps++ & (BranchLog.KEPT - 1));
                trail[slot] = registers.history;
                trail[slot + 1] = exit;
            }
            int address = ExitCode.address(exit);
            long next = recent[RegionTable.indexOf(address)];
            if (registers.budget < reserve) {
                break;
            }
            if (RegionTable.addressOf(next) != address || next == RegionTable.NONE || (exit & ExitCode.UNUSUAL) != 0) {
                next = follow(exit, recent);
                if (next == RegionTable.NONE) {
                    break;
                }
            }
            entry = next;
        }
        registers.store(slots);
        cost = granted - registers.budget;
        nextAddress = ExitCode.address(exit);
        lastEntry = entry;
        logTrail(steps, log);
        return exitOf(exit);
    }

    /** Returns the {@link PackedCost} of the last run. */
    public long cost() {
        return cost;
    }

    /** Returns where the CPU goes on after the last run. */
    public int nextAddress() {
        return nextAddress;
    }

    /** Tells whether the last run ended for want of clocks. */
    boolean ranOutOfClocks() {
        return state.budget < reserve();
    }

    /** Returns the last entry that the last run took. */
    RegionEntry last() {
        return table.region(RegionTable.regionOf(lastEntry)).entries.get(RegionTable.numberOf(lastEntry));
    }

    /** With this much left, any entry may be taken. */
    private long reserve() {
        return PackedCost.of(table.mostClocksNeeded + 1L, 0);
    }

    /** Finds the entry that an exit leads to by the long way, and counts their overlap. */
    private long follow(long code, long[] recent) {
        RegionExit exit = exitOf(code);
        CodeSite site = exit.chains ? program.siteAt(ExitCode.address(code)) : null;
        if (site == null || site.entry == null) {
            return RegionTable.NONE;
        }
        if (exit.overlaps()) {
            state.budget += PackedCost.of(Math.min(exit.site.tail, site.head), 0);
        }
        long entry = RegionTable.pack(site.entry);
        recent[RegionTable.indexOf(ExitCode.address(code))] = entry;
        return entry;
    }

    private void logTrail(int steps, BranchLog log) {
        for (int step = Math.max(0, steps - BranchLog.KEPT); step < steps; step++) {
            int slot = 2 * (step & (BranchLog.KEPT - 1));
            long code = trail[slot + 1];
            if (trail[slot] != 0) {
                log.addAll(trail[slot], table.region(ExitCode.region(code)).branches);
            }
            if ((code & ExitCode.JUMPED) != 0) {
                log.add(exitOf(code).site.instruction.address(), ExitCode.address(code));
            }
        }
    }

    private RegionExit exitOf(long code) {
        return table.region(ExitCode.region(code)).exits[ExitCode.number(code)];
    }
}
