package bdm.internal.sim.jit;

/**
 * What translated code returns, in one long: the address that it leaves for, then the numbers of its region and of the
 * exit, then two flags. That is enough to go on to the next region with no look at the {@link RegionExit}.
 */
public final class ExitCode {
    public static final int EXIT_BITS = 11;
    public static final int ADDRESS_SHIFT = Integer.SIZE;

    /** The exit is a jump. */
    static final int JUMPED = 1;

    /** The exit itself must be looked at. */
    static final int UNUSUAL = 2;

    private static final int FLAG_BITS = 2;

    private ExitCode() {}

    /** For an indirect exit, the code itself adds the address. */
    public static long of(int region, int number, RegionExit exit) {
        int flags = (exit.jumped ? JUMPED : 0) | (!exit.chains || exit.overlaps() ? UNUSUAL : 0);
        return (long) exit.address << ADDRESS_SHIFT | (region << EXIT_BITS | number) << FLAG_BITS | flags;
    }

    static int address(long code) {
        return (int) (code >> ADDRESS_SHIFT);
    }

    static int region(long code) {
        return (int) code >> (EXIT_BITS + FLAG_BITS);
    }

    static int number(long code) {
        return ((int) code >> FLAG_BITS) & ((1 << EXIT_BITS) - 1);
    }
}
