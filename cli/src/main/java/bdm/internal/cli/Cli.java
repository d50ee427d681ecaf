package bdm.internal.cli;

import bdm.error.InputException;
import bdm.internal.cli.commands.help.HelpCommand;
import bdm.internal.cli.kit.command.CommandList;
import bdm.internal.cli.kit.command.Dispatcher;
import bdm.internal.cli.kit.command.Services;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.connection.TargetSettings;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Failures;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.cli.kit.option.GlobalOption;
import bdm.internal.cli.kit.option.GlobalOptions;
import bdm.internal.session.Cancellation;
import bdm.internal.text.Resources;
import java.util.List;

/** One run of the program, from its arguments to its exit status. */
public final class Cli {
    private record Version(String version) {}

    private final GlobalOptions options;
    private final Output output;
    private final Services services;
    private final TargetAccess target;

    /** Refuses bad options. */
    Cli(List<String> arguments, Console console, Cancellation cancellation) {
        CommandList commands = AllCommands.list();
        options = new GlobalOptions(arguments, commands::has);
        output = Output.of(console, options.has(GlobalOption.JSON));
        output.showStackTraces(options.has(GlobalOption.STACK_TRACE));
        services = new Services(commands, options, console, output, cancellation);
        target = services.get(TargetAccess.class);
        services.get(TargetSettings.class)
                .takeAddressesFrom(text -> services.get(Expressions.class).address(text));
    }

    public static int run(List<String> arguments, Console console, Cancellation cancellation) {
        Cli cli;
        try {
            cli = new Cli(arguments, console, cancellation);
        } catch (InputException e) {
            Output output = Output.of(console, false);
            int status = output.report(e, "");
            if (arguments.contains(GlobalOption.STATS.flag)) {
                output.note(new Statistics().text(false));
            }
            return status;
        }
        int status;
        try {
            status = cli.execute();
        } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
            status = cli.output.report(e, "");
        }
        return cli.finish(status);
    }

    private int execute() {
        Dispatcher dispatcher = services.get(Dispatcher.class);
        List<String> command = options.command();
        if (options.has(GlobalOption.VERSION)) {
            output.result(new Version(version()), "bdm " + version());
            return 0;
        }
        if (options.has(GlobalOption.HELP)) {
            return dispatcher.execute(command.isEmpty() ? List.of("help") : List.of("help", command.get(0)));
        }
        if (command.isEmpty()) {
            output.note(HelpCommand.overview(services.get(CommandList.class)));
            return 2;
        }
        return dispatcher.execute(command);
    }

    /** Ends the run. A failure in tidying up is reported, and decides the status if all had gone well. */
    private int finish(int status) {
        int result = status;
        try {
            try {
                target.disconnect();
            } finally {
                services.get(TargetSettings.class).closeTrace();
            }
        } catch (RuntimeException e) {
            // A pod or a link that has just failed the command fails again here, which is no news.
            if (status != Failures.status(e)) {
                int failed = output.report(e, "while disconnecting: ");
                result = status == 0 ? failed : status;
            }
        }
        services.get(SerialBridge.class).close();
        if (options.has(GlobalOption.STATS)) {
            output.note(services.get(Statistics.class).text(target.isSimulated()));
        }
        return result;
    }

    static String version() {
        return Resources.text(Cli.class, "version.txt").strip();
    }
}
