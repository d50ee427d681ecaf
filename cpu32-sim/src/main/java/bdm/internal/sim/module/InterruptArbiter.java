package bdm.internal.sim.module;

import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.cpu.Cpu;
import java.util.Arrays;

/** The interrupt requests of the on-chip modules, and their arbitration. */
public final class InterruptArbiter {
    /** Something that interrupts. It calls {@link #update} when its request may have changed. */
    public interface Source {
        /** Returns the level requested now, or 0. */
        int requestLevel();

        /** Returns its module's IARB. */
        int arbitration();

        /** Answers the acknowledge cycle with a vector. */
        int acknowledge();
    }

    /** In place of a vector: the request came from a pin, so the acknowledge cycle goes out on the bus. */
    public static final int EXTERNAL = -4;

    private final Cpu cpu;

    /** An array, as it is searched at every event. */
    private Source[] sources = {};

    public InterruptArbiter(Cpu cpu) {
        this.cpu = cpu;
    }

    /** Adds a source, which loses to earlier ones of the same level and IARB. */
    public void add(Source source) {
        sources = Arrays.copyOf(sources, sources.length + 1);
        sources[sources.length - 1] = source;
    }

    public void update() {
        int level = 0;
        for (Source source : sources) {
            level = Math.max(level, source.requestLevel());
        }
        cpu.setInterruptLevel(level);
    }

    /** A module with IARB = 0 does not contend, so its request ends as a spurious interrupt. */
    public int acknowledge(int level) {
        Source winner = null;
        int best = 0;
        for (Source source : sources) {
            if (source.requestLevel() == level && source.arbitration() > best) {
                winner = source;
                best = source.arbitration();
            }
        }
        if (winner == null) {
            return CpuBus.BUS_ERROR;
        }
        int vector = winner.acknowledge();
        update();
        return vector;
    }
}
