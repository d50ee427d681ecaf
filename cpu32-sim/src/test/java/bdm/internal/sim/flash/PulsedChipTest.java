package bdm.internal.sim.flash;

import static bdm.internal.sim.flash.FlashBench.MS;
import static bdm.internal.sim.flash.FlashBench.US;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.CellBytes;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PulsedChipTest {
    private static int pulse(FlashBench chip, int address, int data) {
        return chip.write(0, 0x40)
                .write(address, data)
                .pass(10 * US)
                .write(0, 0xC0)
                .pass(6 * US)
                .read(address);
    }

    private static FlashBench erasePulse(FlashBench chip) {
        return chip.write(0, 0x2020)
                .write(0, 0x2020)
                .pass(10 * MS)
                .write(0, 0xA0A0)
                .pass(6 * US);
    }

    private static int pulsesUntilBlank(FlashBench pair, int lane) {
        int pulses = 0;
        for (int offset = 0; offset < pair.device.size(); offset += 2) {
            while ((pair.write(offset, 0xA0A0).pass(6 * US).read(offset) >> (8 - 8 * lane) & 0xFF) != 0xFF) {
                erasePulse(pair);
                pulses++;
            }
        }
        return pulses;
    }

    /** Erases as the drivers do that verify only the first byte. */
    private static FlashBench hastilyErased() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).zeroed().withVpp();
        while (erasePulse(chip).read(0) != 0xFF) {}
        return chip.write(0, 0);
    }

    @Test
    void verifyingOnlyTheFirstByteWorksButIsAViolation() {
        FlashBench chip = hastilyErased();
        assertThat(CellBytes.of(chip.device.cells())).containsOnly(0xFF);
        assertThat(chip.flash.sectorsErased()).isEqualTo(1);
        assertThat(IntStream.range(0, 100)
                        .map(at -> chip.write(at, 0xA0).pass(6 * US).read(at)))
                .anyMatch(value -> value != 0xFF);
        assertThat(chip.violations).isEmpty();
        for (int address = 0; address < 10; address++) {
            while (pulse(chip, address, 0x5A) != 0x5A) {}
        }
        assertThat(chip.violations).singleElement().asString().contains("before every byte would pass erase-verify");
    }

    @Test
    void zeroingAndErasingAgainMendsAHastyErase() {
        FlashBench chip = hastilyErased();
        for (int address = 0; address < chip.device.size(); address++) {
            while (pulse(chip, address, 0) != 0) {}
        }
        for (int address = 0; address < chip.device.size(); address++) {
            while (chip.write(address, 0xA0).pass(6 * US).read(address) != 0xFF) {
                erasePulse(chip);
            }
        }
        pulse(chip, 0, 0x5A);
        assertThat(chip.violations).isEmpty();
    }

    @Test
    void vppWorksAfterHalfOfItsSettlingTimeButThatIsAViolation() {
        FlashBench chip = FlashBench.of("am28f010", Wiring.X8);
        chip.flash.switchVpp(true);
        assertThat(chip.pass(5 * MS).write(0, 0xFF).write(0, 0x90).read(1)).isEqualTo(0xA7);
        assertThat(chip.violations).singleElement().asString().contains("5000 us before Vpp had settled");
    }

    @Test
    void withoutSettledVppItIsARom() {
        FlashBench chip = FlashBench.of("am28f010", Wiring.X8);
        assertThat(chip.write(0, 0x90).read(0)).isEqualTo(0xFF);
        chip.flash.switchVpp(true);
        assertThat(chip.pass(4 * MS).write(0, 0x90).read(0)).isEqualTo(0xFF);
        assertThat(chip.pass(6 * MS).write(0, 0x90).read(1)).isEqualTo(0xA7);
        assertThat(chip.write(0, 0xF0).read(0))
                .as("F0 is no command of this family")
                .isEqualTo(0x01);
        chip.flash.reset();
        assertThat(chip.read(0)).isEqualTo(0xFF);
    }

    @Test
    void someBytesNeedSeveralPulsesAndNoneGainsAOne() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).withVpp();
        int pulses = 0;
        for (int address = 0; address < 1000; address++) {
            do {
                pulses++;
            } while (pulse(chip, address, 0x0F) != 0x0F);
        }
        assertThat(pulses).isBetween(1005, 1100);
        assertThat(pulse(chip, 999, 0xF1)).isEqualTo(0x01);
        assertThat(chip.violations).isEmpty();
    }

    @Test
    void aShortPulseDoesNothing() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).withVpp();
        assertThat(chip.write(0, 0x40)
                        .write(5, 0)
                        .pass(9 * US)
                        .write(0, 0xC0)
                        .pass(6 * US)
                        .read(5))
                .isEqualTo(0xFF);
        assertThat(chip.violations).singleElement().asString().contains("28f512 at 0x00000005: a pulse of 9000 ns");
    }

    @Test
    void anEarlyVerifyReadIsWrong() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).withVpp();
        assertThat(chip.write(7, 0xA0).pass(5 * US).read(7)).isZero();
        assertThat(chip.violations).singleElement().asString().contains("it needs 6 us");
    }

    @Test
    void eraseVerifyReadsTheAddressOfItsCommand() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).withVpp();
        chip.device.preload(7, new byte[] {0x42});
        assertThat(chip.write(7, 0xA0).pass(6 * US).read(8)).isEqualTo(0x42);
    }

    @Test
    void twoFfAbortEitherSetUp() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8).withVpp();
        chip.write(0, 0x40)
                .write(0, 0xFF)
                .write(0, 0xFF)
                .write(0, 0x20)
                .write(0, 0xFF)
                .write(0, 0xFF);
        assertThat(chip.pass(20 * MS).read(0)).isEqualTo(0xFF);
        assertThat(chip.violations).isEmpty();
    }

    @Test
    void the26thPulseIsAViolation() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8, 0L).withVpp();
        for (int i = 0; i < 25; i++) {
            assertThat(pulse(chip, 3, 0)).isEqualTo(0xFF);
        }
        assertThat(chip.violations).isEmpty();
        pulse(chip, 3, 0);
        assertThat(chip.violations).singleElement().asString().contains("more than 25");
    }

    @Test
    void the1001stErasePulseIsAViolation() {
        FlashBench chip = FlashBench.of("28f512", Wiring.X8, 0L).zeroed().withVpp();
        for (int i = 0; i < 1000; i++) {
            assertThat(erasePulse(chip).read(0)).isZero();
        }
        assertThat(chip.violations).isEmpty();
        assertThat(erasePulse(chip).violations).singleElement().asString().contains("more than 1000");
    }

    @Test
    void erasingWithoutZeroingIsAViolation() {
        FlashBench pair = FlashBench.of("28f512", Wiring.X8_PAIR).zeroed().withVpp();
        pair.device.preload(0x1235, new byte[] {1});
        assertThat(erasePulse(pair).violations)
                .containsExactly("flash: odd 28f512 at 0x00001235: erased before every byte was programmed to 00");
    }

    @Test
    void pulsingBothChipsUntilBothAreBlankOverErasesOne() {
        int even = pulsesUntilBlank(
                FlashBench.of("28f512", Wiring.X8_PAIR).zeroed().withVpp(), 0);
        FlashBench pair = FlashBench.of("28f512", Wiring.X8_PAIR).zeroed().withVpp();
        int odd = pulsesUntilBlank(pair, 1);
        assertThat(even).isBetween(85, 125).isNotEqualTo(odd);
        pulsesUntilBlank(pair, 0);
        assertThat(pair.violations).singleElement().asString().contains("over-erases");
        assertThat(pair.flash.sectorsErased()).isEqualTo(1);
    }
}
