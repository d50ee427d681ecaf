package bdm.api;

import static bdm.internal.connect.PlainConnection.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.error.TimedOutException;
import bdm.internal.board.Boards;
import bdm.internal.connect.Connection;
import bdm.internal.image.ImageFile;
import bdm.internal.protocol.Register;
import bdm.internal.session.Session;
import bdm.internal.sim.PinServer;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.Outside;
import bdm.internal.testkit.Tools;
import bdm.internal.transport.trace.Trace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoardJobsTest {
    /** Vectors, and at 0x400: stop the watchdog, then count in D0 for ever. At 0x40A, a loop that stands for no handler. */
    private static final String VECTORS = "0000800000000400" + "0000040A".repeat(3);

    private static final String CODE = "423900FFFA21" + "528060FC" + "60FE";

    @TempDir
    Path folder;

    private static void putCounter(Target target) {
        target.write(0, HexFormat.of().parseHex(VECTORS));
        target.write(0x400, HexFormat.of().parseHex(CODE));
        target.reset();
        target.setRegister("d0", 0);
    }

    @Test
    void identifiesFlashesDumpsAndBoots() throws IOException {
        Path image = Outside.project("examples/firmware/firmware.s19");
        byte[] code = ImageFile.read(image).placedImage().segments().get(0).data();
        try (Target target = Target.open("sim", "trionic5.5")) {
            assertThat(target.identify()).singleElement().satisfies(bank -> {
                assertThat(bank.size()).isEqualTo(256 << 10);
                assertThat(bank.parts()).hasSize(2).allMatch("am28f010"::equalsIgnoreCase);
            });
            target.flash(image);
            target.dump("flash", folder.resolve("all.bin"));
            assertThat(Files.readAllBytes(folder.resolve("all.bin")))
                    .hasSize(256 << 10)
                    .startsWith(code);
            target.dump(0x10, 4, folder.resolve("part.s19"));
            assertThat(ImageFile.read(folder.resolve("part.s19")).placedImage().start())
                    .isEqualTo(0x10);
            target.sendSerial("x".repeat(200));
            target.runFor(Duration.ofMillis(60));
            assertThat(target.serialOutput()).startsWith("reset: ");
        }
    }

    @Test
    void aLoadedProgramStepsStopsAndStartsAgain() {
        Tools.run("sh", Outside.project("examples/firmware/build"), folder);
        try (Target target = Target.open("sim", "trionic5.5")) {
            target.load(folder.resolve("firmware.elf"));
            long handler = target.address("timer_interrupt");
            target.addBreakpoint(target.address("main"));
            target.addBreakpoint(handler);
            assertThat(target.runToBreakpoint()).isEqualTo(handler);
            target.step();
            assertThat((long) target.register("pc")).isBetween(handler + 2, handler + 10);
            target.reset();
            assertThat(target.runToBreakpoint()).isEqualTo(target.address("main"));
        }
    }

    @Test
    void codeThatWasNotLoadedRunsTimesOutAndCrashes() {
        try (Target target = Target.open("sim", "flat")) {
            putCounter(target);
            target.step();
            assertThat(target.register("pc")).isEqualTo(0x406);
            target.addBreakpoint(0x408);
            target.runToBreakpoint();
            assertThat(target.runToBreakpoint()).isEqualTo(0x408);
            assertThat(target.register("d0")).isEqualTo(2);
            target.removeBreakpoint(0x408);
            target.addBreakpoint(0x500);
            target.setTimeout(Duration.ofMillis(1));
            assertThatThrownBy(target::runToBreakpoint).isInstanceOf(TimedOutException.class);
            target.writeWord(0x406, 0x4AFC);
            assertThatThrownBy(target::runToBreakpoint)
                    .isInstanceOf(TargetException.class)
                    .hasMessageContainingAll("illegal instruction with no handler", "0x00000406");
        }
    }

    @Test
    void attachingLeavesRunningFirmwareRunning() throws InterruptedException {
        Simulator simulator = new Simulator(Boards.load("flat"), SimulatorOptions.NONE);
        PinServer server =
                PinServer.bind(simulator, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), note -> {});
        Thread thread = new Thread(server::serve);
        thread.start();
        String pod = "pins:" + server.endpoint();
        try {
            try (Connection connection = Connection.toPod(pod, Trace.OFF);
                    Session session = Session.open(connection.port(), Boards.load("flat"), null, sessionOptions())) {
                session.memory().write(0x400, HexFormat.of().parseHex(CODE));
                session.registers().set(Register.D0, 0);
                session.registers().set(Register.PC, 0x400);
                session.go();
            }
            int counted;
            try (Target target = Target.attach(pod, "flat")) {
                target.step();
                counted = target.register("d0");
            }
            try (Target target = Target.attach(pod, "flat")) {
                assertThat(target.register("d0")).isGreaterThan(counted);
            }
        } finally {
            server.close();
            thread.join();
        }
    }

    @Test
    void badInputIsNamed() {
        try (Target target = Target.open("sim", "flat")) {
            Path file = folder.resolve("x.bin");
            for (Runnable mistake : new Runnable[] {
                target::identify,
                target::runToBreakpoint,
                () -> target.flash(Outside.project("examples/firmware/firmware.s19")),
                () -> target.addBreakpoint(1),
                () -> target.addBreakpoint(-2),
                () -> target.removeBreakpoint(2),
                () -> target.dump("nothing", file),
                () -> target.dump(0, 0, file),
                () -> target.dump(0xFFFF_FFFFL, 2, file)
            }) {
                assertThatThrownBy(mistake::run).isInstanceOf(InputException.class);
            }
            assertThat(file).doesNotExist();
        }
    }
}
