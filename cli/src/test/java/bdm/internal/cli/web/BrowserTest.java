package bdm.internal.cli.web;

import static bdm.internal.cli.web.RunningPage.at;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.image.ByteLanes;
import bdm.internal.testkit.EcuImages;
import bdm.internal.testkit.Tools;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page as a user meets it. */
class BrowserTest {
    private static final byte[] OLD = PageJobsTest.OLD;
    private static final byte[] NEW = PageJobsTest.NEW;

    @TempDir
    static Path downloads;

    private static Browser browser;

    @TempDir
    Path folder;

    private Path chip;

    @BeforeAll
    static void start() throws Exception {
        browser = new Browser(downloads);
    }

    @AfterAll
    static void quit() throws Exception {
        if (browser != null) {
            browser.quit();
        }
    }

    @BeforeEach
    void fitChip() throws Exception {
        chip = Files.write(folder.resolve("chip"), OLD);
    }

    @AfterEach
    void nothingFailedInThePage() throws Exception {
        browser.open(URI.create("about:blank"));
        assertThat(browser.errors()).isEmpty();
    }

    @Test
    void backsUpFlashesThroughAReloadAndRestores() throws Exception {
        try (RunningPage page = new RunningPage(folder)) {
            browser.open(page.address);
            browser.awaitText("main", "Simulator");
            browser.picture("connect");
            browser.type("#connect", Browser.ENTER);
            browser.awaitText("#to-board", "EU09F01C.55P");
            browser.awaitIdle();
            assertThat(browser.text("#checks")).contains("NOP is answered");
            assertThat(browser.text("header")).contains("Simulated");
            browser.picture("checks");
            browser.press(Browser.TAB);
            browser.press(Browser.ENTER);
            browser.awaitText("#contents", "5382825");
            assertThat(browser.text("#contents")).contains("Correct", "am29f400bt");
            browser.picture("board");

            browser.click("#to-flash");
            browser.awaitText("main", "Back up first");
            assertThat(browser.has("#plan-file")).isFalse();
            browser.picture("gate");
            browser.click("#back-up");
            browser.click("#download");
            browser.picture("backup");
            Path saved = downloads.resolve(at(page.settled(), "backup.made.name"));
            Browser.await("the download", () -> Files.exists(saved) && Files.size(saved) > 0);
            assertThat(saved).hasBinaryContent(OLD);

            browser.click("#to-flash");
            browser.awaitText("main", "Drop a firmware file");
            browser.picture("drop");
            browser.type("#plan-file", Files.write(folder.resolve("stage1.bin"), NEW));
            browser.awaitText("#comparison", "EU0AF01C.55P");
            Browser.await("the differences", () -> browser.has("#differences mark"));
            browser.awaitIdle();
            browser.picture("preview");
            browser.click("#rehearse");
            browser.awaitText("main", "The rehearsal passed");
            browser.awaitIdle();
            browser.picture("rehearsed");
            assertThat(chip).hasBinaryContent(OLD);

            CompletableFuture<Void> held = page.holdNextWrite();
            browser.click("#write");
            Browser.await("the job's backup", () -> page.err().contains("backup: "));
            browser.reload();
            browser.awaitText("#job", "Writing the flash");
            browser.picture("writing");
            browser.inAnotherTab(() -> {
                browser.open(page.address);
                browser.awaitText("main", "Writing to the simulated board");
                browser.click("#to-recover");
                browser.awaitText("#backups", "Full backup");
                assertThat(browser.has("#restore-0[aria-disabled=true]")).isTrue();
                return null;
            });
            held.complete(null);
            browser.awaitText("main", "and verified");
            browser.awaitIdle();
            assertThat(browser.has("#sectors [role=listitem].verified")).isTrue();
            browser.picture("done");
            assertThat(chip).hasBinaryContent(NEW);

            browser.click("#to-recover");
            browser.awaitText("#backups", "Sectors saved");
            browser.picture("recover");
            browser.click("#restore-1");
            browser.click("#write");
            browser.awaitText("#to-board", "EU09F01C.55P");
            assertThat(chip).hasBinaryContent(OLD);
        }
    }

    @Test
    void refusesAWrongImageAsksAboutADoubtAndKeepsTextAsText() throws Exception {
        String markup = "<img src=x onerror=alert(1)>";
        try (RunningPage page = new RunningPage(folder)) {
            page.connect();
            browser.open(URI.create(page.address + "#flash"));
            browser.click("#decline");
            browser.type("#plan-file", Files.write(folder.resolve(markup), ByteLanes.swap(NEW)));
            browser.awaitText("main", "This file is refused");
            assertThat(browser.text("main")).contains(markup, "swapped");
            assertThat(browser.has("#write, main img")).isFalse();
            browser.awaitIdle();
            browser.picture("refused");

            byte[] doubtful = EcuImages.damaged(EcuImages.trionic7("<b>bold</b>", "5382825"), EcuImages.COVERED);
            browser.script("""
                    const dataTransfer = new DataTransfer();
                    dataTransfer.items.add(new File([Uint8Array.from(atob(arguments[0]), c => c.charCodeAt(0))], "tuned.bin"));
                    document.querySelector("main").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
                    """, Base64.getEncoder().encodeToString(doubtful));
            browser.awaitText("#comparison", "<b>bold</b>");
            browser.awaitIdle();
            assertThat(browser.text("main")).contains("1 doubt", "checksum");
            assertThat(browser.has("main b")).isFalse();
            assertThat(browser.has("#write[aria-disabled=true]")).isTrue();
            browser.picture("doubt");
            browser.click("#accept");
            assertThat(browser.has("#write[aria-disabled=true]")).isFalse();
            assertThat(browser.script("""
                            let asked = 0;
                            window.fetch = () => new Promise(() => asked++);
                            return [2, 1].map(detail => {
                              document.querySelector("#write").dispatchEvent(new MouseEvent("click", {detail}));
                              return asked;
                            }).join();
                            """))
                    .as("requests after the second half of a double click, and after a click")
                    .isEqualTo("0,1");
            assertThat(chip).hasBinaryContent(OLD);
        }
    }

