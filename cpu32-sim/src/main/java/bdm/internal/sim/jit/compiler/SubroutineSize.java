package bdm.internal.sim.jit.compiler;

import bdm.internal.isa.Instruction;
import bdm.internal.isa.Operation;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;

/** Tells small subroutines from large ones. */
final class SubroutineSize {
    private SubroutineSize() {}

    /**
     * Counts the instructions of a subroutine and its callees that have run, as far as to know if they pass a bound.
     *
     * @param depth the levels of calls that are allowed, counting the call of this one
     */
    static int upTo(int bound, CodeView program, int address, int depth) {
        int total = depth > 0 ? 0 : bound + 1;
        Set<CodeSite> seen = new HashSet<>();
        Deque<Integer> ahead = new ArrayDeque<>();
        ahead.push(address);
        while (!ahead.isEmpty() && total <= bound) {
            CodeSite site = program.siteAt(ahead.pop());
            if (site == null || !seen.add(site)) {
                continue;
            }
            total++;
            Instruction instruction = site.instruction;
            for (int target : targetsOf(site)) {
                if (!instruction.isCall()) {
                    ahead.push(target);
                } else if (total <= bound) {
                    total += upTo(bound - total, program, target, depth - 1);
                }
            }
            if (instruction.isCall() || !(instruction.isJumpOrCall() || instruction.isReturn())) {
                ahead.push(instruction.next());
            }
        }
        return total;
    }

    private static int[] targetsOf(CodeSite site) {
        Instruction instruction = site.instruction;
        Operation operation = instruction.operation();
        boolean direct = operation == Operation.BCC
                || operation == Operation.DBCC
                || (instruction.isJumpOrCall() && !site.jumpsIndirectly);
        return direct ? new int[] {instruction.destination().value()} : site.targets;
    }
}
