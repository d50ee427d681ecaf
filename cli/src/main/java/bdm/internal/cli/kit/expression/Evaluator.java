package bdm.internal.cli.kit.expression;

import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Size;
import java.util.List;

/** Works out parsed expressions. Results keep their carry: see {@link Operator#apply}. */
final class Evaluator {
    /** How many text variables may lead one to the next. */
    private static final int MAX_INDIRECTION = 4;

    private final TargetAccess target;
    private final ExpressionNames names;
    private int indirection;

    Evaluator(TargetAccess target, ExpressionNames names) {
        this.target = target;
        this.names = names;
    }

    long value(Expression expression) {
        if (expression instanceof Expression.Literal literal) {
            return literal.value();
        } else if (expression instanceof Expression.Name name) {
            return named(name.name());
        } else if (expression instanceof Expression.Fetch fetch) {
            return fetch(fetch);
        } else if (expression instanceof Expression.Unary unary) {
            return unary(unary.operator(), value(unary.operand()));
        } else if (expression instanceof Expression.Chain chain) {
            return chain(chain.first(), chain.links());
        }
        Expression.Choice choice = (Expression.Choice) expression;
        return value((int) value(choice.condition()) != 0 ? choice.ifTrue() : choice.ifFalse());
    }

    long address(Expression expression) {
        long value = value(expression);
        if (value < 0) {
            throw new InputException("an address or a count cannot be negative, and this one comes to " + value);
        }
        if (value > Operator.MASK) {
            throw new InputException(
                    "an address or a count comes to a value beyond 32 bits; to let it wrap, add & 0xFFFFFFFF");
        }
        return value;
    }

    long chain(Expression first, List<Expression.Link> links) {
        long value = value(first);
        for (Expression.Link link : links) {
            boolean decided = link.operator() == ((int) value == 0 ? Operator.AND_THEN : Operator.OR_ELSE);
            value = link.operator().apply(value, decided ? 0 : value(link.operand()));
        }
        return value;
    }

    private static long unary(char operator, long operand) {
        return switch (operator) {
            case '-' -> -operand;
            case '~' -> ~operand & Operator.MASK;
            case '!' -> Operator.truth((int) operand == 0);
            default -> operand;
        };
    }

    private long named(String name) {
        NameMeaning meaning = names.find(name);
        if (meaning instanceof NameMeaning.Constant constant) {
            return constant.value();
        } else if (meaning instanceof NameMeaning.InRegister held) {
            return Integer.toUnsignedLong(target.session().registers().get(held.register())
                    & held.size().mask());
        } else if (meaning instanceof NameMeaning.OnChip onChip) {
            return onChip.register().address();
        } else if (meaning instanceof NameMeaning.PinLevel level) {
            return Operator.truth(
                    target.session().simulation().orElseThrow().pin(level.pin()).high());
        } else if (meaning instanceof NameMeaning.AnalogCounts input) {
            return target.session()
                    .simulation()
                    .orElseThrow()
                    .analog(input.channel())
                    .counts();
        } else if (meaning instanceof NameMeaning.Text text) {
            if (++indirection > MAX_INDIRECTION) {
                throw new InputException("the variable " + name + " holds text that never comes to a number");
            }
            long value = value(new ExpressionParser(text.text()).parse());
            indirection--;
            return value;
        }
        throw names.unknown(name);
    }

    private long fetch(Expression.Fetch fetch) {
        long address = address(fetch.address());
        Size size = fetch.size() != null ? fetch.size() : naturalSize(fetch.address());
        if (size != Size.BYTE && address % 2 != 0) {
            throw new BusErrorException(
                    address, "address error at " + Hex.address(address) + ": a word or long needs an even address");
        }
        return Integer.toUnsignedLong(target.session().memory().read(address, size) & size.mask());
    }

    private Size naturalSize(Expression address) {
        return address instanceof Expression.Name name && names.find(name.name()) instanceof NameMeaning.OnChip onChip
                ? onChip.register().size()
                : Size.LONG;
    }
}
