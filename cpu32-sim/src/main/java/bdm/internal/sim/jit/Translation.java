package bdm.internal.sim.jit;

import java.util.List;

/**
 * What the compiler makes of a region. The code numbers its starts, exits and branches in the order of these lists.
 *
 * @param branches the branches inside, packed as by {@link BranchLog#pack}
 * @param size the number of instructions
 */
public record Translation(
        TranslatedCode code,
        List<Start> starts,
        List<RegionExit> exits,
        List<Long> branches,
        List<RegionDependency> dependencies,
        int size) {
    /**
     * A place at which the code can be entered.
     *
     * @param clocksNeeded the most clocks from there to the next check of the deadline
     *
     */
    public record Start(CodeSite site, int clocksNeeded) {}
}
