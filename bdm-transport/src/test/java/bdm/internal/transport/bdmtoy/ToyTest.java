package bdm.internal.transport.bdmtoy;

import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.doctor.Doctor;
import bdm.internal.doctor.Finding;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.sim.Simulator;
import bdm.internal.transport.Bench;
import bdm.internal.transport.firmware.Refusal;
import bdm.internal.transport.model.PodModel;
import bdm.internal.transport.model.ToyModel;
import bdm.internal.transport.model.UsbModel;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

final class ToyTest {
    @Test
    void speaksTheKnownBytes() throws Refusal {
        try (Bench bench = new Bench(PodModel.BDMTOY_2_2)) {
            List<String> transcript = bench.device.transcribe();
            DebugPort port = bench.halted();
            port.status();
            Bench.set(port, Register.PC, 0x400);
            ToyLink link = new ToyLink((UsbModel) bench.device, bench.device);
            link.call(ToyCommand.memory(ToyCommand.READ, 0x400, 4, 0));
            link.call(new ToyCommand(ToyCommand.READ_REGISTER, 4).word(0x2580).word(4));
            assertThat(transcript)
                    .startsWith("> 08 00 01 00 01 00 06 00 00 00 00 80 40 42 0F 00", "< 04 00 01 00 00 00 03 00")
                    .containsSequence("> 04 00 01 00 16 00 02 00", "< 05 00 16 00 00 00 04 00 01 00")
                    .containsSequence(
                            "> 08 00 01 00 40 00 06 00 00 04 00 00 04 00 00 00",
                            "< 06 00 40 00 00 00 05 00 78 56 34 12")
                    .containsSequence("> 06 00 01 00 60 00 04 00 80 25 04 00", "< 06 00 60 00 00 00 05 00 00 04 00 00");
        }
    }

    @Test
    void everyAccessIsFollowedByALookAtFreeze() {
        try (Bench bench = new Bench(PodModel.BDMTOY_2_2)) {
            DebugPort port = bench.halted();
            List<String> transcript = bench.device.transcribe();
            assertThat(port.read(0x400, Size.LONG)).isEqualTo(0x12345678);
            assertThat(transcript.get(0)).isEqualTo("> 0A 00 02 00 40 00 06 00 00 04 00 00 04 00 00 00 16 00 02 00");
        }
    }

    @Test
    void skipsTheEmptyPacketAfterAFullOne() {
        try (Bench bench = new Bench(PodModel.BDMTOY_2_2)) {
            DebugPort port = bench.halted();
            for (int count = 1; count <= 33; count++) {
                assertThat(port.readRegisters(Collections.nCopies(count, Register.PC)))
                        .hasSize(count)
                        .containsOnly(Bench.LOOP);
            }
        }
    }

    @Test
    void tellsTheTwoLinesApart() {
        assertThat(new Bench(PodModel.BDMTOY_1_0).open().name()).isEqualTo("bdmtoy 1.0");
        assertThat(new Bench(PodModel.BDMTOY_1_0).open().abilities()).contains(Ability.HALT_WITHOUT_RESET);
        assertThat(new Bench(PodModel.BDMTOY_ORIGINAL).open().abilities()).doesNotContain(Ability.HALT_WITHOUT_RESET);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void originalResetsWithoutLettingTheFirmwareRun(boolean pullUp) {
        try (Bench bench = new Bench(PodModel.BDMTOY_ORIGINAL)) {
            if (!pullUp) {
                ((ToyModel) bench.device).removeBkptPullUp();
            }
            DebugPort port = bench.halted();
            port.go();
            port.halt(Duration.ofMillis(1));
            Bench.set(port, Register.PC, Bench.STOP);
            Bench.set(port, Register.D7, 0x7777);
            long before = bench.simulator.simulation().instructions();
            assertThat(port.resetIntoBdm()).isTrue();
            assertThat(port.readRegisters(List.of(Register.ATEMP, Register.PC))).containsExactly(0, Bench.LOOP);
            assertThat(Bench.get(port, Register.PCC)).isOdd();
            assertThat(bench.simulator.simulation().instructions()).isEqualTo(before);
        }
    }

    @Test
    void originalNamesTheAddressesThatHungIt() {
        DebugPort port = Bench.prepare(PodModel.BDMTOY_ORIGINAL.open(new Simulator(Boards.load("trionic7"))));
        assertThatThrownBy(() -> port.readBlock(0x500000, 64))
                .isInstanceOf(PodException.class)
                .hasMessageContainingAll("0x00500000-0x0050003F", "Replug");
    }

    /** A result that comes just before a frame can get the last frame's status bit, and then a zero word is skipped. */
    @ParameterizedTest
    @EnumSource(names = {"BDMTOY_ORIGINAL", "BDMTOY_2_2"})
    void readsMemoryOfEverySpeed(PodModel model) {
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.halted();
            for (int clocks = 0; clocks < 40; clocks++) {
                bench.simulator.stallNextAccess(clocks);
                assertThat(port.read(4, Size.LONG)).as("%d waits", clocks).isEqualTo(Bench.LOOP);
            }
        }
    }

