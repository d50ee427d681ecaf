package bdm.internal.mcu;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * A member of the CPU32 family. {@link ChipFiles} has them.
 *
 * @param label the name in board files
 * @param addressMask the address bits that reach the bus; the chip ignores the others
 * @param mbar the address in CPU space of the register that places the modules, whose own addresses are then offsets
 * @param moduleBase where a board's set-up has that register place them, if it does
 * @param takesMisalignedData whether the core is a CPU32+, which reads and writes words and longs at odd addresses
 */
public record Chip(
        String label,
        long addressMask,
        boolean simulated,
        OptionalLong mbar,
        OptionalLong moduleBase,
        boolean takesMisalignedData,
        List<ChipModule> modules) {
    /** The label that stands for any chip with a CPU32 core. Nothing is assumed of its modules. */
    public static final String UNKNOWN = "cpu32";

    private static final int SHORTEST_MBAR_PAGE = 0x1000;

    public boolean isUnknown() {
        return label.equals(UNKNOWN);
    }

    /** Tells whether the chip has the 6833x SIM at FFFA00, with its twelve chip selects. */
    public boolean hasSim() {
        for (ChipModule module : modules) {
            if (module.model().equals("sim") || module.model().equals("siml")) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many selects, from CS0 up, a board file can name on a chip with an MBAR; 0 if none are described. */
    public int mbarSelects() {
        for (ChipModule module : modules) {
            if (module.model().equals("sim40") || module.model().equals("sim60")) {
                return module.model().equals("sim40") ? 4 : 8;
            }
        }
        return 0;
    }

    /** Returns the size of the block that MBAR places, which is also what its base is a multiple of. */
    public int mbarPageLength() {
        int length = SHORTEST_MBAR_PAGE;
        for (ChipModule module : modules) {
            while (length < module.address() + module.size()) {
                length *= 2;
            }
        }
        return length;
    }

    /** Returns the chip as it is once its MBAR holds a value. */
    public Chip withMbar(int value) {
        OptionalLong base = (value & 1) == 0
                ? OptionalLong.empty()
                : OptionalLong.of(Integer.toUnsignedLong(value & -mbarPageLength()));
        return new Chip(label, addressMask, simulated, mbar, base, takesMisalignedData, modules);
    }

    /** Tells whether the modules wait for MBAR to give them addresses. */
    public boolean awaitsMbar() {
        return mbar.isPresent() && moduleBase.isEmpty();
    }

    /** Returns the registers whose addresses are known, module by module: none, if it {@link #awaitsMbar}. */
    public List<ModuleRegister> registers() {
        return awaitsMbar()
                ? List.of()
                : modules.stream()
                        .flatMap(module -> module.registers().stream())
                        .map(this::placed)
                        .toList();
    }

    /** Finds one of {@link #registers} by its name, in any letter case. */
    public Optional<ModuleRegister> register(String name) {
        String wanted = name.toLowerCase(Locale.ROOT);
        for (ChipModule module : awaitsMbar() ? List.<ChipModule>of() : modules) {
            if (wanted.startsWith(module.name() + ".")) {
                for (ModuleRegister register : ChipFiles.registers(module, wanted.substring(wanted.indexOf('.') + 1))) {
                    if (register.name().equals(wanted)) {
                        return Optional.of(placed(register));
                    }
                }
            }
        }
        return Optional.empty();
    }

    private ModuleRegister placed(ModuleRegister register) {
        return new ModuleRegister(
                register.name(),
                moduleBase.orElse(0) + register.address(),
                register.size(),
                register.readChanges(),
                register.writeOnly(),
                register.fields());
    }
}
