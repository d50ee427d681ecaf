package bdm.internal.cli.kit.expression;

import bdm.error.InputException;
import bdm.internal.board.Region;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.image.Symbol;
import bdm.internal.mcu.ModuleRegister;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Looks the names of expressions up, without connecting. */
public final class ExpressionNames {

    private final TargetAccess target;
    private final Variables variables;
    private final KnownSymbols symbols;

    ExpressionNames(TargetAccess target, Variables variables, KnownSymbols symbols) {
        this.target = target;
        this.variables = variables;
        this.symbols = symbols;
    }

    public boolean isKnown(String name) {
        return find(name) != null;
    }

    /** Returns every name that has a meaning now, for completion. */
    public List<String> all() {
        List<String> all = new ArrayList<>(List.of("sp", "fp"));
        for (Register register : Register.values()) {
            all.add(register.label());
        }
        all.addAll(variables.names());
        symbols.get().all().forEach(symbol -> all.add(symbol.name()));
        target.board().chip().registers().forEach(register -> all.add(register.name()));
        target.board().allRegions().forEach(region -> all.add(region.name()));
        return all;
    }

    /** Returns the failure for a name that has no meaning. */
    public InputException unknown(String name) {
        String hint = "";
        if (name.matches("[0-9A-Fa-f]{1,8}")) {
            hint = "; for hex, write 0x" + name;
        } else if (symbols.get().all().isEmpty() && name.indexOf('.') < 0) {
            hint = "; no symbols are known until `load` or `symbols` has read an ELF file";
        }
        return new InputException("no register, variable or symbol '" + name + "'" + hint);
    }

    @Nullable
    NameMeaning find(String name) {
        Optional<Register> register = Register.named(name);
        if (register.isPresent()) {
            return new NameMeaning.InRegister(register.get(), Size.LONG);
        }
        NameMeaning variable = variables.find(name);
        if (variable != null) {
            return variable;
        }
        Optional<Symbol> symbol = symbols.get().named(name);
        if (symbol.isPresent()) {
            return new NameMeaning.Constant(symbol.get().address());
        }
        NameMeaning other = name.indexOf('.') > 0 ? dotted(name) : null;
        return other != null ? other : inAnyCase(name);
    }

    private @Nullable NameMeaning dotted(String name) {
        String[] halves = name.split("\\.", 2);
        if (target.isSimulated() && halves[0].equalsIgnoreCase("pin")) {
            return new NameMeaning.PinLevel(halves[1]);
        } else if (target.isSimulated() && halves[0].equalsIgnoreCase("analog")) {
            return new NameMeaning.AnalogCounts(halves[1]);
        }
        int dot = name.length() - 2;
        Size size = name.charAt(dot) == '.' ? Size.ofSuffix(name.charAt(dot + 1)) : null;
        Optional<Register> register = Register.named(name.substring(0, dot));
        if (size != null && register.isPresent()) {
            return new NameMeaning.InRegister(register.get(), size);
        }
        Optional<ModuleRegister> onChip = target.board().chip().register(name);
        return onChip.isPresent() ? new NameMeaning.OnChip(onChip.get()) : null;
    }

    private @Nullable NameMeaning inAnyCase(String name) {
        Optional<Region> region = target.board().region(name);
        if (region.isPresent()) {
            return new NameMeaning.Constant(region.get().ranges().get(0).address());
        }
        TreeSet<String> spellings = new TreeSet<>();
        for (Symbol symbol : symbols.get().all()) {
            if (symbol.name().equalsIgnoreCase(name)) {
                spellings.add(symbol.name());
            }
        }
        if (spellings.size() > 1) {
            throw new InputException("'" + name + "' could be " + String.join(" or ", spellings));
        }
        return spellings.isEmpty() ? null : find(spellings.first());
    }
}
