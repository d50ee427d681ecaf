package bdm.internal.cli.web;

import static bdm.internal.cli.web.RunningPage.at;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Boards;
import bdm.internal.cli.Bdm;
import bdm.internal.sim.Simulator;
import bdm.internal.testkit.EcuImages;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.PodModel;
import com.google.gson.JsonObject;
import java.io.ByteArrayOutputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server's own rules, which hold whatever a page sends. */
class PageJobsTest {
    static final byte[] OLD = EcuImages.trionic7("EU09F01C.55P", "5382825");
    static final byte[] NEW = EcuImages.trionic7("EU0AF01C.55P", "5383294");

    /** Two swapped longs keep the checksums, and make 64K be written again. */
    static final byte[] REWRITTEN = swapped(NEW, 0x8000, 0x8020);

    private static String unplug;

    @TempDir
    Path folder;

    private Path chip;

    @BeforeEach
    void fitChip() throws Exception {
        chip = Files.write(folder.resolve("chip"), OLD);
    }

    private static byte[] swapped(byte[] image, int one, int other) {
        byte[] copy = image.clone();
        System.arraycopy(image, one, copy, other, 4);
        System.arraycopy(image, other, copy, one, 4);
        return copy;
    }

    /** Connects, declines the backup, and returns the id of an image's plan. */
    static String preview(RunningPage page, byte[] image) throws Exception {
        page.connect();
        page.run("decline");
        return at(page.run("plan?name=new.bin", image), "plan.id");
    }

    /** Counts the frames up to a preview, and returns a fault that strikes in the first sector of its write. */
    static synchronized String unplugInMidWrite(Path folder) throws Exception {
        if (unplug == null) {
            Path scratch = Files.createDirectory(folder.resolve("count"));
            Files.write(scratch.resolve("chip"), OLD);
            RunningPage page = new RunningPage(scratch);
            try (page) {
                preview(page, REWRITTEN);
            }
            unplug = "unplug@"
                    + ((long) new Bdm.Result(0, new ByteArrayOutputStream(), page.err()).stat("frames") + 20_000);
        }
        return unplug;
    }

    @Test
    void writesOnlyThePlanThatWasShownWithItsDoubtsAccepted() throws Exception {
        byte[] doubtful = EcuImages.damaged(NEW, EcuImages.COVERED);
        RunningPage page = new RunningPage(folder);
        try (page) {
            assertThat(page.post("backup").body()).isEqualTo("no board is connected");
            page.connect();
            assertThat(page.post("plan?name=a", NEW).body()).contains("back the board up first");
            page.run("decline");
            String first = at(page.run("plan?name=a", NEW), "plan.id");
            JsonObject refused = page.run("plan?name=b", EcuImages.gm(512 << 10, 12202088, 9386530));
            assertThat(at(refused, "plan.stage")).isEqualTo("REFUSED");
            assertThat(page.post("write?accept=true&plan=" + at(refused, "plan.id"))
                            .statusCode())
                    .isEqualTo(400);
            String last = at(page.run("plan?name=c", doubtful), "plan.id");
            assertThat(page.post("write?accept=true&plan=" + first).body()).contains("out of date");
            assertThat(page.post("write?plan=" + last).body()).contains("doubts have not been accepted");
            assertThat(at(page.run("rehearse?plan=" + last), "plan.rehearsed.checksum"))
                    .isEqualTo("bad");
            assertThat(chip).hasBinaryContent(OLD);
            assertThat(at(page.settled(), "kept")).isEqualTo("[]");

            CompletableFuture<Void> held = page.holdNextWrite();
            assertThat(page.post("write?accept=true&plan=" + last).statusCode()).isEqualTo(202);
            for (String other : new String[] {"backup", "disconnect", "command?line=reset", "discard?plan=" + last}) {
                assertThat(page.post(other).statusCode()).as(other).isEqualTo(409);
            }
            held.complete(null);
            assertThat(at(page.settled(), "contents.firmware.checksum")).isEqualTo("bad");
            assertThat(chip).hasBinaryContent(doubtful);
        }
        assertThat(page.err()).contains("violations: 0");
    }

