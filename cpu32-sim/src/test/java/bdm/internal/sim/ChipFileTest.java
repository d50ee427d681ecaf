package bdm.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.SetUpStep;
import bdm.internal.mcu.Chip;
import bdm.internal.mcu.ChipFiles;
import bdm.internal.mcu.ChipModule;
import bdm.internal.protocol.Size;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A chip's file is all that the simulator needs. */
class ChipFileTest {
    private static final int MODULE_BASE = 0xF00000;

    @Test
    void everyModelledModuleAnswersAtBothEnds() {
        for (Chip chip : ChipFiles.all()) {
            for (ChipModule module : chip.modules()) {
                if (chip.simulated() && !module.model().isEmpty()) {
                    BoardBench bench = BoardBench.halted(new BoardBuilder().chip(chip));
                    try (Simulator simulator = bench.simulator) {
                        // Modules behind an MBAR have no address until it is written.
                        chip.mbar()
                                .ifPresent(mbar -> bench.apply(List.of(
                                        new SetUpStep.Write(mbar, Size.LONG, MODULE_BASE | 1, SetUpStep.CPU_SPACE))));
                        int first = (int) module.address() + (chip.mbar().isPresent() ? MODULE_BASE : 0);
                        assertThat(new int[] {first, first + module.size() - 2})
                                .as("%s of the %s", module.name(), chip.label())
                                .matches(ends -> simulator.machine.bus.chip().isRegister(ends[0])
                                        && simulator.machine.bus.chip().isRegister(ends[1]));
                    }
                }
            }
        }
    }

    @Test
    void aNewFileGivesAChipWithSeveralRams() {
        Chip chip = ChipFiles.get("tworams");
        BoardBench bench = BoardBench.halted(new BoardBuilder().chip(chip));
        for (int n = 0; n < 2; n++) {
            bench.write(
                    (int) chip.register("sram" + n + ".rambah").orElseThrow().address(), Size.WORD, 0x20 + n);
            bench.write(
                    (int) chip.register("sram" + n + ".rammcr").orElseThrow().address(), Size.WORD, 0);
            bench.write((0x20 + n) << 16, Size.WORD, 0x1230 + n);
        }
        assertThat(bench.simulator.simulation().peekWord(0x200000)).isEqualTo(0x1230);
        assertThat(bench.simulator.simulation().peekWord(0x210000)).isEqualTo(0x1231);
        assertThat(bench.simulator.simulation().peekWord(0x200800)).isZero();
        assertThat(bench.simulator.simulation().peekWord(0x210800)).isEqualTo(-1);
    }
}
