package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.RegionCompiler;
import bdm.internal.sim.jit.Translation;
import org.jspecify.annotations.Nullable;

/** Chooses a region, schedules it and writes it, with fewer instructions each time that it comes out too long. */
public final class BytecodeCompiler implements RegionCompiler {
    private final boolean boundsChecked;

    /** Makes a compiler whose code has the JVM check each index too, or leaves that to its own guards where it can. */
    public BytecodeCompiler(boolean boundsChecked) {
        this.boundsChecked = boundsChecked;
    }

    @Override
    public @Nullable Translation compile(CodeView program, int number, CodeSite root, int limit, boolean hot) {
        RegionGraph graph = limit == 0 ? null : RegionGraph.grow(program, root, limit, hot);
        if (graph == null) {
            return null;
        }
        RegionSchedule schedule = new RegionSchedule(graph, program);
        Translation translation = new RegionWriter(
                        schedule, program, boundsChecked ? ArrayAccess.CHECKED : ArrayAccess.FASTEST, number)
                .write(graph.size);
        return translation == null ? compile(program, number, root, graph.size * 3 / 4, hot) : translation;
    }
}
