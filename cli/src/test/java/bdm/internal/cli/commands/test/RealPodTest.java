package bdm.internal.cli.commands.test;

import static bdm.internal.cli.commands.test.Programs.HELLO;
import static bdm.internal.cli.commands.test.Programs.WATCHDOG_OFF;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.api.Target;
import bdm.internal.board.Boards;
import bdm.internal.cli.Bdm;
import bdm.internal.sim.PinServer;
import bdm.internal.sim.Simulator;
import bdm.internal.simulation.Simulation;
import bdm.internal.testkit.Outside;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Through the pin socket the host has none of the simulator's extras, just as with a board. */
class RealPodTest {
    private final Simulator simulator = new Simulator(Boards.flat());
    private final PinServer server =
            PinServer.bind(simulator, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), note -> {});
    private final Thread serving = new Thread(server::serve);
    private Programs programs;

    @BeforeEach
    void serve(@TempDir Path folder) {
        programs = new Programs(folder);
        serving.start();
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.close();
        serving.join();
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    @Test
    void programsGetTheSameVerdicts() {
        Path crash = programs.assembly("crash", 0x1000, "_start: illegal");
        Path hang = programs.assembly("hang", 0x1000, "_start:" + WATCHDOG_OFF + "1: bra 1b");
        Path deadEnd = programs.assembly(
                "end", 0, ".long 0x2000,_start\n.rept 10\n.long hang\n.endr\nhang: bra.s hang\n_start: .word 0xA000");

        Bdm.Result real = run("--timeout", "200ms", crash, hang, deadEnd, HELLO).exits(1);

        assertThat(real.out())
                .contains("illegal instruction with no handler", "timed out", "line A instruction with no handler")
                .isEqualTo(Bdm.sim("run", "--timeout", "200ms", crash, hang, deadEnd, HELLO)
                        .out());
        assertThat(real.err()).contains("=> 0x00001000  illegal").doesNotContain("last branches");
    }

    @Test
    void aSymbolIsReachedAndABgndIsNotLeftThere() {
        Path program = programs.assembly("a", 0x1000, "_start: nop\ndone: moveq #1,%d0\n illegal");

        run(program, "--until", "done").exits(0);

        assertThat(simulator.simulation().peekWord(0x1002)).isEqualTo(0x7001);
    }

    @Test
    void aWatchdogResetIsNeverAPass() {
        Path program = programs.assembly("a", 0x1000, "_start: bra _start");

        Bdm.Result result = run(program, "--timeout", "100ms");

        assertThat(result.status()).isIn(4, 124);
        assertThat(result.err()).contains("watchdog", "BDM");
    }

    @Test
    void patternsNeedASerialPortAndWorkWithOne() throws IOException {
        Path port = programs.folder().resolve("tty");
        Path firmware = programs.c("a", "int main(void) { sci_start(); sci_print(\"ready\\n\"); for (;;); }");
        assertThat(run(firmware, "--expect", "ready", "--timeout", "50ms")
                        .exits(124)
                        .err())
                .contains("a pod cannot hear the SCI");

        Process cable = new ProcessBuilder(
                        Outside.tool("socat").toString(), "-d", "-d", "-d", "-u", "STDIN", "PTY,rawer,link=" + port)
                .start();
        try (BufferedReader log = cable.errorReader(StandardCharsets.UTF_8)) {
            assertThat(log.lines().anyMatch(line -> line.contains("starting data transfer")))
                    .isTrue();
            simulator.simulation().connectSerial(into(cable.getOutputStream(), log));

            assertThat(run(firmware, "--expect", "ready", "--serial", port + "@9600")
                            .exits(0)
                            .out())
                    .isEqualTo("ready\n");
            try (Target target = Target.open("pins:" + server.endpoint(), "flat")) {
                target.connectSerial(port.toString(), 9600);
                target.load(firmware);
                target.call("sci_start");
                target.write(0x4000, new byte[] {'h', 'i', 0});
                target.call("sci_print", 0x4000);
                assertThat(target.serialOutput()).isEqualTo("hi");
            }
        } finally {
            cable.destroy();
        }
    }

    private Bdm.Result run(Object... arguments) {
        List<Object> all = new ArrayList<>(List.of("--pod", "pins:" + server.endpoint(), "--board", "flat", "run"));
        all.addAll(List.of(arguments));
        return new Bdm().run(all.toArray());
    }

    /** Holds the board until socat says that it has passed each character on, as a wire takes no time. */
    private static Simulation.SerialLine into(OutputStream out, BufferedReader log) {
        return new Simulation.SerialLine() {
            @Override
            public void transmitted(int character) {
                try {
                    out.write(character);
                    out.flush();
                    assertThat(log.lines().anyMatch(line -> line.contains("transferred 1 bytes")))
                            .isTrue();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }

            @Override
            public int poll() {
                return -1;
            }
        };
    }
}
