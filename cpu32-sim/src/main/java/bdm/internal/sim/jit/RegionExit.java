package bdm.internal.sim.jit;

import java.util.List;

/** One way out of a region. */
public final class RegionExit {
    /** Why the region is left. The first two leave before {@link #site}, and the others after it. */
    public enum Reason {
        /** The deadline may fall within the next few instructions. */
        DEADLINE,
        /** One of the next few instructions needs a device, faults, traps, or changes code. */
        FAILED_GUESS,
        /** The next instruction is not in the region. */
        BOUNDARY,
        /** A return, or an indirect jump to none of the places that the region holds. */
        INDIRECT
    }

    public final Reason reason;
    public final CodeSite site;
    public final boolean jumped;

    final int address;

    /** Whether another region may follow with no word to the translator, and no change to loop mode. */
    final boolean chains;

    /** The instructions that a failed guess may have been about. */
    final List<CodeSite> suspects;

    /** How often it was taken against expectation. */
    int count;

    private RegionExit(Reason reason, CodeSite site, boolean jumped, int address, List<CodeSite> suspects) {
        this.reason = reason;
        this.site = site;
        this.jumped = jumped;
        this.address = address;

        this.suspects = suspects;

        chains = !isBefore() && !site.closesLoop && !site.looped;
    }

    /** Makes an exit that is taken with none of a run of instructions begun. */
    public static RegionExit before(Reason reason, List<CodeSite> run) {
        CodeSite first = run.get(0);
        return new RegionExit(reason, first, false, first.instruction.address(), run);
    }

    public static RegionExit after(Reason reason, CodeSite site, boolean jumped, int address) {
        return new RegionExit(reason, site, jumped, address, List.of());
    }

    /** Tells whether {@link #site} has yet to run. Its overlap with the previous instruction has been counted. */
    public boolean isBefore() {
        return reason == Reason.DEADLINE || reason == Reason.FAILED_GUESS;
    }

    /** Tells whether the next instruction may start before {@link #site} has ended. */
    boolean overlaps() {
        return !jumped && site.tail > 0;
    }
}
