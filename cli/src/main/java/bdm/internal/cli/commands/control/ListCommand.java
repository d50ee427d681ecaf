package bdm.internal.cli.commands.control;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.control.SourceView;
import bdm.internal.cli.kit.expression.Expressions;
import bdm.internal.protocol.Register;
import bdm.internal.session.Session;
import bdm.internal.source.DebugInfo;
import bdm.internal.source.LineFinder;
import bdm.internal.source.SourceLine;
import bdm.internal.source.SourceText;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
        description = {
            "Show source lines.",
            "A file that is not where it was compiled is looked for under the working folder."
        })
@Examples("bdm exec 'symbols test.elf; list main; list crc16.c:7'")
public final class ListCommand implements Command {
    private record ListedLine(int line, String text, boolean current) {}

    private record ListedSource(String file, List<ListedLine> lines) {}

    private static final int LINES = 10;
    private static final int BEFORE = 4;

    @Parameters(
            arity = "0..*",
            paramLabel = "WHERE",
            description = "FILE:LINE, or an address such as a function's name. Default: after the last listing, or"
                    + " else around pc.")
    private List<String> words = new ArrayList<>();

    public int run(TargetAccess target, Expressions expressions, KnownSymbols symbols, SourceView view, Output output) {
        DebugInfo info = symbols.debugInfo();
        LineFinder finder = new LineFinder(info);
        finder.requireLines();
        Optional<SourceLine> goesOn = view.nextToList().filter(any -> words.isEmpty());
        String where = words.isEmpty() ? "pc" : String.join(" ", words);
        SourceLine wanted =
                goesOn.or(() -> finder.parse(where)).orElseGet(() -> finder.lineAt(expressions.address(where)));
        List<String> text = SourceText.lines(wanted.file())
                .orElseThrow(
                        () -> new InputException(wanted.file() + " cannot be read, there or under the working folder"));
        if (wanted.line() > text.size()) {
            throw new InputException(wanted.fileName() + " ends at line " + text.size());
        }
        Optional<SourceLine> current = target.connectedSession()
                .filter(Session::isHalted)
                .flatMap(session -> info.lineAt(session.registers().address(Register.PC)));
        int first = goesOn.isPresent() ? wanted.line() : Math.max(1, wanted.line() - BEFORE);
        List<ListedLine> lines = IntStream.range(first, Math.min(first + LINES, text.size() + 1))
                .mapToObj(number -> new ListedLine(
                        number,
                        text.get(number - 1),
                        current.equals(Optional.of(new SourceLine(wanted.file(), number)))))
                .toList();
        view.listedUpTo(new SourceLine(wanted.file(), first + lines.size()));
        output.result(
                new ListedSource(wanted.file(), lines),
                lines.stream().map(ListCommand::columns).collect(Collectors.joining("\n")));
        return 0;
    }

    private static String columns(ListedLine line) {
        return String.format(Locale.ROOT, "%2s%5d %s", line.current ? "=>" : "", line.line, line.text)
                .stripTrailing();
    }
}
