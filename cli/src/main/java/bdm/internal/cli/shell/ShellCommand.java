package bdm.internal.cli.shell;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.script.KeepGoingOption;
import bdm.internal.cli.script.ScriptConversation;
import bdm.internal.cli.script.Scripts;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The shell, on a terminal or on a pipe. */
@CommandLine.Command(
        description = {
            "Type commands, with history and completion.",
            "Ctrl-C halts the target; `exit` or Ctrl-D leaves. `help script` gives the language. When stdin is not a"
                    + " terminal, each line runs as it arrives, and the first failure ends the shell."
        })
@Examples("bdm --pod sim shell")
public final class ShellCommand implements Command {
    @Mixin
    private KeepGoingOption keepGoing;

    public int run(TerminalShell terminal, PipedShell piped, Scripts scripts, SerialBridge serial, Console console) {
        if (scripts.isConversing()) {
            throw new InputException("the shell is running already");
        }
        serial.releaseStdin();
        boolean typed = console.isTerminal(Console.Stream.IN);
        try (ScriptConversation conversation = scripts.converse(typed ? "" : "stdin", keepGoing.isSet())) {
            return typed ? terminal.run(conversation) : piped.run(conversation, keepGoing.isSet());
        }
    }
}
