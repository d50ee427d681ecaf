package bdm.internal.cli.kit.command;

import bdm.error.InputException;
import bdm.internal.cli.kit.option.GlobalOption;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Gives one command its arguments, call after call. The usual ones are dealt out by {@link QuickSyntax}, since picocli
 * takes longer to start than most commands run. Unusual ones, all mistakes and the help are left to picocli.
 */
public final class CommandParser {
    /** The words that one argument was given, and its label in the help. */
    public record Given(String label, boolean isList, List<String> words) {}

    private final String name;
    private final Command command;
    private final Method job;
    private @Nullable QuickSyntax quick;
    private @Nullable CommandLine syntax;

    CommandParser(String name, Command command) {
        this.name = name;
        this.command = command;
        job = jobOf(command);
    }

    static Method jobOf(Command command) {
        for (Method method : command.getClass().getMethods()) {
            if (method.getName().equals("run")) {
                return method;
            }
        }
        throw new IllegalStateException(command.getClass() + " has no public run method");
    }

    public Command command() {
        return command;
    }

    /** Returns picocli's model of the command. Making it takes longer than a small test program runs. */
    public CommandLine syntax() {
        if (syntax == null) {
            syntax = new CommandLine(command).setCommandName(name);
            // A file's name may start with @, and the shell has already dealt with quotes.
            syntax.setExpandAtFiles(false);
            syntax.setCaseInsensitiveEnumValuesAllowed(true);
            syntax.setInterpolateVariables(false);
            syntax.setUnmatchedOptionsArePositionalParams(command.takesExpressions());
        }
        return syntax;
    }

    public CommandSpec spec() {
        return syntax().getCommandSpec();
    }

    QuickSyntax quick() {
        if (quick == null) {
            quick = new QuickSyntax(command);
        }
        return quick;
    }

    /** Returns the labels that the help gives the positional arguments. */
    public List<String> positionalLabels() {
        List<String> labels = new ArrayList<>();
        quick().positionals().forEach(argument -> labels.add(argument.label));
        return labels;
    }

    int run(List<String> words, Services services) {
        if (quick != null || hasOption(words) || !command.takePlainWords(words)) {
            parse(words);
        }
        return services.run(command, job, new Spelling(name));
    }

    /** Sets the command's fields, and returns the arguments that were given. */
    public List<Given> parse(List<String> typed) {
        List<String> words = command.regroup(typed);
        // picocli too takes the fields' present values for their initial ones.
        quick().reset();
        Optional<Map<CommandArgument, List<String>>> dealt = quick().deal(words);
        if (dealt.isEmpty()) {
            return parseInFull(words);
        }
        List<Given> given = new ArrayList<>();
        dealt.get().forEach((argument, values) -> {
            argument.take(values);
            given.add(new Given(argument.label, argument.isList(), values));
        });
        return given;
    }

    List<Given> parseInFull(List<String> words) {
        try {
            return syntax().parseArgs(words.toArray(new String[0])).matchedArgs().stream()
                    .distinct()
                    .map(argument -> new Given(argument.paramLabel(), argument.isMultiValue(), argument.stringValues()))
                    .toList();
        } catch (CommandLine.ParameterException e) {
            throw misuse(words, e);
        }
    }

    private static boolean hasOption(List<String> words) {
        for (String word : words) {
            if (QuickSyntax.looksLikeOption(word)) {
                return true;
            }
        }
        return false;
    }

    private InputException misuse(List<String> words, CommandLine.ParameterException failure) {
        if (failure.getCause() instanceof InputException cause) {
            return new InputException(name + ": " + cause.getMessage(), failure);
        }
        for (String word : words) {
            if (GlobalOption.of(word) != null && spec().findOption(word) == null) {
                return new InputException(
                        name + ": " + word + " holds for a whole run, so give it when you start bdm", failure);
            }
        }
        return new InputException(name + ": " + failure.getMessage() + "; see `help " + name + "`", failure);
    }
}
