package bdm.internal.cli.script;

import bdm.internal.cli.kit.command.CommandList;
import bdm.internal.cli.kit.command.CommandParser;
import bdm.internal.text.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Checks a command's arguments without running it. An argument's label in the help tells what it holds. */
final class CommandSyntax {
    private static final Set<String> EXPRESSION_LABELS =
            Set.of("ADDR", "COUNT", "LENGTH", "VALUE", "FROM", "TO", "EXPR");
    /** Words that stand where an address could. */
    private static final Set<String> SUBCOMMANDS = Set.of("list", "delete");

    private final Map<String, CommandParser> parsers = new HashMap<>();

    private final CommandList commands;

    CommandSyntax(CommandList commands) {
        this.commands = commands;
    }

    /** Tells whether a command reads a file or runs other commands, and so may bring symbols. Refuses an unknown one. */
    boolean mayAddNames(String command) {
        for (String label : parser(command).positionalLabels()) {
            if (label.contains("FILE") || label.equals("COMMANDS")) {
                return true;
            }
        }
        return false;
    }

    /** Hands each argument that is an expression to {@code expressions}, and returns the parsed command. */
    Object check(List<String> words, Consumer<String> expressions) {
        String name = words.get(0).toLowerCase(Locale.ROOT);
        CommandParser parser = parser(name);
        for (CommandParser.Given argument : parser.parse(words.subList(1, words.size()))) {
            List<String> values = argument.words();
            if (EXPRESSION_LABELS.contains(argument.label()) && !values.isEmpty()) {
                // Several VALUEs are a list; any other run of words is one expression with spaces in it.
                if (argument.label().equals("VALUE") && !name.equals("set")) {
                    values.forEach(expressions);
                } else if (!argument.isList()
                        || !SUBCOMMANDS.contains(values.get(0).toLowerCase(Locale.ROOT))) {
                    expressions.accept(String.join(" ", values));
                }
            } else if (argument.label().equals("TIME")) {
                values.forEach(Numbers::time);
            }
        }
        return parser.command();
    }

    private CommandParser parser(String command) {
        return parsers.computeIfAbsent(command.toLowerCase(Locale.ROOT), lower -> commands.parser(command));
    }
}
