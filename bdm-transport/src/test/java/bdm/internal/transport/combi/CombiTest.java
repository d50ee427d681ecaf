package bdm.internal.transport.combi;

import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Boards;
import bdm.internal.doctor.Doctor;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.TargetPins;
import bdm.internal.transport.Bench;
import bdm.internal.transport.model.PodModel;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

final class CombiTest {
    @Test
    void speaksTheKnownBytes() {
        try (Bench bench = new Bench(PodModel.COMBI_STM32_CLONE)) {
            List<String> transcript = bench.device.transcribe();
            DebugPort port = bench.halted();
            port.read(0x400, Size.LONG);
            port.write(0x100000, Size.WORD, 0x1234);
            port.go();
            assertThatThrownBy(() -> port.read(0x400, Size.LONG)).isInstanceOf(TargetException.class);
            port.halt(Duration.ZERO);
            String readLong = "> 45 00 06 04 01 00 00 04 00 00";
            assertThat(transcript)
                    .containsSequence("> 80 00 01 00 00", "< 80 00 00 00", "> 20 00 00 00", "< 20 00 02 03 01 00")
                    .containsSequence(readLong, "< 45 00 04 78 56 34 12 00")
                    .containsSequence("> 46 00 06 00 10 00 00 12 34 00", "< 46 00 00 00")
                    .containsSequence("> 47 00 01 08 00", "< 47 00 00 FF")
                    .containsSequence("> 40 00 00 00", "< 40 00 00 00");
        }
    }

    @ParameterizedTest
    @CsvSource({"COMBI_1, 1, 2048", "COMBI_2, 1, 3", "USB_BDM_MK2, 1, 2048", "COMBI_STM32_CLONE, 2048, 2048"})
    void usesTheBlockCommandsThatWork(PodModel model, int readExchanges, int writeExchanges) {
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.halted();
            long start = port.traffic().roundTrips();
            port.writeBlock(0x10000, Bench.pattern(8192));
            long written = port.traffic().roundTrips();
            assertThat(port.readBlock(0x10000, 8192)).isEqualTo(Bench.pattern(8192));
            assertThat(written - start).isEqualTo(writeExchanges);
            assertThat(port.traffic().roundTrips() - written).isEqualTo(readExchanges);
        }
    }

    @Test
    void stm32CloneOffersNoStepSinceItsBkptComesLate() {
        assertThat(new Bench(PodModel.COMBI_STM32_CLONE).halted().abilities()).doesNotContain(Ability.STEP);
    }

    private static int pausesInAWait(Bench bench) {
        DebugPort port = bench.halted();
        AtomicInteger pauses = new AtomicInteger();
        bench.simulator.targetPins().listen(new TargetPins.Listener() {
            @Override
            public void freezeChanged(boolean high) {
                pauses.addAndGet(high ? 1 : 0);
            }
        });
        port.go();
        assertThat(port.awaitFreeze(Duration.ofMillis(500))).isFalse();
        port.pause(Duration.ofMillis(1));
        assertThat(bench.simulator.targetPins().freeze()).isFalse();
        return pauses.get();
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBI_MBED_CLONE", "COMBI_STM32_CLONE"})
    void waitOnACloneNeverPausesTheTarget(PodModel model) {
        try (Bench bench = new Bench(model)) {
            assertThat(pausesInAWait(bench)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBI_2", "USB_BDM_MK2"})
    void firmwareWithNoSourceIsAskedOnlyByHaltsAndSeldom(PodModel model) {
        try (Bench bench = new Bench(model)) {
            List<String> transcript = bench.device.transcribe();
            assertThat(pausesInAWait(bench)).isBetween(3, 4);
            assertThat(transcript).noneMatch(line -> line.endsWith("00 00 FF"));
        }
    }

    private static Duration timeOfARunToBgnd(DebugPort port) {
        Duration start = port.elapsed();
        Bench.set(port, Register.PC, Bench.TO_BGND);
        port.go();
        assertThat(port.awaitFreeze(Duration.ofSeconds(1))).isTrue();
        assertThat(port.readRegisters(List.of(Register.ATEMP, Register.PCC))).containsExactly(1, Bench.TO_BGND + 4);
        return port.elapsed().minus(start);
    }

    @Test
    void firmware2WaitsByItselfForAProgramThatHasEndedInBgndBefore() {
        try (Bench bench = new Bench(PodModel.COMBI_2)) {
            DebugPort port = bench.halted();
            assertThat(timeOfARunToBgnd(port)).isGreaterThan(Duration.ofMillis(200));
            assertThat(timeOfARunToBgnd(port)).isLessThan(Duration.ofMillis(20));

            // BRA to itself: this time it outlasts the pod's wait, and must run on.
            port.write(Bench.TO_BGND, Size.WORD, 0x60FE);
            Bench.set(port, Register.PC, Bench.TO_BGND);
            port.go();
            bench.device.sleep(Duration.ofMillis(1));
            assertThat(bench.simulator.targetPins().freeze()).isFalse();
            assertThat(port.status().frozen()).isFalse();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBI_1", "COMBI_2", "USB_BDM_MK2"})
    void connectingAsksNothingOfTheTargetBeforeItsReset(PodModel model) {
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.open();
            List<String> transcript = bench.device.transcribe();
            Session.open(port, Boards.flat(), null, sessionOptions());
            assertThat(transcript).startsWith("> 44 00 00 00");
        }
    }

    /** With BDM disabled, each fall of DSCLK is a breakpoint exception. */
    @ParameterizedTest
    @EnumSource(names = {"COMBI_1", "COMBI_2", "USB_BDM_MK2"})
    void targetThatWasResetToRunIsNotAsked(PodModel model) {
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.halted();
            port.resetAndRun();
            List<String> transcript = bench.device.transcribe();
            assertThat(port.awaitFreeze(Duration.ofMillis(5))).isFalse();
            assertThat(transcript).isEmpty();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"COMBI_2", "USB_BDM_MK2"})
    void doctorLeavesAnAttachedTargetRunning(PodModel model) {
        try (Bench bench = new Bench(model)) {
            try (DebugPort first = bench.halted()) {
                first.go();
            }
            SessionOptions attach = new SessionOptions(true, OptionalInt.empty(), new Cancellation(), warning -> {});
            assertThat(Doctor.examine(bench.open(), Boards.flat(), null, attach, finding -> {})
                            .failure())
                    .isEmpty();
            bench.device.sleep(Duration.ofMillis(1));
            assertThat(bench.simulator.targetPins().freeze()).isFalse();
        }
    }

    @Test
    void valueThatTheMbedCloneDropsIsNeverGuessed() {
        try (Bench bench = new Bench(PodModel.COMBI_MBED_CLONE)) {
            DebugPort port = bench.halted();
            assertThat(port.abilities()).contains(Ability.STEP);
            Bench.set(port, Register.D0, 0x400);
            port.write(0x500, Size.LONG, 0x12005600);
            assertThatThrownBy(() -> Bench.get(port, Register.D0))
                    .isInstanceOf(PodException.class)
                    .hasMessageContaining("--pod just4trionic");
            assertThatThrownBy(() -> port.read(0x500, Size.LONG)).isInstanceOf(PodException.class);
            assertThat(port.readBlock(0x500, 4)).containsExactly(0x12, 0, 0x56, 0);
        }
    }
}
