package bdm.internal.cli.kit.expression;

import bdm.error.InputException;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import bdm.internal.text.Numbers;
import java.util.List;

/** Works out what an argument stands for. It connects to the target only if the value depends on it. */
public final class Expressions {
    /**
     * Whether a condition holds.
     *
     * @param found the values that decided it, for a person; empty if there is nothing to tell
     */
    public record Verdict(boolean holds, String found) {}

    private final TargetAccess target;
    private final ExpressionNames names;

    Expressions(TargetAccess target, ExpressionNames names) {
        this.target = target;
        this.names = names;
    }

    /** Returns the value, wrapped to 32 bits. */
    public int value(String text) {
        return (int) (isNumber(text) ? Numbers.address(text) : new Evaluator(target, names).value(parse(text)));
    }

    /** Returns an address or a count, and refuses one that is negative or beyond 32 bits. */
    public long address(String text) {
        return isNumber(text) ? Numbers.address(text) : new Evaluator(target, names).address(parse(text));
    }

    /** Works out a value, signed or unsigned, and refuses one that is too wide. */
    public int unit(String text, Size size) {
        int value = value(text);
        if ((value & size.mask()) != value && (value >> (8 * size.bytes() - 1)) != -1) {
            throw new InputException(text + " does not fit in " + 8 * size.bytes() + " bits");
        }
        return value & size.mask();
    }

    /** Returns a loop's bound, which may be negative. */
    public long bound(String text) {
        long value = new Evaluator(target, names).value(parse(text));
        if (value < Integer.MIN_VALUE || value > Operator.MASK) {
            throw new InputException("'" + text + "' comes to a value beyond 32 bits");
        }
        return value;
    }

    /** Tests a condition. Each operand is worked out once, since reading a device register can change it. */
    public Verdict judge(String text) {
        Expression expression = parse(text);
        Evaluator evaluator = new Evaluator(target, names);
        if (expression instanceof Expression.Chain chain) {
            List<Expression.Link> links = chain.links();
            Expression.Link last = links.get(links.size() - 1);
            if (last.operator().compares()) {
                long left = evaluator.chain(chain.first(), links.subList(0, links.size() - 1));
                long right = evaluator.value(last.operand());
                return new Verdict(
                        last.operator().apply(left, right) != 0,
                        "left is " + Hex.address(left) + ", right is " + Hex.address(right) + hint(chain));
            }
        }
        return new Verdict((int) evaluator.value(expression) != 0, "");
    }

    /** Checks the syntax alone, and returns the names that the expression uses. */
    public static List<String> namesIn(String text) {
        ExpressionParser parser = new ExpressionParser(text);
        parser.parse();
        return parser.names();
    }

    /** Tells white space, the no-break space of text pasted from a web page included. */
    public static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private String hint(Expression.Chain comparison) {
        return comparison.first() instanceof Expression.Name name
                        && names.find(name.name()) instanceof NameMeaning.OnChip
                ? "; " + name.name() + " is the register's address, and [" + name.name() + "] its value"
                : "";
    }

    private static Expression parse(String text) {
        return new ExpressionParser(text).parse();
    }

    /** Most arguments are plain numbers, and need none of the parser's classes loaded. */
    private static boolean isNumber(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!Character.isLetterOrDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty() && Character.isDigit(text.charAt(0));
    }
}
