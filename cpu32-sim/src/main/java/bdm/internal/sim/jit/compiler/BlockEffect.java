package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.RegionDependency;
import bdm.internal.sim.jit.semantics.Datapath;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that a straight run of instructions does, as expressions. Its guards are checked before anything changes, so
 * when one fails the interpreter can start at the first instruction.
 */
final class BlockEffect {
    /** A write of so many bytes: at an index of an array, or at an address if there is no array. */
    @SuppressWarnings("ArrayRecordComponent")
    record Store(byte @Nullable [] array, SymbolicValue place, int bytes, SymbolicValue value, int loadsBefore) {}

    /** Only the last may change the flow. */
    final List<CodeSite> sites = new ArrayList<>();

    /** If any of these is not zero, the interpreter must run the instructions. */
    final List<SymbolicValue> guards = new ArrayList<>();

    final List<SymbolicValue> loads = new ArrayList<>();
    final List<Store> stores = new ArrayList<>();

    /** The value that each slot starts with, if that is looked at, and the one that it ends with, if that differs. */
    final @Nullable SymbolicValue[] initial = new SymbolicValue[Datapath.SLOTS];

    final @Nullable SymbolicValue[] slots = new SymbolicValue[Datapath.SLOTS];

    /** What it takes for granted about memory. */
    final List<RegionDependency> dependencies = new ArrayList<>();

    /** Where it jumps, if it may. */
    @Nullable
    SymbolicValue target;

    /** Whether it jumps, if that depends on anything. */
    @Nullable
    SymbolicValue taken;

    /** Its clocks with no jump, and no overlap at either end: the constant part, the rest, and a bound on the rest. */
    int fixedClocks;

    @Nullable
    SymbolicValue variableClocks;

    int mostVariableClocks;

    /** Whether it looks at the flags that it starts with. */
    boolean readsFlags;

    CodeSite first() {
        return sites.get(0);
    }

    CodeSite last() {
        return sites.get(sites.size() - 1);
    }

    /** Tells whether it can take the place of another recording of the same block, with that one's edges and clocks. */
    boolean goesOnLike(BlockEffect other) {
        return sites.size() == other.sites.size()
                && (taken == null) == (other.taken == null)
                && (target == null) == (other.target == null)
                && fixedClocks + mostVariableClocks <= other.fixedClocks + other.mostVariableClocks;
    }

    boolean jumpsIndirectly() {
        return target != null && !target.isConstant();
    }
}
