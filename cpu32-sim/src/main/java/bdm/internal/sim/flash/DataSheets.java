package bdm.internal.sim.flash;

import bdm.error.InputException;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.text.Numbers;
import bdm.internal.text.Resources;
import bdm.internal.text.TomlNode;
import bdm.internal.text.TomlText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The parts in chips.toml. The flash programmer has a table of its own, so that a wrong entry cannot cancel out. */
final class DataSheets {
    private static final Map<String, TomlNode> TABLE =
            TomlText.parse(Resources.text(DataSheets.class, "chips.toml")).entries();

    private DataSheets() {}

    static List<String> names() {
        return TABLE.keySet().stream().sorted().toList();
    }

    static DataSheet get(String partName) {
        String name = partName.toLowerCase(Locale.ROOT);
        if (!TABLE.containsKey(name)) {
            throw new InputException(
                    "the simulator has no flash part '" + partName + "'; it has " + String.join(", ", names()));
        }
        Map<String, Object> facts = facts(name);
        return new DataSheet(
                name,
                DataSheet.Family.valueOf(text(facts, "family").toUpperCase(Locale.ROOT)),
                DataSheet.Width.valueOf(
                        text(facts, "width").toUpperCase(Locale.ROOT).replace('/', '_')),
                number(facts, "maker"),
                number(facts, "device"),
                sectors((TomlNode.Array) Objects.requireNonNull(facts.get("sectors"))),
                nanos(facts, "program"),
                nanos(facts, "program-limit"),
                nanos(facts, "erase"),
                nanos(facts, "chip-erase"),
                number(facts, "unlock-mask"),
                Arrays.stream(DataSheet.Quirk.values())
                        .filter(quirk -> (Boolean) facts.getOrDefault(
                                quirk.name().toLowerCase(Locale.ROOT).replace('_', '-'), false))
                        .collect(Collectors.toUnmodifiableSet()),
                text(facts, "cfi").replace(" ", "").replace("\n", ""));
    }

    /** Makes a part that a board file defines. That gives only limits, so its times are usual ones within those. */
    static DataSheet of(FlashPart part) {
        DataSheet like = get(
                switch (part.family()) {
                    case PULSE -> "am28f512";
                    case AMD -> "am29f040";
                    case SST -> "sst39sf010a";
                    case PAGE -> "at29c512";
                    case INTEL -> "28f200b";
                    case EEPROM -> "at28c256";
                });
        Set<DataSheet.Quirk> quirks = EnumSet.noneOf(DataSheet.Quirk.class);
        for (FlashPart.Trait trait : part.traits()) {
            quirks.addAll(
                    switch (trait) {
                        case MAY_BE_REVERSED -> Set.of();
                        case ERASES_WITH_50 -> Set.of(DataSheet.Quirk.ERASES_WITH_50);
                        case LONG_IDENTIFY -> Set.of(DataSheet.Quirk.LONG_IDENTIFY);
                        case DATA_PROTECTION -> Set.of(DataSheet.Quirk.DATA_PROTECTION);
                    });
        }
        boolean pulsed = part.family() == FlashFamily.PULSE;
        long program = part.programLimit().toNanos();
        long erase = part.eraseLimit().toNanos();
        return new DataSheet(
                part.name(),
                like.family(),
                part.wide() ? DataSheet.Width.X8_X16 : DataSheet.Width.X8,
                part.maker(),
                part.device(),
                part.sectors(),
                pulsed ? like.programTime() : Math.min(like.programTime(), program * 3 / 4),
                program,
                pulsed ? like.eraseTime() : Math.min(like.eraseTime(), erase * 3 / 4),
                Math.min(like.chipEraseTime(), erase * 3 / 4 * part.sectors().size()),
                // An x16 part in byte mode is sent AAA and 555, so it can compare no more than A10-0.
                part.wide() ? 0x7FF : like.unlockMask(),
                quirks,
                "");
    }

    private static Map<String, Object> facts(String name) {
        Map<String, TomlNode> part =
                ((TomlNode.Table) Objects.requireNonNull(TABLE.get(name)).value()).entries();
        TomlNode like = part.get("like");
        Map<String, Object> facts = like == null ? new HashMap<>() : facts((String) like.value());
        part.forEach((key, node) -> facts.put(key, node.value()));
        return facts;
    }

    private static String text(Map<String, Object> facts, String key) {
        return (String) facts.getOrDefault(key, "");
    }

    private static int number(Map<String, Object> facts, String key) {
        return ((Long) facts.getOrDefault(key, 0L)).intValue();
    }

    private static long nanos(Map<String, Object> facts, String key) {
        return facts.containsKey(key) ? Numbers.time(text(facts, key)).toNanos() : 0;
    }

    private static List<Integer> sectors(TomlNode.Array runs) {
        List<Integer> sectors = new ArrayList<>();
        for (TomlNode item : runs.items()) {
            String run = (String) item.value();
            int times = run.indexOf('x');
            int count = times < 0 ? 1 : (int) Numbers.number(run.substring(0, times));
            sectors.addAll(Collections.nCopies(count, (int) Numbers.size(run.substring(times + 1))));
        }
        return sectors;
    }
}
