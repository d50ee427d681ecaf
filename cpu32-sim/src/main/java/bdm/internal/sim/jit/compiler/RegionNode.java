package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.PackedCost;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A block of instructions in a region. One that is reached through several inlined calls has a node for each. */
final class RegionNode {
    /** A way on from a node: to another, or out of the region if it has no destination. */
    static final class Edge {
        final RegionNode from;
        final int address;
        final boolean jumps;
        /** The return addresses of the inlined calls that the destination is inside, innermost last. */
        final List<Integer> calls;

        /** How often an indirect jump has gone this way. */
        int count;

        @Nullable
        RegionNode to;

        Edge(RegionNode from, int address, boolean jumps, List<Integer> calls) {
            this.from = from;
            this.address = address;
            this.jumps = jumps;
            this.calls = calls;
        }

        /** Returns the {@link PackedCost} of running the first node and going this way, less what the next overlaps. */
        long cost() {
            BlockEffect effect = from.effect;
            CodeSite last = effect.last();
            int overlap = to == null ? 0 : Math.min(last.tail, to.effect.first().head);
            return PackedCost.of(effect.fixedClocks + (jumps ? last.takenExtra : -overlap), effect.sites.size());
        }
    }

    BlockEffect effect;

    /** Whether it is part of an inlined call. */
    final boolean inlined;

    /** For a conditional branch, the taken edge and then the other. For an indirect jump, the places it has gone. */
    final List<Edge> edges = new ArrayList<>(2);

    /** Whether the region can be entered here. */
    boolean isEntry;

    /** Its place in the method. */
    int position = -1;

    int flagKind;

    /** Whether the deadline is checked before it. */
    boolean checked;

    /** The most clocks from its start to the next check or exit. */
    int clocksAhead;

    /** The slots whose values matter before and after it, a bit each. */
    int liveIn;

    int liveOut;

    /** The {@link PackedCost} that has been incurred at its start but not yet taken from the budget. */
    long uncounted;

    RegionNode(BlockEffect effect, boolean inlined) {
        this.effect = effect;
        this.inlined = inlined;
    }
}
