package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.RegionDependency;
import bdm.internal.sim.jit.compiler.RegionNode.Edge;
import bdm.internal.sim.jit.semantics.Datapath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Orders a graph's nodes, and works out what each may assume and leave out. */
final class RegionSchedule {
    /** About the most clocks between two checks of the deadline, which the interpreter then has to cover. */
    private static final int CHECK_INTERVAL = 110;

    private static final int ALL_SLOTS = (1 << Datapath.SLOTS) - 1;

    private static final int UNREACHED = -2;

    /** Only the edges that close a loop go backwards. */
    final List<RegionNode> nodes = new ArrayList<>();

    RegionSchedule(RegionGraph graph, CodeView program) {
        for (RegionNode source : graph.sources) {
            if (source.position < 0) {
                visit(source);
            }
        }
        Collections.reverse(nodes);
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).position = i;
        }
        placeChecks();
        addEntries();
        findFlagKinds(program);
        dropRepeatedConstants(Datapath.FLAG_KIND);
        dropRepeatedConstants(Datapath.FLAG_B);
        findLiveSlots();
        deferCosts();
    }

    List<RegionDependency> dependencies() {
        List<RegionDependency> all = new ArrayList<>();
        Set<RegionDependency> onMemory = new HashSet<>();
        for (RegionNode node : nodes) {
            all.addAll(node.effect.sites);
            onMemory.addAll(node.effect.dependencies);
        }
        all.addAll(onMemory);
        return all;
    }

    /** Adds the places that the interpreter and other regions lead to, but for those that need to know the flags' kind. */
    private void addEntries() {
        for (RegionNode node : nodes) {
            CodeSite site = node.effect.first();
            boolean wanted = node.checked || site.followsRegion || site.called || site.entry != null;
            node.isEntry |= wanted && !node.inlined && !node.effect.readsFlags;
        }
    }

    private void visit(RegionNode node) {
        node.position = 0;
        for (Edge edge : node.edges) {
            if (edge.to != null && edge.to.position < 0) {
                visit(edge.to);
            }
        }
        nodes.add(node);
    }

    private void findFlagKinds(CodeView program) {
        for (RegionNode node : nodes) {
            node.flagKind = node.isEntry ? BlockRecorder.UNKNOWN_KIND : UNREACHED;
        }
        for (boolean changed = true; changed; ) {
            changed = false;
            for (RegionNode node : nodes) {
                SymbolicValue set = node.effect.slots[Datapath.FLAG_KIND];
                int kind = set == null ? node.flagKind : set.number;
                for (Edge edge : node.edges) {
                    RegionNode next = edge.to;
                    if (next != null && next.flagKind != kind && next.flagKind != BlockRecorder.UNKNOWN_KIND) {
                        next.flagKind = next.flagKind == UNREACHED ? kind : BlockRecorder.UNKNOWN_KIND;
                        changed = true;
                    }
                }
            }
        }
        for (RegionNode node : nodes) {
            if (node.effect.readsFlags && node.flagKind != BlockRecorder.UNKNOWN_KIND) {
                int length = node.effect.sites.size();
                BlockEffect sharper = BlockRecorder.record(program, node.effect.first(), node.flagKind, length);
                if (sharper != null && sharper.goesOnLike(node.effect)) {
                    node.effect = sharper;
                }
            }
        }
    }

    /** Leaves out each assignment of the constant that a slot holds already. Nothing is assumed at an entry, or at the head of a loop. */
    private void dropRepeatedConstants(int slot) {
        @Nullable SymbolicValue[] held = new SymbolicValue[nodes.size()];
        boolean[] reached = loopHeads();
        for (RegionNode node : nodes) {
            SymbolicValue value = node.isEntry ? null : held[node.position];
            SymbolicValue assigned = node.effect.slots[slot];
            if (isSameConstant(value, assigned)) {
                node.effect.slots[slot] = null;
            } else if (assigned != null) {
                value = assigned;
            }
            for (Edge edge : node.edges) {
                if (edge.to != null) {
                    int next = edge.to.position;
                    held[next] = !reached[next] || isSameConstant(held[next], value) ? value : null;
                    reached[next] = true;
                }
            }
        }
    }

    private static boolean isSameConstant(@Nullable SymbolicValue a, @Nullable SymbolicValue b) {
        return a != null && b != null && a.isConstant() && b.is(a.number);
    }

    /** Tells for each position whether an edge goes back to it. */
    private boolean[] loopHeads() {
        boolean[] heads = new boolean[nodes.size()];
        for (RegionNode node : nodes) {
            for (Edge edge : node.edges) {
                if (edge.to != null && edge.to.position <= node.position) {
                    heads[edge.to.position] = true;
                }
            }
        }
        return heads;
    }

    private void placeChecks() {
        boolean[] heads = loopHeads();
        for (RegionNode node : nodes) {
            node.checked = heads[node.position];
        }
        for (int i = nodes.size() - 1; i >= 0; i--) {
            RegionNode node = nodes.get(i);
            int after = 0;
            for (Edge edge : node.edges) {
                if (edge.to != null && !edge.to.checked) {
                    after = Math.max(after, edge.to.clocksAhead);
                }
            }
            BlockEffect effect = node.effect;
            int own = effect.fixedClocks + effect.mostVariableClocks + Math.max(effect.last().takenExtra, 0);
            node.clocksAhead = own + after;
            node.checked |= node.clocksAhead > CHECK_INTERVAL;
        }
    }

    /** Every slot matters wherever the region may be left, and so at the head of every loop: one pass is enough. */
    private void findLiveSlots() {
        for (int i = nodes.size() - 1; i >= 0; i--) {
            RegionNode node = nodes.get(i);
            BlockEffect effect = node.effect;
            node.liveOut = effect.jumpsIndirectly() ? ALL_SLOTS : 0;
            for (Edge edge : node.edges) {
                node.liveOut |= edge.to == null || edge.to.checked ? ALL_SLOTS : edge.to.liveIn;
            }
            int read = useRoots(effect);
            int written = 0;
            for (int slot = 0; slot < Datapath.SLOTS; slot++) {
                SymbolicValue value = effect.slots[slot];
                if (value != null && (node.liveOut & (1 << slot)) != 0) {
                    read |= value.use();
                    written |= 1 << slot;
                }
            }
            node.liveIn = effect.guards.isEmpty() ? read | (node.liveOut & ~written) : ALL_SLOTS;
        }
    }

    private static int useRoots(BlockEffect effect) {
        int read = 0;
        for (SymbolicValue guard : effect.guards) {
            read |= guard.use();
        }
        for (BlockEffect.Store store : effect.stores) {
            read |= store.place().use() | store.value().use();
        }
        for (SymbolicValue value : new SymbolicValue[] {effect.target, effect.taken, effect.variableClocks}) {
            read |= value == null ? 0 : value.use();
        }
        return read;
    }

    /** The first edge into a node counts nothing; the others make up the difference. */
    private void deferCosts() {
        boolean[] reached = new boolean[nodes.size()];
        for (RegionNode node : nodes) {
            reached[node.position] = true;
            for (Edge edge : node.edges) {
                if (edge.to != null && !reached[edge.to.position]) {
                    reached[edge.to.position] = true;
                    edge.to.uncounted = node.uncounted + edge.cost();
                }
            }
        }
    }
}
