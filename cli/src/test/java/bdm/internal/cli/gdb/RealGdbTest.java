package bdm.internal.cli.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.Bdm;
import bdm.internal.cli.commands.control.Programs;
import bdm.internal.cli.commands.control.ServedBoard;
import bdm.internal.testkit.Outside;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealGdbTest {
    private static final String TOUR = """
            load
            compare-sections
            break add
            continue
            bt
            finish
            next
            stepi
            delete
            print add(40, 2)
            info registers system
            """;

    private static Path inRam;
    private static Path inFlash;

    @TempDir
    Path state;

    @BeforeAll
    static void build(@TempDir Path folder) {
        inRam = Programs.inRam(folder);
        inFlash = Programs.inFlash(folder);
    }

    private static String remote(int port) {
        return "target remote 127.0.0.1:" + port + "\n";
    }

    private static void assertTour(String output) {
        assertThat(output)
                .doesNotContain("MIS-MATCHED", "rror", "SIGTRAP")
                .containsSubsequence(
                        "Section .text, range ",
                        ": matched.",
                        "Breakpoint 1, add (a=4, b=4)",
                        " in twice (x=4)",
                        " in main ()",
                        "Value returned is $1 = 8",
                        "counter = doubled;",
                        "$2 = 42",
                        "vbr ",
                        "usp ",
                        "dfc ",
                        "halfway\n",
                        "exited with code 030");
    }

    @Test
    void debugsInRam() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            String output = Gdb.run(inRam, remote(server.port) + TOUR + """
                    watch counter
                    continue
                    delete
                    rwatch spin
                    continue
                    delete
                    monitor print [0].l
                    continue
                    """);
            assertTour(output);
            assertThat(output)
                    .containsSubsequence(
                            "Hardware watchpoint 2: counter",
                            "Old value = 8",
                            "New value = 16",
                            "Hardware read watchpoint 3: spin",
                            "Value = 0",
                            "0x00400000");
        }
    }

    @Test
    void goesBackwards() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            String output = Gdb.run(inRam, remote(server.port) + """
                    load
                    break program.c:25
                    continue
                    delete
                    reverse-next
                    reverse-next
                    print total
                    watch counter
                    reverse-continue
                    delete
                    break add
                    reverse-continue
                    delete
                    reverse-finish
                    set $before = $pc
                    stepi
                    reverse-stepi
                    print $pc == $before
                    reverse-continue
                    continue
                    """);
            assertThat(output)
                    .doesNotContain("rror", "SIGTRAP")
                    .containsOnlyOnce("halfway\n")
                    .containsSubsequence(
                            "halfway\n",
                            "host_write(1, ",
                            "total += twice(total);",
                            "$1 = 8",
                            "Hardware watchpoint 2: counter",
                            "twice (x=",
                            "counter = doubled;",
                            "Breakpoint 3, add (",
                            "int doubled = add(x, x);",
                            "$2 = 1",
                            "No more reverse-execution history.",
                            "exited with code 030");
        }
    }

    @Test
    void aCallToNowhereHasItsSignalAndItsCaller() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            String crash = "load\ncontinue\nset var how = %d\ncontinue\nbt\nreverse-stepi\n";
            String output = Gdb.run(
                    Programs.wild(state, "-O0"),
                    "source " + Outside.project("packaging/gdb/bdm.gdb") + "\n" + remote(server.port) + "break main\n"
                            + crash.formatted(0) + crash.formatted(1) + crash.formatted(2));
            assertThat(output)
                    .containsSubsequence("SIGSEGV", "#1 ", "wild.c:7\n#2 ", "wild.c:18\n", "hook();")
                    .containsSubsequence("SIGBUS", "#1 ", "wild.c:9\n#2 ", "wild.c:18\n", "0x900000)();")
                    .containsSubsequence("SIGBUS", "#1 ", "wild.c:11\n#2 ", "wild.c:18\n", "0x3001)();");
        }
    }

    @Test
    void loadsToFlashAndDebugsThere() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim", "--board", "trionic7")) {
            String output = Gdb.run(inFlash, remote(server.port) + TOUR + "continue");
            assertTour(output);
            assertThat(output).contains("automatically using hardware breakpoints");

            assertThat(Gdb.run(inFlash, remote(server.port) + "flash-erase\nx/x main\nset var *(int *) main = 0"))
                    .contains("0xffffffff", "Writing to flash memory forbidden");
        }
    }

    @Test
    void debugsThroughPinsWithNoneOfTheSimulatorsExtras() throws IOException, InterruptedException {
        try (ServedBoard board = new ServedBoard("flat");
                Server server = new Server(state, "--pod", board.pod(), "--board", "flat")) {
            String output = Gdb.run(inRam, remote(server.port) + TOUR + """
                    set can-use-hw-watchpoints 0
                    watch counter
                    continue
                    delete
                    continue
                    """);
            assertTour(output);
            assertThat(output).contains("New value = 16");
        }
    }

    @Test
    void ctrlCHaltsAndDetachLetsItRunOn() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            try (Gdb gdb = new Gdb(inRam, remote(server.port) + """
                    load
                    tbreak main
                    continue
                    set var spin = 1
                    continue
                    load
                    tbreak main
                    continue
                    set var spin = 1
                    set var counter = 0
                    detach
                    """)) {
                gdb.output.await("halfway");
                gdb.pressCtrlC();
                assertThat(gdb.finish()).containsSubsequence("received signal SIGINT", "detached");
            }
            // With no client, what the program prints goes to the server's own output.
            server.log.await("halfway");
            assertThat(Gdb.run(inRam, remote(server.port) + "print counter > 0\nset var spin = 0\ncontinue"))
                    .containsSubsequence("$1 = 1", "exited with code 030");
        }
    }

    @Test
    void extendedRemoteRunsTheProgramAgain() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            assertThat(Gdb.run(inRam, "target extended-remote 127.0.0.1:" + server.port + "\n" + """
                            load
                            run
                            break twice
                            run
                            kill
                            delete
                            run
                            """))
                    .containsSubsequence(
                            "halfway", "code 030", "Breakpoint 1, twice (x=4)", "killed", "halfway", "code 030");
        }
    }

    @Test
    void goesOnAfterAMonitorCommandThatConnectsAfresh() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            String commands = "monitor run " + Outside.project("examples/hello.elf") + "\n" + TOUR + "continue";
            String output = Gdb.run(inRam, remote(server.port) + commands);
            assertThat(output).contains("Hello from CPU32");
            assertTour(output);
        }
    }

    @Test
    void servesTheMachineInterfaceThatEditorsUse() throws IOException, InterruptedException {
        try (Server server = new Server(state, "--pod", "sim")) {
            Process gdb = new ProcessBuilder(Outside.tool("gdb-multiarch").toString(), "-nx", "-q", "--interpreter=mi2")
                    .redirectErrorStream(true)
                    .start();
            Transcript output = new Transcript();
            output.follow(gdb);
            try (PrintStream commands = new PrintStream(gdb.getOutputStream(), true, StandardCharsets.UTF_8)) {
                commands.println("-gdb-set mi-async on\n-gdb-set remotetimeout 200\n-file-exec-and-symbols " + inRam);
                commands.println("-target-select remote 127.0.0.1:" + server.port);
                commands.println("-interpreter-exec console load\n-break-insert -t main\n-exec-continue");
                output.await("breakpoint-hit.*func=\"main\"");
                commands.println("-gdb-set var spin = 1\n-exec-continue");
                output.await("halfway");
                commands.println("-exec-interrupt");
                output.await("signal-name=\"SIGINT\"");
                assertThat(output.text()).doesNotContain("^error");
            } finally {
                gdb.destroyForcibly();
            }
        }
    }

    @Test
    void worksOverStandardStreams() throws IOException, InterruptedException {
        Path launcher = state.resolve("server");
        Files.writeString(
                launcher,
                Bdm.command("--pod", "sim", "gdb", "--stdio").stream()
                        .collect(Collectors.joining("' '", "exec '", "'")));
        assertThat(Gdb.run(inRam, "target remote | sh " + launcher + "\nload\nmonitor status\nmonitor shell\ncontinue"))
                .containsSubsequence("halted at", "halfway", "exited with code 030");
    }

    @Test
    void aClientKilledAtABreakpointOrOnTheWayToOneLeavesTheImage() throws IOException, InterruptedException {
        String start = "set breakpoint always-inserted on\nload\nbreak never\nbreak add\ncontinue\n";
        try (Server server = new Server(state, "--pod", "sim")) {
            for (String end :
                    List.of("python print('halfway', flush=True); input()", "set var spin = 1\ndelete 2\ncontinue")) {
                try (Gdb gdb = new Gdb(inRam, remote(server.port) + start + end)) {
                    gdb.output.await("(?s)Breakpoint 2, add.*halfway");
                }
                assertThat(Gdb.run(inRam, remote(server.port) + "compare-sections\nmonitor break list"))
                        .contains(": matched.", "no breakpoints")
                        .doesNotContain("MIS-MATCHED");
            }
        }
    }

    @Test
    void sigtermTakesTheBreakpointsOutOfARunningTarget() throws IOException, InterruptedException {
        try (ServedBoard board = new ServedBoard("flat")) {
            Process server = new ProcessBuilder(Bdm.command("--pod", board.pod(), "gdb", "--port", 0))
                    .redirectErrorStream(true)
                    .start();
            Transcript log = new Transcript();
            Thread copier = log.follow(server);
            try (Gdb gdb = new Gdb(inRam, remote(log.awaitPort()) + """
                    load
                    tbreak main
                    continue
                    set var spin = 1
                    break never
                    continue
                    """)) {
                gdb.output.await("halfway");
                server.toHandle().destroy();
                int status = server.waitFor();
                copier.join();
                assertThat(status).as(log.text()).isEqualTo(143);
            } finally {
                server.destroyForcibly();
            }
            assertThat(log.text()).doesNotContain("error");
            assertThat(new Bdm().run("--pod", board.pod(), "--attach", "status").out())
                    .startsWith("running");
            new Bdm().run("--pod", board.pod(), "--attach", "verify", inRam).exits(0);
        }
    }
}
