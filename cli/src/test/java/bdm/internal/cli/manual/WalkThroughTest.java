package bdm.internal.cli.manual;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.Outside;
import bdm.internal.testkit.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the manual's walk-throughs and examples, with the commands and the output that each page shows. */
class WalkThroughTest {
    @TempDir
    Path home;

    @Test
    void flashingAnEcuEndsWithItsOriginalSoftware() throws Exception {
        ReadersTerminal terminal = follow("docs/first-ecu.md");
        Path stock = Outside.project("examples/practice/stock.bin");
        assertThat(terminal.file("original.bin")).hasSameBinaryContentAs(stock);
        assertThat(terminal.file("ecu.flash")).hasSameBinaryContentAs(stock);
    }

    @Test
    void rescuingARomGivesItsFirmware() throws Exception {
        ReadersTerminal terminal = follow("docs/rescue-rom.md");
        byte[] firmware = Arrays.copyOf(Files.readAllBytes(Outside.project("examples/practice/stock.bin")), 0x1000);
        assertThat(Files.readAllBytes(terminal.file("rom.bin")))
                .hasSize(64 << 10)
                .startsWith(firmware);
    }

    @Test
    void testingFirmwareLeavesReports() throws Exception {
        Outside.tool("make");
        Outside.tool("m68k-linux-gnu-gcc");
        ReadersTerminal terminal = follow("docs/first-test.md");
        assertThat(terminal.file("build/junit.xml")).content().contains("test_frame", "failures=\"0\"");
        assertThat(terminal.file("build/coverage.info")).content().contains("frame.c");
    }

    @ParameterizedTest
    @ValueSource(strings = {"flashing", "pods", "debugging", "files", "simulator"})
    void aReferencePageShowsWhatItsExamplesPrint(String page) throws Exception {
        follow("docs/" + page + ".md");
    }

    @ParameterizedTest
    @ValueSource(strings = {"source", "ci"})
    void soDoesOneThatBuildsTheStarter(String page) throws Exception {
        Outside.tool("make");
        Outside.tool("m68k-linux-gnu-gcc");
        follow("docs/" + page + ".md");
    }

    @Test
    void onlyDotsStandForOtherText() {
        WalkThrough.Type step = new WalkThrough.Type("bdm", List.of("saved ....zip", "...", "done."));
        assertThat(step.shows("saved a.zip\none\ntwo\ndone.\n")).isTrue();
        assertThat(step.shows("saved a.zip\ndone!\n")).isFalse();
        assertThat(step.shows("saved a.zip\ndone.\nwarning\n")).isFalse();
    }

    private ReadersTerminal follow(String page) throws Exception {
        Tools.run("cp", "-R", Outside.project("examples"), home);
        Tools.run("rm", "-rf", home.resolve("examples/starter/build"));
        ReadersTerminal terminal = new ReadersTerminal(home);
        SoftAssertions softly = new SoftAssertions();
        List<WalkThrough.Step> steps =
                WalkThrough.of(Files.readString(Outside.project(page))).steps();
        assertThat(steps).isNotEmpty();
        try {
            for (WalkThrough.Step step : steps) {
                if (step instanceof WalkThrough.Save save) {
                    Files.writeString(terminal.file(save.file()), save.text());
                } else if (step instanceof WalkThrough.Type typed) {
                    ReadersTerminal.Outcome outcome = terminal.type(typed.line());
                    if (!typed.shows(outcome.output()) || typed.fails() != (outcome.status() != 0)) {
                        softly.fail(
                                "%s differs at%n$ %s%n%sstatus %d",
                                page, typed.line(), outcome.output(), outcome.status());
                    }
                }
            }
        } finally {
            terminal.close();
        }
        softly.assertAll();
        return terminal;
    }
}
