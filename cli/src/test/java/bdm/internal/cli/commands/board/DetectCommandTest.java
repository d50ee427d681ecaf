package bdm.internal.cli.commands.board;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.cli.Bdm;
import bdm.internal.cli.commands.control.ServedBoard;
import bdm.internal.testkit.EcuImages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectCommandTest {
    private static final byte[] P59 = EcuImages.gm(1 << 20, 12579405, 9386530);

    @TempDir
    Path folder;

    @Test
    void printsTheNameOrElseTheCandidates() {
        assertThat(Bdm.sim("--board", "trionic7", "detect").exits(0).out()).isEqualTo("trionic7\n");
        Bdm.Result blank = Bdm.sim("--board", "trionic5.5", "detect").exits(1);
        assertThat(blank.out()).isEmpty();
        assertThat(blank.err()).contains("may be trionic5.2 or trionic5.5");
        assertThat(Bdm.sim("--board", "trionic5.5", "--json", "detect").exits(1).out())
                .startsWith("{\"candidates\":[\"trionic5.2\",");
    }

    @Test
    void lookingForModulesIsNoUseOfAStandIn() {
        assertThat(Bdm.sim("--board", "trionic7", "detect").exits(0).err()).doesNotContain("stand-in");
        assertThat(Bdm.sim("--board", "trionic7", "doctor").exits(0).err()).doesNotContain("stand-in");
        assertThat(Bdm.sim("--board", "trionic7", "exec", "detect; md.w 0xFFF400 1")
                        .exits(0)
                        .err())
                .contains("stand-in");
    }

    @Test
    void probeIsNotSuggestedForAChipThatItRefuses() {
        assertThat(Bdm.sim("--board", "sbc68340", "detect").exits(1).err())
                .contains("cannot be probed", "--board")
                .doesNotContain("bdm probe");
    }

    @Test
    void aPodIsToldWhichBoardFits() {
        try (ServedBoard served = new ServedBoard("trionic7")) {
            Bdm.Result auto = new Bdm().run("--pod", served.pod(), "--board", "auto", "identify");
            assertThat(auto.exits(0).out()).contains("am29f400bt");
            assertThat(auto.err()).contains("board: trionic7");
            String advice = "the board is a trionic7, not a trionic5.5; use --board trionic7";
            assertThat(new Bdm()
                            .run("--pod", served.pod(), "--board", "trionic5.5", "identify")
                            .exits(5)
                            .err())
                    .contains("unknown flash", advice)
                    .doesNotContain("[[part]]");
            assertThat(new Bdm()
                            .run("--pod", served.pod(), "--board", "trionic5.5", "doctor")
                            .exits(4)
                            .err())
                    .contains(advice);
            assertThat(new Bdm()
                            .run("--pod", served.pod(), "--board", "gm-p01", "identify")
                            .exits(4)
                            .err())
                    .contains("the set-up of gm-p01 failed", "use --board trionic7");
        }
    }

    @Test
    void workOnFilesAloneLeavesTheTargetAlone() {
        try (ServedBoard served = new ServedBoard("trionic7")) {
            Bdm auto = new Bdm().env("BDM_POD", served.pod()).env("BDM_BOARD", "auto");
            Bdm.Result info = auto.run("--stats", "info", file("p59.bin", P59)).exits(0);
            assertThat(info.out()).contains("gm-p59");
            assertThat(info.stat("frames")).isZero();
            assertThat(auto.run("--stats", "parts").exits(0).stat("frames")).isZero();
        }
    }

    @Test
    void theSimulatorBecomesTheBoardThatItsImageIsFor() {
        Path p59 = file("p59.bin", P59);
        for (String option : List.of("--sim-image", "--sim-flash")) {
            Bdm.Result result = Bdm.sim("--board", "auto", option, p59, "print", "calibration")
                    .exits(0);
            assertThat(result.err()).contains("board: gm-p59");
            assertThat(result.out()).contains("8000");
        }
        Path t7 = file("t7.bin", EcuImages.trionic7("A", "1"));
        assertThat(Bdm.sim("--board", "auto", "--sim-image", p59, "--sim-image", t7 + "@flash", "regs")
                        .exits(2)
                        .err())
                .contains("for gm-p59 and trionic7");
        assertThat(Bdm.sim("--board", "auto", "--sim-image", file("own.bin", new byte[] {1, 2}), "regs")
                        .exits(2)
                        .err())
                .contains("has to be told");
        // A Trionic 5's stack pointer, in a program that would fit either size of flash.
        Path either = file("own.hex", ":08000000FFFFF7FC00000008FF\n:00000001FF\n".getBytes(StandardCharsets.US_ASCII));
        assertThat(Bdm.sim("--board", "auto", "--sim-image", either, "regs")
                        .exits(2)
                        .err())
                .contains("has to be told");
    }

    @Test
    void saysThatASecondWatchdogWillStartTheFirmware() {
        assertThat(Bdm.sim("--board", "gm-p59", "--sim-image", file("p59.bin", P59), "detect")
                        .exits(0)
                        .err())
                .contains("starts its firmware");
    }

    private Path file(String name, byte[] contents) {
        try {
            return Files.write(folder.resolve(name), contents);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void refusesWhatCannotWork() {
        assertThat(Bdm.sim("--attach", "detect").exits(2).err()).contains("leave out --attach");
        assertThat(Bdm.sim("--board", "auto", "identify").exits(2).err()).contains("needs a pod");
        assertThat(Bdm.sim("identify").exits(2).err()).contains("--board auto");
    }
}