    @Test
    void aJobThatWasStoppedCanBeUndone() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            String plan = preview(page, NEW);
            CompletableFuture<Void> held = page.holdNextWrite();
            page.post("write?plan=" + plan);
            Browser.await("the job's backup", () -> page.err().contains("backup: "));
            page.post("stop?job=" + (Integer.parseInt(plan) + 1));
            held.complete(null);
            JsonObject stopped = page.settled();
            assertThat(at(stopped, "job.status")).isEqualTo("STOPPED");
            assertThat(at(stopped, "kept.0.kind")).isEqualTo("UNFINISHED");
            assertThat(at(page.run("write?plan=" + at(page.run("undo"), "plan.id")), "kept"))
                    .doesNotContain("UNFINISHED");
            assertThat(chip).hasBinaryContent(OLD);
        }
    }

    @Test
    void aJobThatLostItsPodCanBeUndone() throws Exception {
        try (RunningPage page = new RunningPage(folder, "--sim-fault", unplugInMidWrite(folder))) {
            page.run("write?plan=" + preview(page, REWRITTEN));
            assertThat(Files.readAllBytes(chip)).isNotEqualTo(OLD);
            page.run("write?plan=" + at(page.run("undo"), "plan.id"));
            assertThat(chip).hasBinaryContent(OLD);
        }
    }

    @Test
    void aNewServerFinishesAnInterruptedJobOnlyOnItsOwnBoard() throws Exception {
        try (RunningPage page = new RunningPage(folder, "--sim-fault", unplugInMidWrite(folder))) {
            assertThat(at(page.run("write?plan=" + preview(page, REWRITTEN)), "link.status"))
                    .isEqualTo("LOST");
        }
        byte[] damaged = Files.readAllBytes(chip);
        Files.write(chip, EcuImages.damaged(EcuImages.damaged(NEW, 0x2_0000), 0x4_0000));
        try (RunningPage page = new RunningPage(folder)) {
            JsonObject state = page.run("finish?id=" + at(page.connect(), "kept.0.id"));
            assertThat(at(state, "job.error")).contains("does not show that the interrupted job was on this board");
        }
        Files.write(chip, damaged);
        try (RunningPage page = new RunningPage(folder)) {
            String plan = at(page.run("finish?id=" + at(page.connect(), "kept.0.id")), "plan.id");
            assertThat(at(page.run("write?plan=" + plan), "kept")).doesNotContain("UNFINISHED");
            assertThat(chip).hasBinaryContent(REWRITTEN);
        }
    }

    @Test
    void runsAndHaltsAndTheHexViewLeavesDevicesAlone() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            page.connect();
            // The firmware is a branch to itself, so the breakpoint is never reached, and the run is never over.
            page.run("command?line=break+0x500");
            assertThat(at(page.run("command?line=go"), "cpu.running")).isEqualTo("true");
            assertThat(at(page.run("command?line=halt"), "cpu.registers.pc")).isEqualTo("1024");
            assertThat(page.get("memory?address=1024&length=2").body()).containsExactly(0x60, 0xFE);
            assertThat(new String(
                            page.get("memory?address=" + 0xFFFC0C + "&length=2").body(), StandardCharsets.UTF_8))
                    .contains("not known to be memory");
        }
    }

    @Test
    void aPlanIsNotCarriedOutOnFlashThatHasChangedSince() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            String plan = preview(page, NEW);
            // Four times move.w #value,address, which programs a word, and bgnd.
            type(
                    page,
                    "mw.w 0xF00000 0x33FC 0xAA 0 0xAAAA 0x33FC 0x55 0 0x5554 0x33FC 0xA0 0 0xAAAA 0x33FC 0 4 0 0x4AFA");
            type(page, "set pc 0xF00000");
            type(page, "continue");
            type(page, "sleep 10ms");
            assertThat(at(page.run("write?plan=" + plan), "job.error")).contains("no longer reads as it did");
        }
    }

    @Test
    void noCommandWritesToTheFlashWhereverItIs() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            page.connect();
            assertThat(type(page, "mw.l 0xF00000 0xAA")).isEmpty();
            for (String line : List.of(
                    "mw.w 0xAAAA 0xAA",
                    "mw.w 0x5554 0x55",
                    "mw.w 0xAAAA 0xA0",
                    "mw.w 0x40000 0",
                    "mw.b 0xFF040000 0",
                    "mw.w --space 7 0xAAAA 0xAA",
                    "mw.l 0xFFFFFC 0 0",
                    "fill.w 0xAAAA 2 0xAA",
                    "copy 0xF00002 0xAAAA 2",
                    "ramtest 0x40000 256")) {
                assertThat(type(page, line)).as(line).contains("reaches the flash");
            }
            assertThat(type(page, "mw.w sim.csbar1 0x2006")).isEmpty();
            assertThat(type(page, "mw.w 0x20AAAA 0xAA")).contains("reaches the flash");
            assertThat(type(page, "fill 0xF00000 16 1")).startsWith("filled");
        }
        assertThat(chip).hasBinaryContent(OLD);
    }

    @Test
    void aCommandThatLosesThePodSaysSo() throws Exception {
        try (RunningPage page = new RunningPage(folder, "flat", "--sim-fault", "unplug@100000")) {
            assertThat(at(page.run("connect?pod=sim&board=flat"), "link.status"))
                    .isEqualTo("READY");
            type(page, "fill 0x1000 256K 1");
            assertThat(at(page.settled(), "link.status")).isEqualTo("LOST");
        }
    }

    @Test
    void aCommandThatThePodCannotDoKeepsTheConnection() throws Exception {
        DeviceModel pod = PodModel.COMBI_2.plugInto(new Simulator(Boards.flat()));
        try (RunningPage page = new RunningPage(folder, "combi", List.of(pod), "flat")) {
            page.run("connect?pod=combi&board=flat");
            type(page, "set pc 0x1234");
            assertThat(type(page, "reset --peripherals")).contains("cannot send RST");
            assertThat(at(page.settled(), "link.status")).isEqualTo("READY");
            assertThat(type(page, "print pc")).as("the board was not reset").startsWith("0x00001234");
        }
    }

    @Test
    void registersCanBeWrittenWhereTheFlashsSelectCoversThem() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            page.connect();
            assertThat(type(page, "mw.w sim.csbarbt 0xF007")).isEmpty();
            assertThat(type(page, "mw.w 0xFFFB80 0")).as("between the modules").contains("reaches the flash");
            assertThat(type(page, "mw.w sim.csbarbt 7")).isEmpty();
        }
    }

    @Test
    void showsACharacterWhoseBytesArePrintedOneByOne() throws Exception {
        try (RunningPage page = new RunningPage(folder, "flat")) {
            page.run("connect?pod=sim&board=flat");
            type(page, "mw.b sim.sypcr 0");
            type(page, "mw.b 0x2000 0xE2 0x82 0xAC");
            for (int i = 0; i < 3; i++) {
                type(page, "mw.l " + (0x3000 + 16 * i) + " 1 " + (0x2000 + i) + " 1");
                // moveq #5,d0; move.l #block,d1; the semihosting call, which writes one byte; and bgnd after the last.
                String call = " 0x7005223C " + (0x3000 + 16 * i) + " 0x4E714AFA 0x4E7BF000 0x4AFA4AFA";
                type(page, "mw.l " + (0x1000 + 16 * i) + call);
            }
            type(page, "set pc 0x1000");
            assertThat(type(page, "continue")).contains("\u20AC");
        }
    }

    /** Returns what a command prints. */
    private static String type(RunningPage page, String line) throws Exception {
        String console = at(page.run("command?line=" + URLEncoder.encode(line, StandardCharsets.UTF_8)), "console");
        return console.substring(console.lastIndexOf("> " + line) + line.length() + 2)
                .strip();
    }
}