    @Test
    void resultThatComesAfterThePodGaveUpIsNeverTheNextValue() {
        for (int clocks = 420_000; clocks < 2_500_000; clocks += 190_001) {
            try (Bench bench = new Bench(PodModel.BDMTOY_2_2)) {
                DebugPort port = bench.halted();
                bench.simulator.stallNextAccess(clocks);
                assertThatThrownBy(() -> port.read(Bench.DATA, Size.LONG)).isInstanceOf(TargetException.class);
                port.pause(Duration.ofSeconds(1));
                assertThat(port.read(Bench.KNOWN_LONG, Size.LONG)).isEqualTo(0x12345678);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1000000, 750000", "7500000, 6000000", "5999999, 3000000", "50000000, 12000000", "15000, 93750"})
    void namesTheRateThatSpiMakes(int wanted, int made) {
        Bench bench = new Bench(PodModel.BDMTOY_2_2);
        assertThat(bench.open().setClock(wanted)).isEqualTo(made);
        assertThat(((ToyModel) bench.device).spiHertz()).isEqualTo(made);
    }

    @ParameterizedTest
    @CsvSource({"6000000, 333333", "333333, 333333", "250000, 250000", "100000, 100000"})
    void originalNamesThePaceOfItsSingleAccesses(int wanted, int made) {
        Bench bench = new Bench(PodModel.BDMTOY_ORIGINAL);
        DebugPort port = bench.halted();
        assertThat(port.setClock(wanted)).isEqualTo(made);
        Duration start = port.elapsed();
        port.readBlock(Bench.DATA, 680);
        double bits = 170 * 5 * 17;
        assertThat(bits * 1e9 / port.elapsed().minus(start).toNanos()).isBetween(0.85 * made, 1.0 * made);
    }

    private static Finding clockFinding(Bench bench, Board board) {
        List<Finding> findings = Doctor.examine(bench.open(), board, null, sessionOptions(), finding -> {})
                .findings();
        assertThat(findings).last().extracting(Finding::step).isEqualTo(Finding.Step.CLOCK);
        return findings.get(findings.size() - 1);
    }

    @ParameterizedTest
    @CsvSource({
        "12000000, 'up to 6 MHz, the most'",
        "4000000, up to 3 MHz; 6 MHz fails",
        "1000000, up to 750 kHz; 1.5 MHz fails"
    })
    void doctorRatesTheClockThatDumpsUse(int cableHertz, String verdict) {
        try (Bench bench = new Bench(PodModel.BDMTOY_2_2, Boards.load("trionic7"))) {
            ((ToyModel) bench.device).limitCable(cableHertz);
            assertThat(clockFinding(bench, Boards.load("trionic7")).detail()).contains(verdict);
        }
    }

    @Test
    void doctorNamesNoRateThatItHasNotTried() {
        assertThat(clockFinding(new Bench(PodModel.BDMTOY_2_2), Boards.bare()).verdict())
                .isEqualTo(Finding.Verdict.SKIPPED);
        assertThat(clockFinding(new Bench(PodModel.BDMTOY_ORIGINAL), Boards.flat())
                        .detail())
                .contains("up to 333.333 kHz");
    }

    @Test
    void originalWritesAddressZeroWhateverSfcHolds() {
        DebugPort port = new Bench(PodModel.BDMTOY_ORIGINAL).halted();
        Bench.set(port, Register.SFC, 0);
        port.write(0, Size.LONG, 0x1234);
        assertThat(Bench.get(port, Register.SFC)).isZero();
        Bench.set(port, Register.SFC, 5);
        assertThat(port.read(0, Size.LONG)).isEqualTo(0x1234);
    }

    @Test
    void originalDoesNotUseTheWrapWithoutProof() {
        // Clearing SIMCR's MM bit takes the SIM away from where the driver looks for it.
        DebugPort port = new Bench(PodModel.BDMTOY_ORIGINAL).halted();
        port.write(0xFFFA00, Size.WORD, 0x608F);
        assertThatThrownBy(() -> port.read(0, Size.LONG))
                .isInstanceOf(PodException.class)
                .hasMessageContaining("address 0");
    }
}
