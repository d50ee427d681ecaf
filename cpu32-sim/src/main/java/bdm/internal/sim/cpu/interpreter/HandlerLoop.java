package bdm.internal.sim.cpu.interpreter;

import bdm.internal.sim.cpu.memory.BusController;
import bdm.internal.sim.cpu.state.CpuState;
import bdm.internal.sim.jit.BranchLog;
import bdm.internal.sim.jit.PackedCost;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The interpreter's inner loop: it goes from handler to handler, and brings the clock up to date when it stops. */
final class HandlerLoop {
    /** A link's cost leaves out the overlap with the next instruction, and no head is longer than this. */
    private static final int MARGIN = 32;

    final CpuInterpreter interpreter;
    final BusController memory;
    final BranchLog branches;

    /** The {@link PackedCost} that may still be incurred. */
    long budget;

    /** Whether the last instruction that a handler ran was a branch that was taken. */
    boolean jumped;

    private final CpuState core;

    HandlerLoop(CpuInterpreter interpreter) {
        core = interpreter.core;
        memory = interpreter.memory;
        this.interpreter = interpreter;
        branches = interpreter.branches;
    }

    /** Runs as far as handlers can, short of any translated code. Returns the next instruction, if still decoded. */
    @Nullable
    DecodedSite run(DecodedSite first) {
        long granted = PackedCost.of(Math.min(core.limit - core.clocks, PackedCost.MAX_CLOCKS) - MARGIN, 0);
        budget = granted;
        DecodedSite previous = null;
        DecodedSite current = first;
        do {
            FormHandler handler = current.handler;
            jumped = false;
            DecodedSite last = handler == null || budget <= 0 ? null : handler.run(this, current);
            if (last == null) {
                break;
            }
            previous = last;
            current = Objects.requireNonNull(jumped ? last.jumpedTo : last.following);
        } while (current.entry == null);
        if (previous == null) {
            return first;
        }
        int tail = current == previous.following ? previous.tail : 0;
        core.clocks +=
                PackedCost.clocks(granted - budget) - Math.min(core.tail, first.head) + Math.min(tail, current.head);
        core.instructions += PackedCost.instructions(granted - budget);
        core.tail = tail;
        core.pcc = previous.instruction.address();
        core.pc = current.instruction.address();
        if (current.isValid()) {
            return current;
        }
        previous.following = null;
        previous.jumpedTo = null;
        return null;
    }
}
