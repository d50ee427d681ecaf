package bdm.internal.sim.flash;

import static bdm.internal.sim.flash.FlashBench.MS;
import static bdm.internal.sim.flash.FlashBench.US;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.CellBytes;
import org.junit.jupiter.api.Test;

class IntelChipTest {
    private final FlashBench chip = FlashBench.of("28f400b", Wiring.X16, 0L);

    @Test
    void readsGiveStatusUntilFf() {
        assertThat(chip.withVpp()
                                .write(0, 0x40)
                                .write(0x8000, 0x1234)
                                .pass(8 * US)
                                .read(0)
                        & 0x80)
                .isZero();
        assertThat(chip.write(0, 0xFF).pass(5 * US).read(0x8000)).isEqualTo(0x80);
        assertThat(chip.write(0, 0xFF).read(0x8000)).isEqualTo(0x1234);
    }

    @Test
    void aBlockErasesAlone() {
        chip.zeroed().withVpp().write(0, 0x20).write(0x9000, 0xD0);
        assertThat(chip.pass(1000 * MS).read(0) & 0x80).isZero();
        assertThat(chip.pass(1500 * MS).read(0)).isEqualTo(0x80);
        chip.write(0, 0xFF);
        assertThat(new int[] {chip.read(0x7FFE), chip.read(0x8000), chip.read(0x1FFFE), chip.read(0x20000)})
                .containsExactly(0, 0xFFFF, 0xFFFF, 0);
    }

    @Test
    void lowVppBlocksEverythingUntilTheStatusIsCleared() {
        assertThat(chip.write(0, 0x40).write(0x8000, 0).read(0)).isEqualTo(0x98);
        assertThat(chip.withVpp().write(0, 0x20).write(0x8000, 0xD0).read(0)).isEqualTo(0xB8);
        assertThat(chip.write(0, 0x50)
                        .write(0, 0x40)
                        .write(0x8000, 0)
                        .pass(20 * US)
                        .read(0))
                .isEqualTo(0x80);
    }

    @Test
    void losingVppAbortsAnErase() {
        chip.withVpp().write(0, 0x20).write(0x8000, 0xD0).pass(MS).flash.switchVpp(false);
        assertThat(chip.pass(3000 * MS).read(0)).isEqualTo(0xA8);
        assertThat(CellBytes.of(chip.device.cells())).contains(0x12);
    }

    @Test
    void aLockedBlockAndABadSequenceSetTheirBits() {
        assertThat(chip.withVpp().write(0, 0x40).write(0x100, 0).read(0)).isEqualTo(0x90);
        assertThat(chip.write(0, 0x50).write(0, 0x20).write(0x100, 0xD0).read(0))
                .isEqualTo(0xA0);
        assertThat(chip.write(0, 0x50).write(0, 0x20).write(0x8000, 0x20).read(0))
                .isEqualTo(0xB0);
        assertThat(CellBytes.of(chip.device.cells())).containsOnly(0xFF);
    }
}
