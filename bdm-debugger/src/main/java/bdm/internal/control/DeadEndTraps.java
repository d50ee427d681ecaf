package bdm.internal.control;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The places where a crashed program would end up, which a plan's runs stop at. */
final class DeadEndTraps {
    private final Traps traps;
    private final CrashCatcher crashes;

    /** The endless loops that stand for handlers and get a BGND, or a simulator's 0; null until the plan first runs. */
    private @Nullable Set<Long> planted;
    /** Those in other memory, while a trace handler looks out for them. */
    private final Set<Long> traced = new HashSet<>();

    DeadEndTraps(Traps traps, CrashCatcher crashes) {
        this.traps = traps;
        this.crashes = crashes;
    }

    void forget() {
        planted = null;
        traced.clear();
    }

    /** Arms address 0 alone, for a call that is already running. */
    void guardZero() {
        planted = new HashSet<>(Set.of(0L));
        traps.arm(Map.of(0L, Breakpoint.Method.HARDWARE), Set::of);
    }

    /** Returns the traps that a run needs. They are looked for at the plan's first run. */
    Map<Long, Breakpoint.Method> places(long pc) {
        if (planted == null) {
            planted = crashes.loopsToPlant();
            planted.removeIf(loop -> traps.methodAt(loop) != Breakpoint.Method.BGND);
            if (crashes.guardsZero() && pc != 0) {
                planted.add(0L);
            }
        }
        Map<Long, Breakpoint.Method> places = new HashMap<>();
        for (long end : planted) {
            places.put(end, end == 0 ? Breakpoint.Method.HARDWARE : Breakpoint.Method.BGND);
        }
        return places;
    }

    /** The loop that the CPU is in already was not reached by an exception. */
    Set<Long> loopsToTrace(long pc) {
        traced.clear();
        traced.addAll(crashes.loopsToTrace());
        traced.remove(pc);
        return traced;
    }

    /** Tells whether the CPU has come to one. A planted one counts only once. */
    boolean arriveAt(long pc) {
        return (planted != null && planted.remove(pc)) || traced.contains(pc);
    }
}
