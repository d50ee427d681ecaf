package bdm.internal.sim.flash;

import static bdm.internal.sim.flash.FlashBench.MS;
import static bdm.internal.sim.flash.FlashBench.US;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.CellBytes;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class PageChipTest {
    private final FlashBench chip = FlashBench.of("at29c512", Wiring.X8).zeroed();

    private FlashBench load(int start, int count, long gap) {
        chip.command(0xA0);
        for (int i = 0; i < count; i++) {
            chip.pass(gap).write(start + i, 0x5A);
        }
        return chip;
    }

    private byte[] page(int start) {
        return Arrays.copyOfRange(CellBytes.of(chip.device.cells()), start, start + 128);
    }

    @Test
    void aWholePageIsWrittenWithin10Milliseconds() {
        assertThat(load(0x80, 128, 150 * US).pass(5 * MS).read(0xFF) & 0x80).isEqualTo(0x80);
        assertThat(chip.flippingBits(0xFF)).isEqualTo(0x40);
        assertThat(chip.pass(5 * MS).read(0xFF)).isEqualTo(0x5A);
        assertThat(page(0x80)).containsOnly(0x5A);
        assertThat(page(0)).containsOnly(0);
        assertThat(chip.violations).isEmpty();
    }

    @Test
    void aSlowLoadLosesTheRestOfThePage() {
        load(0x80, 10, US).pass(151 * US).write(0x8A, 0x5A).pass(10 * MS).read(0);
        assertThat(Arrays.copyOfRange(page(0x80), 10, 128)).isNotEqualTo(new byte[118]);
        assertThat(chip.violations).singleElement().asString().contains("timed out after 10 of 128");
    }

    @Test
    void aLoadThatAResetCutsShortIsNoViolation() {
        load(0x80, 10, US).flash.reset();
        assertThat(chip.pass(10 * MS).read(0x80)).isEqualTo(0x5A);
        assertThat(chip.violations).isEmpty();
    }

    @Test
    void aLoadMustStayInItsPage() {
        assertThat(load(0x81, 128, US).violations).singleElement().asString().contains("leaves its page");
    }

    @Test
    void anotherFamilysProbeRewritesAPageUntilProtectionIsOn() {
        assertThat(chip.write(0, 0x90).pass(10 * MS).read(0)).isEqualTo(0x90);
        assertThat(chip.violations).singleElement().asString().contains("stray write of 90");
        load(0x80, 128, US).pass(10 * MS).write(0x80, 0x90).pass(MS);
        assertThat(chip.flippingBits(0x80)).as("the timer still runs").isEqualTo(0x40);
        assertThat(chip.pass(10 * MS).read(0x80)).isEqualTo(0x5A);
        assertThat(chip.violations).hasSize(1);
    }

    @Test
    void identifyTakes2MillisecondsEachWayButUnder10IsAViolation() {
        assertThat(chip.command(0xF0).read(1)).isZero();
        assertThat(chip.command(0x90).pass(10 * MS).read(1)).isEqualTo(0x5D);
        assertThat(chip.command(0xF0).pass(10 * MS).read(1)).isZero();
        assertThat(chip.violations).isEmpty();
        assertThat(chip.command(0x90).pass(MS).read(1)).isZero();
        assertThat(chip.pass(MS).read(1)).isEqualTo(0x5D);
        assertThat(chip.command(0xF0).pass(MS).read(1)).isEqualTo(0x5D);
        assertThat(chip.pass(MS).read(1)).isZero();
        assertThat(chip.violations)
                .satisfiesExactly(
                        first -> assertThat(first).endsWith("9000 us short of the 10 ms after entering identify"),
                        second -> assertThat(second).endsWith("after leaving identify"));
    }

    @Test
    void aSlowCommandIsAViolationButAnAbandonedOneIsNot() {
        chip.write(0x5555, 0xAA).pass(MS).command(0xF0);
        assertThat(chip.violations).isEmpty();
        chip.unlock().pass(MS).write(0x5555, 0x90);
        assertThat(chip.violations).singleElement().asString().contains("over 150 us");
    }

    @Test
    void theChipEraseCommandBlanksIt() {
        chip.command(0x80).command(0x10).pass(20 * MS).read(0);
        assertThat(CellBytes.of(chip.device.cells())).containsOnly(0xFF);
    }
}
