package bdm.internal.sim.flash;

import static bdm.internal.sim.flash.FlashBench.MS;
import static bdm.internal.sim.flash.FlashBench.US;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.CellBytes;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class JedecChipTest {
    private static boolean toggles(FlashBench chip, int offset) {
        return (chip.flippingBits(offset) & 0x40) != 0;
    }

    @Test
    void programmingShowsStatusUntilItIsDone() {
        FlashBench chip = FlashBench.of("am29f400bt", Wiring.X16);
        chip.command(0xA0).write(0x100, 0x1234).pass(9 * US);
        assertThat(chip.read(0x100) & 0xA0).as("DQ7 inverted, DQ5 clear").isEqualTo(0x80);
        assertThat(toggles(chip, 0x4000)).isTrue();
        assertThat(chip.write(0, 0xF0).pass(6 * US).read(0x100)).isEqualTo(0x1234);
        assertThat(Arrays.copyOfRange(CellBytes.of(chip.device.cells()), 0xFF, 0x103))
                .containsExactly(0xFF, 0x12, 0x34, 0xFF);
    }

    @Test
    void aOneOverAZeroEndsInDq5OnAmdAndFalseSuccessOnSst() {
        FlashBench amd = FlashBench.of("am29f040", Wiring.X8).zeroed();
        assertThat(amd.command(0xA0).write(1, 0x81).pass(299 * US).read(1) & 0xA0)
                .isZero();
        assertThat(amd.pass(US).read(1) & 0xA0).isEqualTo(0x20);
        assertThat(toggles(amd.pass(1000 * MS), 1)).isTrue();
        assertThat(amd.write(0, 0xF0).read(1)).isZero();
        FlashBench sst = FlashBench.of("sst39sf040", Wiring.X8).zeroed();
        assertThat(sst.command(0xA0).write(1, 0x81).pass(20 * US).read(1)).isZero();
        assertThat(toggles(sst, 1)).isFalse();
    }

    @Test
    void sectorsCanBeAddedFor50Microseconds() {
        FlashBench chip = FlashBench.of("am29f400bt", Wiring.X16).zeroed();
        chip.eraseSector(0x78000).pass(49 * US);
        assertThat(chip.read(0x78000) & 0x88).isZero();
        chip.write(0x7C000, 0x30).pass(50 * US);
        assertThat(chip.read(0x78000) & 0x88).isEqualTo(0x08);
        assertThat(toggles(chip.write(0, 0x30).pass(1600 * MS), 0)).isTrue();
        assertThat(toggles(chip.pass(1000 * MS), 0)).isFalse();
        byte[] expected = new byte[0x80000];
        Arrays.fill(expected, 0x78000, 0x7A000, (byte) 0xFF);
        Arrays.fill(expected, 0x7C000, 0x80000, (byte) 0xFF);
        assertThat(CellBytes.of(chip.device.cells())).isEqualTo(expected);
        assertThat(chip.flash.sectorsErased()).isEqualTo(2);
    }

    @Test
    void anotherCommandInTheWindowCancelsTheErase() {
        FlashBench chip = FlashBench.of("am29f040", Wiring.X8).zeroed();
        assertThat(chip.eraseSector(0).write(0, 0xF0).pass(2000 * MS).read(0)).isZero();
    }

    @Test
    void eitherChipOfAPairMayFinishFirst() {
        FlashBench pair = FlashBench.of("am29f010", Wiring.X8_PAIR);
        Set<Integer> stillBusy = new HashSet<>();
        for (int offset = 0; offset < 64; offset += 2) {
            pair.command(0xA0).write(offset, 0);
            while (pair.pass(US).read(offset) != 0) {
                stillBusy.add(pair.read(offset) & 0x8080);
            }
            pair.pass(20 * US);
        }
        assertThat(stillBusy).contains(0x8080, 0x8000, 0x0080);
    }

    @Test
    void aProtectedSectorLooksBusyBrieflyAndKeepsItsData() {
        FlashBench chip = FlashBench.of("am29f400bb", Wiring.X16, 0x4100L).zeroed();
        assertThat(chip.command(0x90).read(0x4004)).isEqualTo(1);
        assertThat(chip.read(0x6004)).isZero();
        assertThat(toggles(chip.write(0, 0xF0).eraseSector(0x4000).pass(100 * US), 0))
                .isTrue();
        assertThat(chip.pass(100 * US).read(0x4000)).isZero();
        chip.command(0x80).command(0x10).pass(15_000 * MS);
        assertThat(chip.read(0x5FFE)).isZero();
        assertThat(chip.read(0x6000)).isEqualTo(0xFFFF);
    }

    @Test
    void unlockAddressesDependOnPartAndMode() {
        FlashBench old = FlashBench.of("am29f010", Wiring.X8);
        assertThat(old.write(0x555, 0xAA).write(0x2AA, 0x55).write(0x555, 0x90).read(0))
                .isEqualTo(0xFF);
        assertThat(old.command(0x90).write(0, 0xF0).read(1))
                .as("needs the long reset")
                .isEqualTo(0x20);
        assertThat(old.command(0xF0).read(1)).isEqualTo(0xFF);
        FlashBench byteMode = FlashBench.of("am29f400bt", Wiring.X8);
        assertThat(byteMode.command(0x90).read(0)).isEqualTo(0xFF);
        assertThat(byteMode.write(0xAAA, 0xAA)
                        .write(0x555, 0x55)
                        .write(0xAAA, 0x90)
                        .read(2))
                .isEqualTo(0x23);
    }

    @Test
    void onlyAPartWithAResetPinStopsAtAReset() {
        FlashBench withPin = FlashBench.of("am29f400bt", Wiring.X16).zeroed();
        withPin.eraseSector(0).pass(MS).flash.reset();
        assertThat(toggles(withPin.pass(2000 * MS), 0)).isFalse();
        assertThat(Arrays.copyOf(CellBytes.of(withPin.device.cells()), 0x10000)).contains(0x12, 0x34);
        FlashBench without = FlashBench.of("am29f040", Wiring.X8).zeroed();
        without.eraseSector(0).pass(MS).flash.reset();
        assertThat(toggles(without, 0)).isTrue();
        assertThat(without.pass(2000 * MS).read(0)).isEqualTo(0xFF);
    }

    @Test
    void theBusIsToldWhenItMayMapTheArray() {
        FlashBench chip = FlashBench.of("am29f400bt", Wiring.X16);
        for (int offset = 0; offset < 200; offset += 2) {
            chip.command(0xA0).write(offset, 0).pass(20 * US).read(offset);
        }
        assertThat(chip.readModes).containsExactly(false);
        for (int offset = 0; offset < 200; offset += 2) {
            chip.read(offset);
        }
        assertThat(chip.readModes).containsExactly(false, true);
    }
}
