package bdm.internal.board;

import bdm.error.InputException;
import bdm.internal.board.FlashPart.Trait;
import bdm.internal.text.Numbers;
import bdm.internal.text.TomlNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads {@code [[part]]} tables, which have one form in a board file and in the built-in list. */
public final class PartReader {
    private static final long LARGEST_PART = 8 << 20;
    private static final int MOST_SECTORS = 1 << 17;
    private static final int LARGEST_PAGE = 512;

    /** The flash helper sums a sector in groups of this size. */
    private static final int SMALLEST_SECTOR = 16;

    /** The unlock cycles go to 5555. */
    private static final int SMALLEST_FLASH = 32 << 10;

    private static final int SMALLEST_EEPROM = 512;

    /** JEDEC's mark that the real code follows at address 100. */
    private static final int CONTINUATION = 0x7F;

    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9_.+/-]*");

    private final List<FlashPart> parts = new ArrayList<>();
    private final Set<String> names = new HashSet<>();

    private PartReader() {}

    /** Returns the parts of a file that has been parsed. */
    public static List<FlashPart> read(String file, TomlNode.Table top) {
        return read(new TomlEntry(file, 1, "", top).anySection());
    }

    static List<FlashPart> read(TomlSection top) {
        PartReader reader = new PartReader();
        top.list("part").forEach(reader::add);
        return List.copyOf(reader.parts);
    }

    private void add(TomlEntry table) {
        TomlSection part = table.section(
                "ids",
                "name",
                "maker",
                "device",
                "family",
                "width",
                "sectors",
                "program-limit",
                "erase-limit",
                "erase-command",
                "long-identify",
                "data-protection");
        FlashFamily family = part.get("family").choice(FlashFamily.values());
        boolean wide = isWide(part.get("width"), family);
        List<Integer> sectors = sectors(part.get("sectors"), family);
        Set<Trait> traits = traits(part, family);
        Duration program = limit(part, "program-limit", Duration.ofMillis(family.writesInPlace() ? 10 : 2));
        Duration erase = limit(part, "erase-limit", family.writesInPlace() ? program : Duration.ofSeconds(15));
        for (TomlSection id : ids(part)) {
            FlashPart read = new FlashPart(
                    name(id.get("name")),
                    code(id, "maker", family, 0xFF),
                    code(id, "device", family, wide ? 0xFFFF : 0xFF),
                    wide,
                    family,
                    sectors,
                    traits,
                    program,
                    erase);
            requireDistinct(id, read);
            parts.add(read);
        }
    }

    /** A part with one name may give that and its codes without {@code ids}. */
    private static List<TomlSection> ids(TomlSection part) {
        List.of("name", "maker", "device").forEach(key -> part.exclude(key, "ids"));
        if (part.has("name")) {
            return List.of(part);
        }
        if (part.get("ids").items().isEmpty()) {
            throw part.get("ids").error("needs at least one name");
        }
        return part.list("ids").stream()
                .map(id -> id.section("name", "maker", "device"))
                .toList();
    }

    private String name(TomlEntry entry) {
        String name = entry.text().toLowerCase(Locale.ROOT);
        if (!NAME.matcher(name).matches()) {
            throw entry.error("'" + name + "' is not a part's name: use letters, digits and -");
        }
        if (!names.add(name)) {
            throw entry.error("the name '" + name + "' is taken");
        }
        return name;
    }

    /** Several names may share their codes, if it does not matter which of them is fitted. */
    private void requireDistinct(TomlSection id, FlashPart part) {
        for (FlashPart other : parts) {
            if (part.family().hasCodes()
                    && other.family().hasCodes()
                    && other.wide() == part.wide()
                    && other.maker() == part.maker()
                    && other.device() == part.device()
                    && (other.family() != part.family() || !other.sectors().equals(part.sectors()))) {
                throw id.get("device").error("'" + other.name() + "' has the same codes, and is programmed otherwise");
            }
        }
    }

    private static int code(TomlSection id, String key, FlashFamily family, int most) {
        if (!family.hasCodes()) {
            if (id.has(key)) {
                throw id.get(key).error("an EEPROM has no codes; leave the key out");
            }
            return 0;
        }
        int code = (int) id.get(key).number(most);
        if (code == CONTINUATION) {
            throw id.get(key).error("0x7F only says that the code follows at address 0x100; give that code");
        }
        return code;
    }

    private static boolean isWide(TomlEntry entry, FlashFamily family) {
        boolean wide = entry.choice(new Integer[] {8, 16}, String::valueOf) == 16;
        if (wide && (family == FlashFamily.PULSE || family.writesInPlace())) {
            throw entry.error("parts of the family '" + family.label() + "' are supported only with 8 data lines");
        }
        return wide;
    }

    private static Set<Trait> traits(TomlSection part, FlashFamily family) {
        allow(part, "erase-command", family == FlashFamily.AMD || family == FlashFamily.SST);
        allow(part, "long-identify", family == FlashFamily.PAGE);
        allow(part, "data-protection", family == FlashFamily.EEPROM);
        Set<Trait> traits = EnumSet.noneOf(Trait.class);
        if (part.has("erase-command")) {
            long command = part.get("erase-command").number(0xFF);
            if (command == 0x50) {
                traits.add(Trait.ERASES_WITH_50);
            } else if (command != 0x30) {
                throw part.get("erase-command").error("must be 0x30 or 0x50");
            }
        }
        part.find("long-identify").filter(TomlEntry::flag).ifPresent(set -> traits.add(Trait.LONG_IDENTIFY));
        part.find("data-protection").filter(TomlEntry::flag).ifPresent(set -> traits.add(Trait.DATA_PROTECTION));
        return traits;
    }

    private static void allow(TomlSection part, String key, boolean allowed) {
        if (part.has(key) && !allowed) {
            throw part.get(key).error("means nothing in this family");
        }
    }

    private static Duration limit(TomlSection part, String key, Duration otherwise) {
        Duration limit = part.find(key).map(TomlEntry::time).orElse(otherwise);
        if (limit.toNanos() < 10_000) {
            throw part.get(key).error("must be at least 10us");
        }
        return limit;
    }

    private static List<Integer> sectors(TomlEntry entry, FlashFamily family) {
        List<Integer> sizes = expand(entry);
        long total = sizes.stream().mapToLong(Integer::longValue).sum();
        int least = family == FlashFamily.EEPROM ? SMALLEST_EEPROM : SMALLEST_FLASH;
        if (Long.bitCount(total) != 1 || total < least || total > LARGEST_PART) {
            throw entry.error("these add up to " + Numbers.formatSize(total) + ", which is not a power of two from "
                    + Numbers.formatSize(least) + " to " + Numbers.formatSize(LARGEST_PART));
        }
        if (family != FlashFamily.EEPROM && sizes.stream().anyMatch(size -> size % SMALLEST_SECTOR != 0)) {
            throw entry.error("each size must be a multiple of " + SMALLEST_SECTOR + " bytes");
        }
        if (family.writesInPlace() && (Set.copyOf(sizes).size() > 1 || sizes.get(0) > LARGEST_PAGE)) {
            throw entry.error(
                    "give the pages, all of one size of at most " + LARGEST_PAGE + " bytes, as in \"512 * 64\"");
        }
        if (family == FlashFamily.PULSE && sizes.size() > 1) {
            throw entry.error("a part of this family is erased as a whole, so give one size");
        }
        return sizes;
    }

    /** Expands a list such as {@code 16K, 2 * 8K}. */
    private static List<Integer> expand(TomlEntry entry) {
        String list = entry.text();
        if (list.isEmpty()) {
            throw entry.error("give the sizes from address 0, as in \"16K, 2 * 8K, 32K, 7 * 64K\"");
        }
        List<Integer> sizes = new ArrayList<>();
        for (String run : list.split(",", -1)) {
            int times = run.indexOf('*');
            long count;
            long size;
            try {
                count = times < 0 ? 1 : Numbers.number(run.substring(0, times).strip());
                size = Numbers.size(run.substring(times + 1).strip());
            } catch (InputException e) {
                throw entry.error("'" + run.strip() + "' is neither a size nor COUNT * SIZE");
            }
            if (count < 1 || count > MOST_SECTORS - sizes.size() || size < 1 || size > LARGEST_PART) {
                throw entry.error("'" + run.strip() + "' is empty or too large");
            }
            sizes.addAll(Collections.nCopies((int) count, (int) size));
        }
        return sizes;
    }
}
