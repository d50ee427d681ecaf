package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.compiler.RegionNode.Edge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a region's blocks: those of a subroutine that have run, the busiest first. A call leaves the region, which is
 * entered again at the return address, so few instructions are translated twice.
 */
final class RegionGraph {
    /** A subroutine of up to so many instructions is copied in, not left for. */
    private static final int SMALL_SUBROUTINE = 24;

    private static final int SMALL_HOT_SUBROUTINE = 100;

    /** Another region of up to so many instructions is taken over. */
    private static final int SMALL_REGION = 48;

    private static final int MAX_CALL_DEPTH = 3;

    /** A call through a pointer has its callees copied in only if it has no more than these. */
    private static final int MAX_CALLEES = 4;

    /** How far before the root the start of its subroutine is looked for. */
    private static final int MAX_SUBROUTINE_BYTES = 1024;

    /** Each branch inside a region has a number that fits in a byte. */
    private static final int MAX_BRANCHES = 255;

    /** The nodes from which all others can be reached, starting with the root's. */
    final List<RegionNode> sources = new ArrayList<>();

    int size;

    private final CodeView program;
    private final int limit;
    private final boolean hot;
    private final Map<List<Integer>, Map<CodeSite, RegionNode>> nodes = new HashMap<>();
    private final PriorityQueue<Lead> open = new PriorityQueue<>();
    /** The calls that are not copied in, and the blocks that end with a return, outside the copies. */
    private final List<Edge> outwardCalls = new ArrayList<>();

    private final List<RegionNode> returns = new ArrayList<>();
    private int branches;

    /** A place to look at: where an edge goes, or with none, where the region may be entered. */
    private record Lead(CodeSite site, @Nullable Edge edge, long weight) implements Comparable<Lead> {
        @Override
        public int compareTo(Lead other) {
            return Long.compare(other.weight, weight);
        }
    }

    private RegionGraph(CodeView program, int limit, boolean hot) {
        this.program = program;
        this.limit = limit;
        this.hot = hot;
    }

    /** Returns a graph of at most so many instructions, or null if its root cannot be translated. */
    static @Nullable RegionGraph grow(CodeView program, CodeSite root, int limit, boolean hot) {
        RegionGraph graph = new RegionGraph(program, limit, hot);
        RegionNode first = graph.add(root, List.of());
        if (first == null) {
            return null;
        }
        graph.enterAt(first);
        graph.suggestEntry(graph.startOfSubroutine(root));
        while (!graph.open.isEmpty()) {
            graph.follow(graph.open.remove());
        }
        graph.keepCallsInside();
        return graph;
    }

    private void follow(Lead lead) {
        Edge edge = lead.edge;
        if (edge != null && edge.jumps && branches == MAX_BRANCHES) {
            return;
        }
        List<Integer> calls = edge == null ? List.of() : edge.calls;
        RegionNode node = nodesIn(calls).get(lead.site);
        if (node == null && size < limit && (!calls.isEmpty() || isFree(lead.site))) {
            node = add(lead.site, calls);
        }
        if (node == null) {
            return;
        }
        if (edge == null) {
            enterAt(node);
        } else {
            edge.to = node;
            branches += edge.jumps ? 1 : 0;
        }
    }

    /**
     * A call of code that the region holds anyway, as in recursion, need not leave it. Nor need a return to such a
     * call, though it must be checked, as any return may go anywhere.
     */
    private void keepCallsInside() {
        List<CodeSite> returnSites = new ArrayList<>();
        for (Edge call : outwardCalls) {
            CodeSite after = program.siteAt(call.from.effect.last().instruction.next());
            if (join(call) && after != null && !returnSites.contains(after)) {
                returnSites.add(after);
            }
        }
        for (RegionNode node : returns) {
            for (CodeSite after : returnSites) {
                Edge edge = new Edge(node, after.instruction.address(), true, List.of());
                edge.count = (int) Math.min(after.executions, Integer.MAX_VALUE);
                if (join(edge)) {
                    node.edges.add(edge);
                }
            }
        }
    }

