package bdm.internal.sim.cpu.arithmetic;

/**
 * The operations of a {@link Datapath} that the JVM has no instruction for. Translated code calls them too. Comparisons
 * give 1 or 0 without a branch, whose profile all callers would share.
 */
public final class Arithmetic {
    private static final long UNSIGNED = 0xFFFF_FFFFL;

    private Arithmetic() {}

    /** Shifts by a count of 0 to 63, as the other two shifts do. */
    public static int shiftLeft(int value, int count) {
        return (int) ((long) value << count);
    }

    public static int shiftRight(int value, int count) {
        return (int) ((value & UNSIGNED) >>> count);
    }

    public static int shiftRightSigned(int value, int count) {
        return (int) ((long) value >> count);
    }

    public static int equal(int a, int b) {
        return (int) ((((a ^ b) & UNSIGNED) - 1) >>> 63);
    }

    public static int less(int a, int b) {
        return (int) (((long) a - b) >>> 63);
    }

    /** Compares as unsigned numbers. */
    public static int below(int a, int b) {
        return (int) (((a & UNSIGNED) - (b & UNSIGNED)) >>> 63);
    }

    public static int multiplyHigh(int a, int b) {
        return (int) (((long) a * b) >> 32);
    }

    public static int multiplyHighUnsigned(int a, int b) {
        return (int) (((a & UNSIGNED) * (b & UNSIGNED)) >>> 32);
    }

    /** The JVM's quick compiler divides longs by a call, so they are the last resort. */
    public static int divideUnsigned(int a, int b) {
        return (a | b) >= 0 ? a / b : Integer.divideUnsigned(a, b);
    }
}
