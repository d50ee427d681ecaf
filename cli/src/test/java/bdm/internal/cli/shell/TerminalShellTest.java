package bdm.internal.cli.shell;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.commands.control.ServedBoard;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.Outside;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalShellTest {
    private static final String HALTED = "bdm \\[halted 0x\\w+]> ";
    private static final String RUNNING = "bdm \\[running]> ";
    private static final String COLOUR = "\u001B\\[[0-9;]*[349][0-8]m";
    private static final String CTRL_C = "\u0003";
    private static final String UP = "\u001BOA";

    @TempDir
    private Path folder;

    @Test
    void completesAndKeepsItsHistory() throws Exception {
        Files.copy(Outside.project("examples/hello.elf"), folder.resolve("my program.elf"));
        try (Pty pty = new Pty(folder, Map.of(), "--pod", "sim", "shell")) {
            pty.expect(HALTED).type("symb\tmy\t\r").expect("symbols from my program.elf");
            pty.expect(HALTED).type("pri\t_sta\t- _start + 5\r").expect("0x00000005 5");
            pty.expect(HALTED).type("set vb\t0x400;pri\t1+VB\t\r").expect("0x00000401 1025");
            pty.expect(HALTED).type("assert --mes\tnope !1\r").expect("error: nope: assertion failed");
            pty.expect(HALTED).type("repeat 2\r").expect("\\.\\.\\. ").type("print 6 * 7\r");
            pty.expect("\\.\\.\\. ").type("end\r").expect("2A 42\\s+0x0000002A 42");
            pty.expect(HALTED).type("print 11 * 11\r").expect(" 121");
            pty.expect(HALTED).type("\u0004").expect("status 0\\s+modes restored");
            assertThat(pty.raw()).containsPattern(COLOUR).doesNotContainIgnoringCase("warning");
        }
        try (Pty pty = new Pty(folder, Map.of("NO_COLOR", "1"), "--pod", "sim", "shell")) {
            pty.expect(HALTED).type(UP + "\r").expect(" 121");
            pty.expect(HALTED).type("s\t").expect("sleep").type(CTRL_C);
            pty.expect("\n" + HALTED).type("exit 3\r").expect("status 3");
            assertThat(pty.raw()).doesNotContainPattern(COLOUR);
        }
        assertThat(folder.resolve("bdm/history")).content().contains("print 11 * 11\n");
    }

    @Test
    void outlivesALostPodAndConnectsAgain() throws Exception {
        SimulatorOptions unplugged = SimulatorOptions.NONE.withFault(SimFault.parse("unplug@1000"));
        try (ServedBoard board = new ServedBoard("flat", unplugged);
                Pty pty = new Pty(folder, Map.of(), "--pod", board.pod(), "shell")) {
            pty.expect(HALTED).type("let kept = 5; mw.l 0x1000 7; md 0 8K\r").expect("lost the pin server");
            pty.expect("the next command connects again").expect("bdm \\[not connected]> ");
            pty.type("print kept * [0x1000]\r").expect("0x00000023 35");
            pty.expect(HALTED).type("\u0004").expect("status 0\\s+modes restored");
            assertThat(pty.raw()).containsOnlyOnce("error:");
        }
    }

    @Test
    void followsTheTargetAndCtrlCHaltsIt() throws Exception {
        try (Pty pty = new Pty(folder, Map.of(), "--pod", "sim", "shell")) {
            pty.expect(HALTED).type("mw.b sim.sypcr 0; mw.w 0x1000 0x60FE; go 0x1000\r");
            pty.expect(RUNNING).type(CTRL_C).expect("bdm \\[halted 0x00001000]> ");

            pty.type("go; print 0x77; wait\r").expect(" 119").type(CTRL_C).expect("interrupted");
            pty.expect("bdm \\[halted 0x00001000]> ");

            // subq.l #1,d0; bne; bgnd: it stops only if time passes at the prompt.
            pty.type("set d0 100000; mw.w 0x1000 0x5380 0x66FC 0x4AFA; go\r").expect("BGND in the program");
            pty.expect("bdm \\[halted 0x00001006]> ");

            pty.type("serve --port 0\r").expect("listening on").type(CTRL_C).expect(HALTED);

            pty.type("load '" + Outside.project("examples/hello.elf") + "'; go\r")
                    .expect("Hello from CPU32");
            pty.expect("exit with status 0").expect(HALTED).terminate();
            pty.expect("status 143\\s+modes restored");
            assertThat(pty.raw()).doesNotContain("Exception", "gave up");
        }
    }
}
