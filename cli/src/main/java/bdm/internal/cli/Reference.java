package bdm.internal.cli;

import bdm.internal.cli.commands.help.HelpCommand;
import bdm.internal.cli.kit.command.CommandList;
import bdm.internal.cli.kit.option.GlobalOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Writes the manual page, the shell completion and docs/commands.md from the commands' own help. The build runs it. */
public final class Reference {
    private static final String CONVENTIONS = """
            One set of commands serves the command line, `exec`, scripts, the shell and GDB's `monitor`. Commands, \
            registers and hex digits take any letter case. Numbers are decimal, or hex after `0x` or `$`; sizes take `K` \
            and `M`, and times `us`, `ms` or `s`. An expression works wherever an address or a value does. Results go to \
            stdout, and progress and diagnostics to stderr.""";

    private static final String STATUSES = """
            0    done; `run` with one program gives that program's status
            1    a verify, an assert or a test failed
            2    bad usage, or a bad input file
            3    the pod is missing or was lost
            4    a fault of the link or the target
            5    a flash fault
            70   a fault in bdm itself
            124  timed out
            130  interrupted, as by Ctrl-C
            143  ended by SIGTERM""";

    private static final String ENVIRONMENT = """
            BDM_POD         the default for --pod
            BDM_BOARD       the default for --board
            BDM_JAVA_OPTS   more options for Java
            JAVA_HOME       the Java to use
            NO_COLOR        if set, no colour
            XDG_STATE_HOME  holds bdm/, with the shell's history and flash backups; default ~/.local/state
            XDG_CACHE_HOME  holds bdm/, with a class archive that speeds start-up; default ~/.cache""";

    private static final CommandList COMMANDS = AllCommands.list();

    private Reference() {}

    /** Takes the folder to write to. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createDirectories(Path.of(arguments[0]));
        Files.writeString(folder.resolve("bdm.1"), manualPage());
        Files.writeString(folder.resolve("bdm.bash"), completion());
        Files.writeString(folder.resolve("commands.md"), markdown());
    }

    static String markdown() {
        StringBuilder text = new StringBuilder("# Command reference\n\n")
                .append("<!-- The build writes this page to cli/target/reference from the commands' help. -->\n\n")
                .append("    bdm [options] COMMAND [arguments]\n\n")
                .append(CONVENTIONS)
                .append("\n\n## Options\n\nThese may stand before or after the command.\n\n")
                .append(fenced(HelpCommand.optionList()))
                .append("\n## Exit status\n\n")
                .append(fenced(STATUSES))
                .append("\n## Environment\n\n")
                .append(fenced(ENVIRONMENT));
        for (Map.Entry<String, List<String>> group : COMMANDS.groups().entrySet()) {
            text.append("\n## ").append(group.getKey()).append('\n');
            for (String name : group.getValue()) {
                text.append("\n### ").append(name).append("\n\n").append(fenced(usage(name)));
            }
        }
        return text.toString();
    }

    static String manualPage() {
        StringBuilder text = new StringBuilder(".TH BDM 1 \"\" \"bdm " + Cli.version() + "\"\n")
                .append(".SH NAME\nbdm \\- debugger for CPU32 (MC683xx) Background Debug Mode\n")
                .append(".SH SYNOPSIS\n.B bdm\n[options] COMMAND [arguments]\n.SH DESCRIPTION\n")
                .append(CONVENTIONS.replace("`", ""))
                .append("\n.SH OPTIONS\n")
                .append(verbatim(HelpCommand.optionList()));
        for (Map.Entry<String, List<String>> group : COMMANDS.groups().entrySet()) {
            text.append(".SH ").append(group.getKey().toUpperCase(Locale.ROOT)).append('\n');
            for (String name : group.getValue()) {
                text.append(".SS ").append(name).append('\n').append(verbatim(usage(name)));
            }
        }
        return text.append(".SH EXIT STATUS\n")
                .append(verbatim(STATUSES))
                .append(".SH ENVIRONMENT\n")
                .append(verbatim(ENVIRONMENT))
                .toString();
    }

    static String completion() {
        CommandLine root = GlobalOptions.parser();
        for (String name : COMMANDS.names()) {
            CommandLine command = COMMANDS.parser(name).syntax();
            for (OptionSpec option : GlobalOptions.parser().getCommandSpec().options()) {
                if (command.getCommandSpec().findOption(option.longestName()) == null) {
                    command.getCommandSpec().addOption(option.toBuilder().build());
                }
            }
            root.addSubcommand(name, command);
        }
        return AutoComplete.bash("bdm", root);
    }

    private static String usage(String name) {
        return HelpCommand.usage(COMMANDS.parser(name).syntax());
    }

    private static String fenced(String text) {
        return "```text\n" + text.replace("\r", "") + "\n```\n";
    }

    private static String verbatim(String text) {
        return ".nf\n" + text.replace("\\", "\\e").replace("-", "\\-").replaceAll("(?m)^", "\\\\&") + "\n.fi\n";
    }
}
