package bdm.internal.chip;

import bdm.internal.board.Range;
import bdm.internal.board.Select;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** All twelve chip selects, from CSBOOT to CS10, and the register values that set them so. */
public record SelectSettings(List<ChipSelect> all) {
    private static final long CSPAR0 = 0xFFFA44;
    private static final int PINS_IN_CSPAR0 = 7;

    public SelectSettings {
        all = List.copyOf(all);
    }

    /** Returns the address of a select's CSBAR. */
    @SuppressWarnings("EnumOrdinal") // Select is in the order of the registers.
    public static long baseRegister(Select select) {
        return CSPAR0 + 4 + 4L * select.ordinal();
    }

    public static long optionRegister(Select select) {
        return baseRegister(select) + 2;
    }

    public ChipSelect get(Select select) {
        return all.stream().filter(each -> each.select() == select).findFirst().orElseThrow();
    }

    /** Replaces some selects. */
    public SelectSettings with(List<ChipSelect> changed) {
        return map(old -> changed.stream()
                .filter(each -> each.select() == old.select())
                .findFirst()
                .orElse(old));
    }

    public SelectSettings map(UnaryOperator<ChipSelect> change) {
        return new SelectSettings(all.stream().map(change).toList());
    }

    public int cspar0() {
        return pins(all.subList(0, PINS_IN_CSPAR0));
    }

    public int cspar1() {
        return pins(all.subList(PINS_IN_CSPAR0, all.size()));
    }

    /** Returns the word writes, by address, that turn other settings into these. */
    public Map<Long, Integer> writesFrom(SelectSettings before) {
        Map<Long, Integer> writes = registers();
        before.registers().forEach(writes::remove);
        return writes;
    }

    /** Tells whether no enabled select answers in a range. */
    public boolean leavesFree(Range range) {
        return all.stream()
                .noneMatch(select -> select.isEnabled()
                        && select.space() != ChipSelect.Space.CPU
                        && select.range().overlaps(range));
    }

    private Map<Long, Integer> registers() {
        Map<Long, Integer> values = new TreeMap<>(Map.of(CSPAR0, cspar0(), CSPAR0 + 2, cspar1()));
        for (ChipSelect select : all) {
            values.put(baseRegister(select.select()), select.base());
            values.put(optionRegister(select.select()), select.options());
        }
        return values;
    }

    @SuppressWarnings("EnumOrdinal") // Pin is in the order of CSPAR's values.
    private static int pins(List<ChipSelect> selects) {
        int value = 0;
        for (int i = 0; i < selects.size(); i++) {
            value |= selects.get(i).pin().ordinal() << (2 * i);
        }
        return value;
    }
}
