package bdm.internal.flash.part;

import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashPart;
import bdm.internal.board.PartReader;
import bdm.internal.text.Resources;
import bdm.internal.text.TomlFields;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The parts of parts.toml, behind those that a board file defines. */
public final class FlashParts {
    private static final TomlFields FILE = TomlFields.parse(Resources.text(FlashParts.class, "parts.toml"));
    private static final List<FlashPart> ALL = PartReader.read("parts.toml", FILE.table());

    private FlashParts() {}

    public static List<FlashPart> all() {
        return ALL;
    }

    /** Returns a board's own parts, and then the built-in ones whose names those do not take. */
    public static List<FlashPart> after(List<FlashPart> own) {
        if (own.isEmpty()) {
            return ALL;
        }
        Stream<FlashPart> others = ALL.stream()
                .filter(part -> own.stream().noneMatch(mine -> mine.name().equals(part.name())));
        return Stream.concat(own.stream(), others).toList();
    }

    /** Returns the known parts that a bank names. */
    public static List<FlashPart> listedBy(FlashBank bank) {
        return after(bank.ownParts()).stream()
                .filter(part -> bank.parts().contains(part.name()))
                .toList();
    }

    /** Returns the parts that may be found in a bank. One that has no codes is there only if the bank names it. */
    public static List<FlashPart> acceptedBy(FlashBank bank) {
        return bank.parts().isEmpty()
                ? after(bank.ownParts()).stream()
                        .filter(part -> part.family().hasCodes())
                        .toList()
                : listedBy(bank);
    }

    /** Returns every name that a bank may list. */
    public static List<String> names(FlashBank bank) {
        return Stream.concat(after(bank.ownParts()).stream().map(FlashPart::name), cfiNames().stream())
                .distinct()
                .toList();
    }

    /** Returns the names of the parts that are known by their codes, and describe themselves by a CFI table. */
    public static List<String> cfiNames() {
        return FILE.tables("cfi").stream().map(id -> id.string("name")).toList();
    }

    /** Returns the maker's name for a part that was learnt from its CFI table, if its codes are known. */
    public static Optional<String> tradeName(FlashPart part) {
        long mask = part.device() > 0xFF ? 0xFFFF : 0xFF;
        return FILE.tables("cfi").stream()
                .filter(id -> id.number("maker") == part.maker() && (id.number("device") & mask) == part.device())
                .map(id -> id.string("name"))
                .findFirst();
    }

    /**
     * Finds a part by both codes, since several makers use the same device codes. Of parts that share them, one that
     * the bank lists goes first, and then the board's own.
     */
    public static Optional<FlashPart> withId(FlashBank bank, int maker, int device, ChipBus bus) {
        return after(bank.ownParts()).stream()
                .filter(part -> part.family().hasCodes()
                        && part.wide() == bus.hasWideChips()
                        && part.maker() == maker
                        && (part.device() & bus.chipMask()) == device)
                .min(Comparator.comparing(part -> !bank.accepts(part.name())));
    }
}
