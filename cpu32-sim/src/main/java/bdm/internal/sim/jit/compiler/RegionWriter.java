package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.BranchLog;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.ExitCode;
import bdm.internal.sim.jit.PackedCost;
import bdm.internal.sim.jit.RegionExit;
import bdm.internal.sim.jit.RegionExit.Reason;
import bdm.internal.sim.jit.Translation;
import bdm.internal.sim.jit.compiler.RegionNode.Edge;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Writes a region as one JVM method. Each block's results go straight to their fields, so an exit has nothing to write back. */
final class RegionWriter {
    /** HotSpot does not compile a method of more bytes. */
    private static final int MAX_BYTES = 8000;

    private final int number;
    private final RegionSchedule schedule;
    private final GeneratedClass generated;
    private final CodeWriter code;
    private final MethodVisitor method;
    private final ValueWriter values;

    private final Label[] labels;
    private final Label leave = new Label();
    private final List<Translation.Start> starts = new ArrayList<>();
    private final List<RegionExit> exits = new ArrayList<>();
    private final List<EarlyExit> earlyExits = new ArrayList<>();
    private final List<Long> branches = new ArrayList<>();

    private record EarlyExit(Label label, RegionExit exit, long uncounted) {}

    RegionWriter(RegionSchedule schedule, CodeView program, ArrayAccess arrays, int number) {
        this.number = number;
        generated = new GeneratedClass();
        code = new CodeWriter(generated);
        method = code.method;
        this.schedule = schedule;
        values = new ValueWriter(code, program, arrays);
        labels = new Label[schedule.nodes.size()];
        for (int i = 0; i < labels.length; i++) {
            labels[i] = new Label();
        }
    }

    /** Returns the code for so many instructions, or null if it is too long. */
    @Nullable
    Translation write(int size) {
        writeEntries();
        for (RegionNode node : schedule.nodes) {
            writeNode(node);
        }
        writeExits();
        Label end = new Label();
        method.visitLabel(end);
        method.visitMaxs(values.stackNeeded(), values.localsNeeded());
        if (end.getOffset() > MAX_BYTES) {
            return null;
        }

        return new Translation(generated.instantiate(), starts, exits, branches, schedule.dependencies(), size);
    }

    private void writeEntries() {
        code.pushState();
        method.visitFieldInsn(Opcodes.GETFIELD, CodeWriter.STATE_CLASS, "budget", "J");
        method.visitVarInsn(Opcodes.LSTORE, CodeWriter.BUDGET);
        method.visitInsn(Opcodes.LCONST_0);
        method.visitVarInsn(Opcodes.LSTORE, CodeWriter.HISTORY);

        code.startFrames();
        List<RegionNode> entries = new ArrayList<>();
        List<DecisionTree.Case> cases = new ArrayList<>();
        for (RegionNode node : schedule.nodes) {
            if (node.isEntry) {
                CodeSite site = node.effect.first();
                // A loop's head runs far more often than the region is entered there.
                long weight = node.checked && !site.followsRegion && !site.called ? 0 : site.executions;
                cases.add(new DecisionTree.Case(
                        starts.size(), weight, node.uncounted == 0 ? labels[node.position] : new Label()));
                starts.add(new Translation.Start(site, node.clocksAhead));
                entries.add(node);
            }
        }

        DecisionTree.write(code, CodeWriter.TARGET, cases, null);

        for (int i = 0; i < entries.size(); i++) {
            RegionNode node = entries.get(i);
            if (node.uncounted != 0) {
                code.place(cases.get(i).label());
                charge(-node.uncounted);
                code.jump(Opcodes.GOTO, labels[node.position]);
            }
        }
    }

    private void writeNode(RegionNode node) {
        code.place(labels[node.position]);
        BlockEffect effect = node.effect;
        if (node.checked) {
            method.visitVarInsn(Opcodes.LLOAD, CodeWriter.BUDGET);
            method.visitLdcInsn(node.uncounted + PackedCost.of(node.clocksAhead + 1L, 0));
            method.visitInsn(Opcodes.LCMP);
            code.jump(Opcodes.IFLT, exitBefore(node, Reason.DEADLINE));
        }
        if (!effect.guards.isEmpty()) {
            Label failed = exitBefore(node, Reason.FAILED_GUESS);
            for (SymbolicValue guard : effect.guards) {
                code.jump(values.pushTest(guard), failed);
            }
        }
        values.commit(effect, node.liveOut);
        if (effect.variableClocks != null) {
            method.visitVarInsn(Opcodes.LLOAD, CodeWriter.BUDGET);
            values.push(effect.variableClocks);
            method.visitInsn(Opcodes.I2L);
            code.push(PackedCost.CLOCK_SHIFT);
            method.visitInsn(Opcodes.LSHL);
            method.visitInsn(Opcodes.LSUB);
            method.visitVarInsn(Opcodes.LSTORE, CodeWriter.BUDGET);
        }
        if (effect.taken != null) {
            Label notTaken = new Label();
            code.jump(ValueWriter.opposite(values.pushTest(effect.taken)), notTaken);
            writeEdge(node.edges.get(0), false);
            code.place(notTaken);
            writeEdge(node.edges.get(1), true);
        } else if (effect.jumpsIndirectly()) {
            values.push(Objects.requireNonNull(effect.target));
            method.visitVarInsn(Opcodes.ISTORE, CodeWriter.TARGET);
            writeIndirectJump(node);
        } else {
            writeEdge(node.edges.get(0), true);
        }
    }

