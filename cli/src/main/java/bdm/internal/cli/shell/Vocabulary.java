package bdm.internal.cli.shell;

import bdm.internal.board.Board;
import bdm.internal.board.Region;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.control.RegisterView;
import bdm.internal.cli.kit.expression.ExpressionNames;
import bdm.internal.cli.kit.expression.Variables;
import bdm.internal.image.Symbol;
import bdm.internal.mcu.ChipModule;
import bdm.internal.memory.ModuleReader;
import bdm.internal.protocol.Register;
import bdm.internal.source.LineFinder;
import bdm.internal.source.SourceLine;
import java.util.List;
import java.util.stream.Stream;

/** The names that completion offers. The line editor has a thread of its own, so it is given a copy. */
final class Vocabulary {
    /**
     * @param names all that have a meaning in an expression
     * @param code the symbols that are not data
     * @param sources each source file's name, with the colon that its line number follows
     */
    record Words(
            List<String> names,
            List<String> variables,
            List<String> registers,
            List<String> modules,
            List<String> regions,
            List<String> code,
            List<String> sources) {}

    private final TargetAccess target;
    private final ExpressionNames names;
    private final Variables variables;
    private final KnownSymbols symbols;
    private volatile Words words;

    Vocabulary(TargetAccess target, ExpressionNames names, Variables variables, KnownSymbols symbols) {
        this.target = target;
        this.names = names;
        this.variables = variables;
        this.symbols = symbols;
        words = gather();
    }

    Words words() {
        return words;
    }

    void refresh() {
        words = gather();
    }

    private Words gather() {
        Board board = target.board();
        return new Words(
                names.all(),
                List.copyOf(variables.names()),
                Stream.concat(Stream.of("sp", "fp"), RegisterView.SHOWN.stream().map(Register::label))
                        .toList(),
                ModuleReader.modules(board.chip()).stream()
                        .map(ChipModule::name)
                        .toList(),
                board.allRegions().stream().map(Region::name).toList(),
                symbols.get().all().stream()
                        .filter(symbol -> symbol.kind() == Symbol.Kind.FUNCTION || symbol.kind() == Symbol.Kind.LABEL)
                        .map(Symbol::name)
                        .toList(),
                new LineFinder(symbols.debugInfo())
                        .files().stream()
                                .map(file -> new SourceLine(file, 1).fileName() + ":")
                                .toList());
    }
}
