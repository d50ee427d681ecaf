package bdm.internal.cli.commands.sim;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.Bdm;
import bdm.internal.cli.Samples;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One process serves a board whose RAM has 13 wait states on an 8-bit port, and the commands reach it by its pins. */
@Timeout(300)
class ServeTest {
    private static final String SLOW_BOARD = """
            name = "slow"
            chip = "68332"
            [setup]
            steps = [
              { at = "sim.sypcr", byte = 0x04 },
              { at = "sim.simcr", word = 0x40CF },
              { at = "sim.cspar0", word = 0x3FFB },
              { at = "sim.csbar0", word = 0x1003 },
              { at = "sim.csor0", word = 0x7B70 },
            ]
            [[memory]]
            name = "ram"
            kind = "ram"
            address = 0x100000
            size = "64K"
            wiring = "x8"
            read = "CS0"
            write = "CS0"
            """;

    @TempDir
    Path folder;

    private Path board;
    private Process server;
    private BufferedReader log;
    private String pod;

    @BeforeEach
    void serve() throws IOException {
        board = Files.writeString(folder.resolve("slow.toml"), "format = 1\n" + SLOW_BOARD);
        server = new ProcessBuilder(Bdm.command("--pod", "sim", "--board", board, "--stats", "serve", "--port", "0"))
                .start();
        log = server.errorReader(StandardCharsets.UTF_8);
        String ready = log.readLine();
        assertThat(ready).matches("listening on 127\\.0\\.0\\.1:\\d+");
        pod = ready.replace("listening on ", "pins:");
    }

    @AfterEach
    void stop() {
        server.toHandle().destroy();
        assertThat(log.lines()).contains("violations: 0");
    }

    private Bdm.Result bdm(Object... arguments) {
        List<Object> all = new ArrayList<>(List.of("--pod", pod, "--board", board));
        all.addAll(List.of(arguments));
        return new Bdm().run(all.toArray());
    }

    @Test
    void loadsAndDumpsMemoryThatAnswersNotReady() throws IOException {
        byte[] data = Samples.random(5001, 1);
        Path trace = folder.resolve("trace.log");
        bdm("load", Samples.write(folder.resolve("in.bin"), data) + "@0x100101").exits(0);
        assertThat(bdm("--trace", trace, "dump", "0x100101", data.length, "-o", "-")
                        .exits(0)
                        .stdout()
                        .toByteArray())
                .isEqualTo(data);
        assertThat(Files.readString(trace)).containsIgnoringCase("not ready");
        assertThat(bdm("dump", "0x10FFF0", "32", "-o", "-").exits(4).err()).contains("0x00110000");
    }

    @Test
    void attachingLeavesTheTargetAsItWasFound() {
        // addq.l #1,d0; bra.s back
        bdm("exec", "mw.w 0x100000 0x5280 0x60FC; set pc 0x100000; set d0 0; set sfc 2; set dfc 3")
                .exits(0);
        bdm("--attach", "exec", "md 0x100000; mw.b 0x100010 1; sleep 10ms").exits(0);
        bdm("--attach", "exec", "assert d0 == 0 && sfc == 2 && dfc == 3; go").exits(0);
        String before = bdm("--attach", "print", "d0").exits(0).out();
        bdm("--attach", "exec", "md 0x100000; sleep 10ms").exits(0);
        assertThat(bdm("--attach", "print", "d0").exits(0).out()).isNotEqualTo(before);

        bdm("--attach", "halt").exits(0);
        assertThat(bdm("--attach", "print", "d0").exits(0).out())
                .isEqualTo(bdm("--attach", "print", "d0").exits(0).out());
        bdm("--attach", "assert", "sfc == 2 && dfc == 3").exits(0);
    }

    @Test
    void theBoardRunsOnBetweenClients() throws IOException, InterruptedException {
        // subq.l #1,d0; bne.s back; bgnd
        bdm("exec", "mw.w 0x100000 0x5380 0x66FC 0x4AFA; set d0 10000; go 0x100000")
                .exits(0);

        // A sample lasts 8 clocks, so by themselves these would never bring it to its end.
        int samples = 0;
        do {
            Thread.sleep(50);
            assertThat(++samples).isLessThan(2000);
        } while (!isFrozen());
    }

    private boolean isFrozen() throws IOException {
        try (Socket client =
                new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(pod.replaceAll(".*:", "")))) {
            client.getOutputStream().write(new byte[] {'R', 'Q'});
            return (client.getInputStream().read() & 2) != 0;
        }
    }

    @Test
    void attachingToATargetWithoutBdmSaysSo() {
        assertThat(bdm("--attach", "regs").exits(4).err()).contains("BDM was not enabled");
    }
}