    /** Leads a jump to the region's own node for its address, if there is one. */
    private boolean join(Edge jump) {
        RegionNode node = nodesIn(List.of()).get(program.siteAt(jump.address));
        if (node == null || branches == MAX_BRANCHES) {
            return false;
        }
        jump.to = node;
        branches++;
        return true;
    }

    private boolean isFree(CodeSite site) {
        return hot || site.entry == null || site.entry.region.size <= SMALL_REGION;
    }

    private void enterAt(RegionNode node) {
        if (!node.isEntry) {
            node.isEntry = true;
            sources.add(node);
        }
    }

    private void suggestEntry(@Nullable CodeSite site) {
        if (site != null && site.executions > 0) {
            open.add(new Lead(site, null, site.executions));
        }
    }

    private @Nullable CodeSite startOfSubroutine(CodeSite root) {
        for (int back = 0; back < MAX_SUBROUTINE_BYTES; back += 2) {
            CodeSite site = program.siteAt(root.instruction.address() - back);
            if (site != null && site.called) {
                return site;
            }
        }
        return null;
    }

    private @Nullable RegionNode add(CodeSite site, List<Integer> calls) {
        BlockEffect effect = BlockRecorder.record(program, site, BlockRecorder.UNKNOWN_KIND, limit - size);
        if (effect == null) {
            if (!site.interpreted && !site.instruction.isJumpOrCall() && !site.instruction.isReturn()) {
                suggestEntry(program.siteAt(site.instruction.next()));
            }
            site.interpreted = true;
            return null;
        }
        site.interpreted = false;
        RegionNode node = new RegionNode(effect, !calls.isEmpty());
        nodesIn(calls).put(site, node);
        size += effect.sites.size();
        addEdges(node, calls);
        return node;
    }

    private void addEdges(RegionNode node, List<Integer> calls) {
        CodeSite last = node.effect.last();
        SymbolicValue target = node.effect.target;
        if (target != null && target.isConstant()) {
            addJump(node, target.number, calls);
        } else if (last.jumpsIndirectly) {
            for (int i = 0; i < last.targets.length; i++) {
                addJump(node, last.targets[i], calls).count = last.targetCounts[i];
            }
        } else if (target != null && !calls.isEmpty()) {
            int innermost = calls.size() - 1;
            addEdge(new Edge(node, calls.get(innermost), true, calls.subList(0, innermost)), true);
        } else if (target != null) {
            returns.add(node);
        }
        if (target == null || node.effect.taken != null) {
            addEdge(new Edge(node, last.instruction.next(), false, calls), true);
        }
    }

    private Edge addJump(RegionNode node, int address, List<Integer> calls) {
        CodeSite last = node.effect.last();
        if (!last.instruction.isCall()) {
            return addEdge(new Edge(node, address, true, calls), true);
        }
        List<Integer> inner = new ArrayList<>(calls);
        inner.add(last.instruction.next());
        boolean predictable = !node.effect.jumpsIndirectly() || last.targets.length <= MAX_CALLEES;
        int small = hot ? SMALL_HOT_SUBROUTINE : SMALL_SUBROUTINE;
        boolean inlined =
                predictable && SubroutineSize.upTo(small, program, address, MAX_CALL_DEPTH - calls.size()) <= small;
        Edge edge = addEdge(new Edge(node, address, true, inner), inlined);
        if (!inlined && calls.isEmpty()) {
            suggestEntry(program.siteAt(last.instruction.next()));
            outwardCalls.add(edge);
        }
        return edge;
    }

    private Edge addEdge(Edge edge, boolean followed) {
        BlockEffect effect = edge.from.effect;
        edge.from.edges.add(edge);
        CodeSite site = followed ? BlockRecorder.successor(program, effect.last(), edge.address, edge.jumps) : null;
        if (site != null && site.executions > 0) {
            boolean only = effect.taken == null && !effect.last().jumpsIndirectly;
            open.add(new Lead(site, edge, only ? Long.MAX_VALUE : site.executions));
        }
        return edge;
    }

    private Map<CodeSite, RegionNode> nodesIn(List<Integer> calls) {
        Map<CodeSite, RegionNode> inside = nodes.get(calls);
        if (inside == null) {
            inside = new HashMap<>();
            nodes.put(calls, inside);
        }
        return inside;
    }
}
