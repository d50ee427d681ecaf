package bdm.internal.sim.jit;

import java.util.concurrent.atomic.AtomicLong;

/**
 * When to translate, and how much.
 *
 * @param handlersAfter the instructions that are interpreted before the interpreter loads its specialised handlers
 * @param warmUp the instructions that a CPU runs first, so that a short program never loads the translator
 * @param threshold how often a place is reached before code is translated from there
 * @param rebuildAfter the instructions that run from one entry before its region takes in those around it
 * @param regionSize the most instructions in one method
 * @param capacity the most instructions in all methods; the oldest make room
 * @param boundsChecked whether the JVM checks each index that the code's own guards have accepted
 */
public record TranslationPolicy(
        long handlersAfter,
        long warmUp,
        int threshold,
        long rebuildAfter,
        int regionSize,
        int capacity,
        boolean boundsChecked) {
    /** Setting this system property to {@code false} selects the interpreter alone. */
    private static final String PROPERTY = "bdm.sim.translate";

    /** The JVM compiles the handlers once for all CPUs, so a suite of short programs repays them though no one program does. */
    private static final int MANY_CPUS = 50;

    private static final AtomicLong CPUS_MADE = new AtomicLong();

    public static final TranslationPolicy NEVER =
            new TranslationPolicy(1_000_000, Long.MAX_VALUE, Integer.MAX_VALUE, Long.MAX_VALUE, 1, 1, false);

    /** Returns the policy for a new CPU. */
    public static TranslationPolicy standard() {
        if ("false".equals(System.getProperty(PROPERTY))) {
            return NEVER;
        }
        long handlersAfter = CPUS_MADE.incrementAndGet() > MANY_CPUS ? 0 : 50_000_000;
        return new TranslationPolicy(handlersAfter, 1_000_000, 250, 30_000_000, 260, 150_000, false);
    }
}
