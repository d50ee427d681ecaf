package bdm.internal.sim.jit;

/** The base of every generated class. */
public abstract class TranslatedCode {

    /** Runs from one of the region's entries, and returns an {@link ExitCode}. */
    public abstract long run(RegionState state, int entry);
}
