package bdm.internal.transport;

import static bdm.internal.transport.Bench.DATA;
import static bdm.internal.transport.Bench.KNOWN_LONG;
import static bdm.internal.transport.Bench.TO_BGND;
import static bdm.internal.transport.Bench.get;
import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import bdm.error.BdmException;
import bdm.error.BusErrorException;
import bdm.error.CancelledException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.session.WaitResult;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.PodModel;
import bdm.internal.transport.model.VppBoard;
import bdm.internal.transport.trace.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The part of the contract that real pod firmware has been seen to break. */
@ParameterizedClass
@EnumSource(PodModel.class)
final class HardCasesContractTest {
    private static final Duration SOON = Duration.ofMillis(20);

    /** On a Trionic 7 after a reset, the boot chip select ends here and nothing answers above. */
    private static final long UNANSWERED = 0x100000;

    private static final long WELL_INTO_AN_ERASE = 200_000_000;

    private final PodModel model;

    HardCasesContractTest(PodModel model) {
        this.model = model;
    }

    @Test
    void hungCycleIsNamedAndIsNeverData() {
        List<Consumer<DebugPort>> accesses = List.of(
                port -> port.read(UNANSWERED, Size.BYTE),
                port -> port.read(UNANSWERED, Size.LONG),
                port -> port.write(UNANSWERED, Size.WORD, 1),
                port -> port.readBlock(UNANSWERED, 64),
                port -> port.writeBlock(UNANSWERED, Bench.pattern(64)));
        for (Consumer<DebugPort> access : accesses) {
            DebugPort port = Bench.prepare(model.open(new Simulator(Boards.load("trionic7"))));
            Throwable failure = catchThrowable(() -> access.accept(port));
            if (model == PodModel.BDMTOY_ORIGINAL) {
                assertThat(failure)
                        .isInstanceOf(PodException.class)
                        .hasMessageContaining("nothing answers a bus cycle");
                continue;
            }
            assertThat(failure).isInstanceOf(TargetException.class).hasMessageContaining("0x00100000");
            if (port.abilities().contains(Ability.END_BUS_CYCLE)) {
                assertThat(failure).isInstanceOf(BusErrorException.class);
            } else {
                assertThatThrownBy(() -> get(port, Register.D0)).isInstanceOf(BdmException.class);
                assertThatThrownBy(() -> port.readBlock(0, 64)).isInstanceOf(BdmException.class);
                for (Size size : Size.values()) {
                    assertThatThrownBy(() -> port.read(0, size)).isInstanceOf(BdmException.class);
                }
                Bench.prepare(port);
            }
            assertThat(get(port, Register.SFC)).isEqualTo(5);
        }
    }

