package bdm.internal.cli.script;

import bdm.error.InputException;
import bdm.internal.cli.kit.command.Command;
import bdm.internal.cli.kit.command.Examples;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Symbol;
import bdm.internal.image.Symbols;
import bdm.internal.protocol.Hex;
import bdm.internal.text.InputFile;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Parameters;

@CommandLine.Command(description = "Read a program's symbols without loading it, or list those known.")
@Examples("bdm --attach exec 'symbols test.elf; bt'")
public final class SymbolsCommand implements Command {
    private record Taken(String file, int symbols) {}

    private record Listed(String name, long address, long size) {}

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "An ELF, COFF or a.out file.")
    private @Nullable String name;

    public int run(KnownSymbols symbols, Output output) {
        if (name == null) {
            list(symbols, output);
            return 0;
        }
        ImageFile file = ImageFile.read(InputFile.path(name));
        Symbols taken = file.image().symbols();
        if (taken.all().isEmpty()) {
            throw new InputException(
                    name + (file.format().hasSymbols() ? ": has no symbols" : ": not an ELF file, nor COFF or a.out"));
        }
        symbols.add(file);
        int count = taken.all().size();
        output.result(new Taken(name, count), count + " symbols from " + name);
        return 0;
    }

    private void list(KnownSymbols symbols, Output output) {
        if (symbols.get().all().isEmpty()) {
            output.note("no symbols are known; `symbols FILE` and `load` read them");
        }
        for (Symbol symbol : symbols.get().all().stream()
                .sorted(Comparator.comparingLong(Symbol::address).thenComparing(Symbol::name))
                .toList()) {
            output.result(
                    new Listed(symbol.name(), symbol.address(), symbol.size()),
                    Hex.address(symbol.address()) + " " + symbol.name());
        }
    }
}