    @Test
    void finishesAJobAfterAnUnplug() throws Exception {
        try (RunningPage page = new RunningPage(folder, "--sim-fault", PageJobsTest.unplugInMidWrite(folder))) {
            PageJobsTest.preview(page, PageJobsTest.REWRITTEN);
            browser.open(page.address);
            showsTheSectorInHand();
            browser.click("#write");
            browser.awaitText("#notices", "The connection was lost, and the flash job is unfinished");
            browser.picture("unplugged");
            assertThat(Files.readAllBytes(chip)).isNotEqualTo(OLD).isNotEqualTo(PageJobsTest.REWRITTEN);
            browser.click("#finish");
            browser.awaitText("#write", "Finish writing");
            browser.picture("finishing");
            browser.click("#write");
            browser.awaitText("main", "and verified");
            assertThat(browser.has("#finish")).isFalse();
            assertThat(chip).hasBinaryContent(PageJobsTest.REWRITTEN);
        }
    }

    @Test
    void marksAJobAsFinishedThoughTheSoftwareIsDoubtful() throws Exception {
        byte[] doubtful = EcuImages.damaged(OLD, EcuImages.COVERED);
        Files.write(chip, doubtful);
        try (RunningPage page = new RunningPage(folder)) {
            page.connect();
            String dump = at(page.run("backup"), "kept.0.id");
            String plan = at(page.run("plan?name=new.bin", NEW), "plan.id");
            CompletableFuture<Void> held = page.holdNextWrite();
            page.post("write?plan=" + plan);
            Browser.await("the job's backup", () -> page.err().contains("backup: "));
            page.post("stop?job=" + (Integer.parseInt(plan) + 1));
            held.complete(null);
            assertThat(at(page.settled(), "kept")).contains("UNFINISHED");
            page.run("restore?id=" + URLEncoder.encode(dump, StandardCharsets.UTF_8));

            browser.open(URI.create(page.address + "#flash"));
            browser.awaitText("#write", "Mark the job as finished");
            assertThat(browser.text("main")).contains("bad checksum");
            browser.click("#write");
            browser.awaitText("main", "The job is marked as finished");
            assertThat(at(page.settled(), "kept")).doesNotContain("UNFINISHED");
            assertThat(chip).hasBinaryContent(doubtful);
        }
    }

    /** No simulated erase lasts long enough to be caught, so the page is handed that state, and then reloaded. */
    private static void showsTheSectorInHand() throws Exception {
        browser.awaitText("#write", "Flash");
        browser.script("""
                import("/server.js").then(({state, redraw}) => {
                  state.plan.stage = "WRITING";
                  state.job = {...state.job, kind: "WRITE", status: "RUNNING", headway:
                    {phase: "writing", done: 4, total: 5, secondsLeft: 12, sector: 0x7C000, erasing: true}};
                  redraw();
                });
                """);
        browser.awaitText("#job", "80%, about 12 s left");
        assertThat(browser.has(".sectors .written:first-child") && browser.has(".sectors .erasing:last-child"))
                .isTrue();
        browser.picture("erasing");
        browser.reload();
    }

    @Test
    void saysWhatToTryWhenACheckFails() throws Exception {
        try (RunningPage page = new RunningPage(folder, "--sim-fault", "stuck-high")) {
            browser.open(page.address);
            browser.click("#connect");
            browser.awaitText("#to-connect", "A check failed");
            assertThat(browser.text(".causes")).contains("DSO");
            browser.picture("failed-check");
            browser.open(page.address.resolve("/?token=old"));
            browser.awaitText("main", "This address is not valid");
            browser.picture("bad-token");
        }
    }

    @Test
    void looksInside() throws Exception {
        Path program =
                Tools.buildProgram(folder.resolve("sum.elf"), "-g", Files.writeString(folder.resolve("sum.c"), """
                __attribute__((noipa)) int twice(int n) { return n + n; }
                int main(void) { return twice(21) - 42; }
                """));
        Path far = Files.write(folder.resolve("far.bin"), "<i>far away</i>".getBytes(StandardCharsets.US_ASCII));
        try (RunningPage page =
                new RunningPage(folder, "flat", "--sim-image", program.toString(), "--sim-image", far + "@0x7F0000")) {
            page.run("connect?pod=sim&board=flat");
            browser.open(URI.create(page.address + "#inside"));
            browser.type("#symbols-file", program);
            browser.awaitText("#console", "symbols from sum.elf");
            for (String line : new String[] {"set pc _start", "break twice"}) {
                browser.awaitIdle();
                browser.type("#line", line + Browser.ENTER);
                browser.awaitText("#console", "> " + line);
            }
            browser.click("#go");
            browser.awaitText("#stack", "twice");
            assertThat(browser.text("#stack")).contains("main", "sum.c:2");
            String before = browser.text("#cpu-state");
            browser.click("#step");
            Browser.await("the step", () -> !browser.text("#cpu-state").equals(before));
            assertThat(browser.text("#code .current"))
                    .startsWith(browser.text("#cpu-state").replace("Halted at ", ""));
            browser.awaitIdle();
            browser.type("#address", "7F0000" + Browser.ENTER);
            browser.awaitText("#memory .line", "<i>far away</i>");
            browser.picture("inside");
            browser.type("#line", "dump 0 16 -o stolen.bin" + Browser.ENTER);
            browser.awaitText("#notices", "no command 'dump'");
        }
    }
}