    @Test
    void memoryMayHoldWhatAHungCycleReadsAs() {
        assumeTrue(model != PodModel.COMBI_MBED_CLONE, "it loses every value that ends in 00");
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.halted();
            port.write(DATA, Size.LONG, 0x8000_8000);
            Bench.set(port, Register.D0, 0x8000_8000);
            assertThat(port.read(DATA, Size.LONG)).isEqualTo(0x8000_8000);
            assertThat(port.readBlock(DATA, 4)).containsExactly(0x80, 0, 0x80, 0);
            assertThat(get(port, Register.D0)).isEqualTo(0x8000_8000);
        }
    }

    @Test
    void noQueryStopsARunningTarget() {
        assumeTrue(model != PodModel.COMBI_1, "it cannot start the target");
        try (Bench bench = new Bench(model)) {
            DebugPort port = bench.halted();
            port.go();
            List<Runnable> queries = List.of(
                    () -> assertThat(port.status().frozen()).isFalse(),
                    () -> assertThat(port.awaitFreeze(Duration.ofMillis(2))).isFalse(),
                    () -> assertThatThrownBy(() -> get(port, Register.PC)).isInstanceOf(TargetException.class),
                    () -> assertThatThrownBy(() -> port.read(DATA, Size.LONG)).isInstanceOf(TargetException.class),
                    () -> assertThatThrownBy(() -> port.writeBlock(DATA, new byte[16]))
                            .isInstanceOf(TargetException.class));
            for (Runnable query : queries) {
                query.run();
                port.pause(Duration.ofMillis(1));
                assertThat(bench.simulator.targetPins().freeze()).isFalse();
            }
        }
    }

    /** A first reply with its status bit set makes a firmware refuse the read of ATEMP that the CPU has taken. */
    @Test
    void retryAfterARefusalInventsNothing() {
        assumeTrue(model != PodModel.COMBI_1, "it cannot start the target");
        assumeTrue(model != PodModel.COMBI_MBED_CLONE, "it loses the ATEMP of a halt, which ends in 00");
        Bench bench = new Bench(model, SimFault.Condition.HARSH_FIRST_REPLY);
        DebugPort port = bench.open();
        Session session = Session.open(port, Boards.flat(), null, sessionOptions());
        session.memory().write(Bench.SYPCR, Size.BYTE, 0);
        for (int i = 0; i < 12; i++) {
            session.registers().set(Register.PC, TO_BGND);
            session.go();
            assertThat(session.await(SOON)).isInstanceOfSatisfying(WaitResult.Entered.class, result -> {
                assertThat(result.entry().cause()).isEqualTo(BdmEntry.Cause.BGND);
                assertThat(result.entry().pcc()).isEqualTo(TO_BGND + 4);
            });
            session.registers().set(Register.PC, Bench.LOOP);
            if (port.abilities().contains(Ability.STEP)) {
                assertThat(session.stepByBreakpoint(SOON).orElseThrow().cause()).isEqualTo(BdmEntry.Cause.BKPT);
            }
            if (port.abilities().contains(Ability.HALT_WITHOUT_RESET)) {
                session.go();
                assertThat(session.halt().cause()).isEqualTo(BdmEntry.Cause.BKPT);
            }
            assertThat(session.memory().read(KNOWN_LONG, Size.LONG)).isEqualTo(0x12345678);
        }
    }

    @Test
    void resetThatDoesNotHappenIsNoticed() {
        for (boolean running : new boolean[] {false, model != PodModel.COMBI_1}) {
            Bench bench = new Bench(model);
            try (DebugPort first = bench.halted()) {
                if (running) {
                    first.go();
                }
            }
            bench.device.header().cutResetWire();
            DebugPort port = bench.open();
            assertThatThrownBy(() -> Session.open(port, Boards.flat(), null, sessionOptions()))
                    .isInstanceOfAny(TargetException.class, PodException.class)
                    .hasMessageMatching("(?is).*(reset|whose low byte).*");
        }
    }

    @Test
    void signalInMidEraseLeavesVppOff(@TempDir Path folder) throws IOException {
        assumeTrue(model != PodModel.COMBI_MBED_CLONE, "it cannot read a backup");
        Board board = Boards.load(VppBoard.write(folder).toString());
        DeviceModel device = model.plugInto(VppBoard.simulate(board));
        try (DebugPort port = device.open(model.spec(), Trace.OFF)) {
            SessionOptions options = sessionOptions();
            Session session = Session.open(port, board, null, options);
            FlashListener signal = new FlashListener() {
                @Override
                public void update(String phase, long done, long total) {}

                @Override
                public void erasing(Sector sector) {
                    assertThat(VppBoard.isVppOn(session)).isTrue();
                    long begun = device.nanos();
                    device.header()
                            .when(() -> device.nanos() - begun > WELL_INTO_AN_ERASE, options.cancellation()::terminate);
                }
            };
            Image image = Image.of(VppBoard.SMALL_SECTOR, Bench.pattern(64));
            assertThatThrownBy(() -> {
                        try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), signal)) {
                            flasher.execute(flasher.plan(image));
                        }
                    })
                    .isInstanceOf(CancelledException.class);
            assertThat(VppBoard.isVppOn(session)).isFalse();
        }
    }
}
