package bdm.internal.sim.jit;

/** Clocks and instructions in one long, so that translated code counts both with one subtraction. */
public final class PackedCost {
    public static final int CLOCK_SHIFT = 24;

    /**
     * The most clocks that one run of regions gets.  Its instructions then fit below the clocks, and the places where
     * such runs end are a fair sample of where the time goes.
     */
    public static final int MAX_CLOCKS = 1 << 20;

    private PackedCost() {}

    public static long of(long clocks, int instructions) {
        return (clocks << CLOCK_SHIFT) + instructions;
    }

    public static long clocks(long cost) {
        return cost >> CLOCK_SHIFT;
    }

    public static long instructions(long cost) {
        return cost & ((1 << CLOCK_SHIFT) - 1);
    }
}
