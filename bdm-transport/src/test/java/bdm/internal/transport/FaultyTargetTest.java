package bdm.internal.transport;

import static bdm.internal.transport.Bench.DATA;
import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import bdm.error.BdmException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Boards;
import bdm.internal.image.Image;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.transport.model.PodModel;
import java.util.HexFormat;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** No driver gives a wrong result silently, or hangs, when the fault is on the target's side of the pod. */
@ParameterizedClass
@EnumSource(PodModel.class)
final class FaultyTargetTest {
    private final PodModel model;

    FaultyTargetTest(PodModel model) {
        this.model = model;
    }

    @Test
    void stuckDsoIsNeverData() {
        for (SimFault fault : new SimFault[] {SimFault.Condition.STUCK_LOW, SimFault.Condition.STUCK_HIGH}) {
            DebugPort port = new Bench(model, fault).open();
            assertThat(port.resetIntoBdm()).isTrue();
            assertThatThrownBy(() -> port.readBlock(DATA, 64), "%s", fault).isInstanceOf(BdmException.class);
            assertThatThrownBy(() -> port.read(DATA, Size.WORD), "%s", fault).isInstanceOf(BdmException.class);
            assertThatThrownBy(() -> Bench.get(port, Register.D0), "%s", fault).isInstanceOf(BdmException.class);
        }
    }

    @Test
    void resetInMidReadIsNeverData() {

        for (int frame = 50; frame < 200; frame += 37) {
            Bench bench = new Bench(model, new SimFault.AtFrame(SimFault.FrameFault.RESET, frame));
            DebugPort port = bench.halted();
            Throwable failure = catchThrowable(() -> port.readBlock(DATA, 1024));
            // Some firmware realigns in a loop with no limit, which a CPU that has left BDM may never satisfy.
            if (bench.device.isHung()) {

                assertThat(model).isIn(PodModel.COMBI_MBED_CLONE, PodModel.JUST4TRIONIC);
                assertThat(failure)
                        .as("frame %d", frame)
                        .isInstanceOf(PodException.class)
                        .hasMessageContaining("Replug it");
            } else {
                assertThat(failure).as("frame %d", frame).isInstanceOf(TargetException.class);
            }
        }
    }

    @Test
    void checkedReadSurvivesOrReportsAGlitch() {
        for (SimFault.FrameFault kind :
                new SimFault.FrameFault[] {SimFault.FrameFault.FLIP, SimFault.FrameFault.SLIP}) {
            for (int frame = 70; frame < 200; frame += 29) {
                DebugPort port = new Bench(model, new SimFault.AtFrame(kind, frame)).open();
                Throwable failure = catchThrowable(() -> {
                    Session session = Session.open(port, Boards.flat(), null, sessionOptions());
                    assertThat(session.memory().readChecked(DATA, 512, Progress.NONE))
                            .isEqualTo(Bench.pattern(512));
                });
                if (failure != null) {
                    assertThat(failure).as("%s at %d", kind, frame).isInstanceOf(BdmException.class);
                }
            }
        }
    }

    @Test
    void slowMemoryIsWaitedFor() {
        try (Bench bench = new Bench(model)) {
            // The USB BDM gives up after 8 frames.
            int clocks = model == PodModel.USB_BDM ? 1500 : 3000;
            DebugPort port = bench.halted();
            bench.simulator.stallNextAccess(clocks);
            assertThat(port.readBlock(DATA, 300)).isEqualTo(Bench.pattern(300));
            bench.simulator.stallNextAccess(clocks);
            port.write(DATA, Size.LONG, 0x0C00_0401);
            assertThat(port.read(DATA, Size.LONG)).isEqualTo(0x0C00_0401);
        }
    }

    @Test
    void berrRescuesABoardWhoseFirstFetchHangs() {
        Image vectors = Image.of(0, HexFormat.of().parseHex("0000801000500010"));
        DebugPort port = model.open(new Simulator(Boards.load("trionic7"), SimulatorOptions.NONE.withImage(vectors)));
        // Just4Trionic has a BERR line, but its firmware does not use it during a reset.
        assertThat(port.resetIntoBdm()).isEqualTo(model == PodModel.FT2232H || model == PodModel.ICD);
    }

    @Test
    void noPowerIsNoEntry() {
        Bench bench = new Bench(model);
        bench.device.header().cutPower();
        DebugPort port = bench.open();
        assertThat(port.resetIntoBdm()).isFalse();
        assertThat(port.status().frozen()).isFalse();
        if (port.abilities().contains(Ability.SENSE_POWER)) {
            assertThat(port.status().powered()).isFalse();
        }
    }

    @Test
    void attachNeverResets() {
        try (Bench bench = new Bench(model)) {
            try (DebugPort first = bench.halted()) {
                Bench.set(first, Register.D7, 0x7777);
                if (model != PodModel.COMBI_1) {
                    first.go();
                }
            }
            DebugPort port = bench.open();
            SessionOptions attach = new SessionOptions(true, OptionalInt.empty(), new Cancellation(), warning -> {});
            if (model == PodModel.BDMTOY_ORIGINAL) {
                assertThatThrownBy(() -> Session.open(port, Boards.flat(), null, attach))
                        .isInstanceOf(PodException.class)
                        .hasMessageContaining("may reset");
            } else {
                try (Session session = Session.open(port, Boards.flat(), null, attach)) {
                    assertThat(session.registers().get(Register.D7)).isEqualTo(0x7777);
                }
            }
            assertThat(port.status().frozen()).isEqualTo(model == PodModel.COMBI_1);
        }
    }
}
