package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.cpu.arithmetic.LazyFlags;
import bdm.internal.sim.jit.semantics.Datapath;

/** Turns a condition into one comparison where the kind of the flags allows, and else into a look at its truth table. */
final class ConditionCodes {
    /** Each odd condition is the opposite of the one before it. */
    private static final int LOWER_OR_SAME = 3;

    private static final int CARRY_SET = 5;
    private static final int EQUAL = 7;
    private static final int MINUS = 11;
    private static final int LESS = 13;
    private static final int LESS_OR_EQUAL = 15;

    private static final int NO_SHORT_CUT = -1;

    private ConditionCodes() {}

    static int holds(Datapath d, int condition, int kind) {
        int odd = kind == BlockRecorder.UNKNOWN_KIND ? NO_SHORT_CUT : shortCut(d, condition | 1, kind);
        if (odd == NO_SHORT_CUT) {
            return d.bit(d.shiftRight(d.constant(LazyFlags.truthTable(condition)), d.flagBits()), 0);
        }
        return condition % 2 == 1 ? odd : d.not(odd);
    }

    /** Returns NZVC after a move, a shift or a logical operation, with no call. A bit test, which keeps three of them, mostly follows one. */
    static int bitsOfResult(Datapath d) {
        int a = d.get(Datapath.FLAG_A);
        int negative = d.and(d.shiftRightSigned(a, d.constant(Integer.SIZE - 1)), d.constant(LazyFlags.N));
        int zero = d.and(d.subtract(d.constant(0), d.isZero(a)), d.constant(LazyFlags.Z));
        return d.or(d.or(negative, d.get(Datapath.FLAG_B)), zero);
    }

    private static int shortCut(Datapath d, int condition, int kind) {
        int a = d.get(Datapath.FLAG_A);
        int b = d.get(Datapath.FLAG_B);
        if (kind == LazyFlags.DIFFERENCE) {
            return switch (condition) {
                case LOWER_OR_SAME -> d.not(d.below(b, a));
                case CARRY_SET -> d.below(a, b);
                case EQUAL -> d.equal(a, b);
                case MINUS -> d.less(d.subtract(a, b), d.constant(0));
                case LESS -> d.less(a, b);
                case LESS_OR_EQUAL -> d.not(d.less(b, a));
                default -> NO_SHORT_CUT;
            };
        }
        return switch (condition) {
            case CARRY_SET -> kind == LazyFlags.SUM ? d.below(a, b) : d.and(b, d.constant(LazyFlags.C));
            case EQUAL -> d.isZero(a);
            case MINUS -> kind == LazyFlags.ZERO_TEST ? NO_SHORT_CUT : d.less(a, d.constant(0));
            default -> NO_SHORT_CUT;
        };
    }
}
