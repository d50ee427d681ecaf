package bdm.internal.cli.script;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.command.Services;
import bdm.internal.cli.kit.command.Spelling;
import bdm.internal.cli.kit.connection.SerialBridge;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.InputWaiter;
import bdm.internal.cli.script.dialect.DialectScripts;
import bdm.internal.cli.script.dialect.ScriptDialect;
import bdm.internal.cli.script.macro.Bd32;
import bdm.internal.cli.script.source.ScriptFiles;
import bdm.internal.session.Cancellation;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import bdm.internal.text.TextFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Run a script, a BD32 .do macro, or another tool's set-up file.",
            "`source` is the same. `do` runs a file of any name as a BD32 macro."
        },
        footer = KeywordHelp.LANGUAGE)
@Examples("bdm script bring-up.bdm")
public final class ScriptCommand implements Command {
    private static final String STDIN = "-";

    @Mixin
    private KeepGoingOption keepGoing;

    @Option(
            names = "--dialect",
            paramLabel = "NAME",
            description = "The file is another tool's: cpu32init (bdm-load) or bdmctrl. This is never guessed.")
    private @Nullable String dialect;

    @Parameters(index = "0", arity = "0..1", paramLabel = "FILE", description = "The script. Default: -, for stdin.")
    private String name = STDIN;

    @Parameters(index = "1..*", paramLabel = "ARG", description = "Its arguments.")
    private List<String> arguments = new ArrayList<>();

    @Override
    public boolean takesExpressions() {
        return true;
    }

    public int run(
            Scripts scripts,
            Bd32 bd32,
            Services services,
            SerialBridge serial,
            Console console,
            Cancellation cancellation,
            Spelling spelling) {
        ScriptFrame caller = scripts.frame();
        if (isMacro(spelling.name())) {
            return bd32.run(macro(caller), keepGoing.isSet());
        }
        if (name.equals(STDIN) && caller.depth() > 0) {
            throw new InputException("name the script's file: only the command line can read one from stdin");
        }
        if (dialect != null) {
            ScriptDialect language = ScriptDialect.named(dialect);
            boolean piped = name.equals(STDIN);
            return services.get(DialectScripts.class)
                    .run(
                            language,
                            piped ? "stdin" : file(caller).toString(),
                            piped ? stdin(serial, console, cancellation) : ScriptFiles.read(file(caller)),
                            piped ? caller.folder() : ScriptFiles.folderOf(file(caller)),
                            arguments,
                            keepGoing.isSet());
        }
        if (name.equals(STDIN)) {
            return scripts.run(
                    "stdin",
                    stdin(serial, console, cancellation),
                    caller.enter(caller.folder(), arguments, keepGoing.isSet()));
        }
        Path file = file(caller);
        ScriptFrame frame = caller.enter(ScriptFiles.folderOf(file), arguments, keepGoing.isSet());
        return scripts.run(file.toString(), ScriptFiles.read(file), frame);
    }

    boolean readsScriptFile(String spelling) {
        return dialect == null && !name.equals(STDIN) && !isMacro(spelling);
    }

    boolean isMacro(String spelling) {
        return dialect == null
                && (spelling.equalsIgnoreCase("do")
                        || name.toLowerCase(Locale.ROOT).endsWith(".do"));
    }

    Path macro(ScriptFrame caller) {
        if (!arguments.isEmpty() || name.equals(STDIN)) {
            throw new InputException("a BD32 macro is one file, and takes no arguments");
        }
        return Bd32.locate(name, caller.folder());
    }

    /** Looks beside the calling script, then in the working folder. */
    Path file(ScriptFrame caller) {
        Path path = InputFile.path(name);
        Path beside = caller.folder().resolve(path);
        return Files.exists(beside) || !Files.exists(path) ? beside : path;
    }

    List<String> arguments() {
        return arguments;
    }

    private List<String> stdin(SerialBridge serial, Console console, Cancellation cancellation) {
        serial.releaseStdin();
        try (InputWaiter waiter = new InputWaiter()) {
            return waiter.await(() -> readStdin(console), cancellation::check);
        }
    }

    private List<String> readStdin(Console console) {
        try {
            byte[] bytes = new BufferedInputStream(console.in()).readNBytes(TextFile.MAX_BYTES + 1);
            if (bytes.length > TextFile.MAX_BYTES) {
                throw new InputException("stdin: larger than the limit of " + Numbers.formatSize(TextFile.MAX_BYTES));
            }
            return TextFile.lines("stdin", bytes);
        } catch (IOException e) {
            throw new InputException("stdin: " + InputFile.reason(e), e);
        }
    }
}
