package bdm.internal.mcu;

import java.util.List;

/**
 * One of a chip's modules.
 *
 * @param address that of its registers after a reset, or their offset behind an MBAR
 * @param model the kind of module, by which the simulator chooses its behaviour; empty if it has none
 * @param ramBytes the size of the RAM that its registers control, or 0
 * @param registerLines its registers as the chip's file gives them, which most runs never need to read
 */
public record ChipModule(String name, long address, int size, String model, int ramBytes, List<String> registerLines) {
    public List<ModuleRegister> registers() {
        return ChipFiles.registers(this, "");
    }
}