    private void writeIndirectJump(RegionNode node) {
        List<Edge> inside = new ArrayList<>();
        List<DecisionTree.Case> cases = new ArrayList<>();
        for (Edge edge : node.edges) {
            if (edge.to != null) {
                inside.add(edge);
                cases.add(new DecisionTree.Case(edge.address, edge.count, new Label()));
            }
        }
        if (!inside.isEmpty()) {
            Label elsewhere = new Label();
            DecisionTree.write(code, CodeWriter.TARGET, cases, elsewhere);
            for (int i = 0; i < inside.size(); i++) {
                code.place(cases.get(i).label());
                writeEdge(inside.get(i), false);
            }
            code.place(elsewhere);
        }

        writeExitAfter(new Edge(node, 0, true, List.of()), Reason.INDIRECT);
    }

    private void writeEdge(Edge edge, boolean mayFallThrough) {
        RegionNode next = edge.to;
        if (next == null) {
            writeExitAfter(edge, Reason.BOUNDARY);
            return;
        }
        if (edge.jumps) {
            branches.add(BranchLog.pack(edge.from.effect.last().instruction.address(), edge.address));
            method.visitVarInsn(Opcodes.LLOAD, CodeWriter.HISTORY);
            code.push(Byte.SIZE);
            method.visitInsn(Opcodes.LSHL);
            method.visitLdcInsn((long) branches.size());
            method.visitInsn(Opcodes.LOR);
            method.visitVarInsn(Opcodes.LSTORE, CodeWriter.HISTORY);
        }
        charge(edge.from.uncounted + edge.cost() - next.uncounted);
        if (!mayFallThrough || next.position != edge.from.position + 1) {
            code.jump(Opcodes.GOTO, labels[next.position]);
        }
    }

    private void charge(long cost) {
        if (cost != 0) {
            method.visitVarInsn(Opcodes.LLOAD, CodeWriter.BUDGET);
            method.visitLdcInsn(cost);
            method.visitInsn(Opcodes.LSUB);
            method.visitVarInsn(Opcodes.LSTORE, CodeWriter.BUDGET);
        }
    }

    private void writeExitAfter(Edge edge, Reason reason) {
        RegionNode node = edge.from;
        writeExit(RegionExit.after(reason, node.effect.last(), edge.jumps, edge.address), node.uncounted + edge.cost());
    }

    private Label exitBefore(RegionNode node, Reason reason) {
        Label label = new Label();
        earlyExits.add(new EarlyExit(label, RegionExit.before(reason, node.effect.sites), node.uncounted));
        return label;
    }

    private void writeExit(RegionExit exit, long uncounted) {
        charge(uncounted);
        method.visitLdcInsn(ExitCode.of(number, exits.size(), exit));
        exits.add(exit);
        if (exit.reason == Reason.INDIRECT) {
            method.visitVarInsn(Opcodes.ILOAD, CodeWriter.TARGET);
            method.visitInsn(Opcodes.I2L);
            code.push(ExitCode.ADDRESS_SHIFT);
            method.visitInsn(Opcodes.LSHL);
            method.visitInsn(Opcodes.LOR);
        }
        code.jump(Opcodes.GOTO, leave);
    }

    private void writeExits() {
        for (EarlyExit early : earlyExits) {
            code.place(early.label);
            writeExit(early.exit, early.uncounted);
        }
        method.visitLabel(leave);
        method.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {Opcodes.LONG});

        storeField(CodeWriter.BUDGET, "budget");
        storeField(CodeWriter.HISTORY, "history");
        method.visitInsn(Opcodes.LRETURN);
    }

    private void storeField(int local, String name) {
        code.pushState();
        method.visitVarInsn(Opcodes.LLOAD, local);
        method.visitFieldInsn(Opcodes.PUTFIELD, CodeWriter.STATE_CLASS, name, "J");
    }
}
