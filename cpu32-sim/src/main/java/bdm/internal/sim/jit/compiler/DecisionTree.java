package bdm.internal.sim.jit.compiler;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes a jump to one of several labels, by the value of a local. The JVM's quick compiler would make a switch into
 * one comparison after another; this needs the fewest for the likeliest values.
 */
final class DecisionTree {
    /** One value, and how often it is expected. */
    record Case(int key, long weight, Label label) implements Comparable<Case> {
        @Override
        public int compareTo(Case other) {
            return Integer.compare(key, other.key);
        }
    }

    private final CodeWriter code;
    private final int local;
    private final @Nullable Label otherwise;

    private DecisionTree(CodeWriter code, int local, @Nullable Label otherwise) {
        this.code = code;
        this.local = local;
        this.otherwise = otherwise;
    }

    /**
     * Writes the tree for at least one case.
     *
     * @param otherwise where other values go, if there can be any
     */
    static void write(CodeWriter code, int local, List<Case> cases, @Nullable Label otherwise) {
        Case[] sorted = cases.toArray(new Case[0]);
        Arrays.sort(sorted);
        new DecisionTree(code, local, otherwise).write(sorted, 0, sorted.length);
    }

    private void write(Case[] cases, int from, int until) {
        if (until - from == 1) {
            if (otherwise != null) {
                compare(cases[from].key, Opcodes.IF_ICMPNE, otherwise);
            }
            code.jump(Opcodes.GOTO, cases[from].label);
            return;
        }
        int middle = middle(cases, from, until);
        Label upper = new Label();
        compare(cases[middle].key, Opcodes.IF_ICMPGE, upper);
        write(cases, from, middle);
        code.place(upper);
        write(cases, middle, until);
    }

    /** Returns the split that leaves about half of the weight on each side. */
    private static int middle(Case[] cases, int from, int until) {
        long above = 0;
        for (int i = from; i < until; i++) {
            above += cases[i].weight + 1;
        }
        long below = 0;
        int middle = from;
        do {
            below += cases[middle].weight + 1;
            above -= cases[middle++].weight + 1;
        } while (middle < until - 1 && below + cases[middle].weight + 1 < above);
        return middle;
    }

    private void compare(int key, int jump, Label label) {
        code.method.visitVarInsn(Opcodes.ILOAD, local);
        code.push(key);
        code.jump(jump, label);
    }
}
