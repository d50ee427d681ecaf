package bdm.internal.sim.jit;

/** One way into a region. */
public final class RegionEntry {
    /** It may be taken only with more than this many clocks to go. */
    public final int clocksNeeded;

    public final CodeRegion region;
    final CodeSite site;
    final int number;

    /** About how many instructions have run between it and the region's exits. */
    long work;

    RegionEntry(CodeRegion region, int number, Translation.Start start) {
        this.region = region;
        this.number = number;
        site = start.site();
        clocksNeeded = start.clocksNeeded();
    }
}
