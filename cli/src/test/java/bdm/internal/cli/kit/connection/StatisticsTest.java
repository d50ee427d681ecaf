package bdm.internal.cli.kit.connection;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.Bdm;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class StatisticsTest {
    /** Erases a sector of Trionic 7's flash by hand, then writes three times with its read select asserted. */
    private static final String JOB = """
            mw.w 0xAAAA 0xAA; mw.w 0x5554 0x55; mw.w 0xAAAA 0x80; mw.w 0xAAAA 0xAA; mw.w 0x5554 0x55; mw.w 0 0x30
            sleep 2s; mw.w sim.csorbt 0x7B70; mw.w 0x100 0; mw.w 0x200 0; mw.w 0x30A 0""";

    @Test
    void aServerCountsWhatItsClientDidAndNamesTheViolations() throws IOException {
        Process server =
                new ProcessBuilder(Bdm.command("--pod", "sim", "--board", "trionic7", "--stats", "serve")).start();
        try (BufferedReader log = server.errorReader(StandardCharsets.UTF_8)) {
            String pod = log.readLine().replace("listening on ", "pins:");
            Bdm.Result client = new Bdm()
                    .run("--pod", pod, "--board", "trionic7", "--stats", "exec", JOB)
                    .exits(0);
            server.toHandle().destroy();
            List<String> lines = log.lines().toList();
            assertThat(lines)
                    .contains("frames: " + (long) client.stat("frames"), "sectors-erased: 1", "violations: 3")
                    .anyMatch(line -> line.matches("round-trips: [1-9]\\d*"))
                    .last()
                    .asString()
                    .startsWith("violation: the write to 0x00000100 also asserted the read select")
                    .endsWith("(and 2 more like it)");
        } finally {
            server.destroyForcibly();
        }
    }
}
