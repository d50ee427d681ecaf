package bdm.internal.flash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.internal.board.Board;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.job.LatestBackup;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.plan.JobPlanner;
import bdm.internal.image.Image;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimulatorOptions;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The probe for page-write chips, and its record. */
class PageChipCheckTest {
    private static final int SIZE = 64 << 10;
    private static final int PAGE = 128;
    private static final int PROBED = SIZE - 1024;
    private static final Image PATCH = Image.of(0x100, new byte[4]);

    @TempDir
    Path folder;

    private Bench bench(String part, String more) {
        Board board = Bench.board(folder, part, "x8", SIZE, more);
        return new Bench(board, SimulatorOptions.NONE.withImage(Image.of(0, Bench.random(1, 512))), folder);
    }

    private static Optional<BackupStore.Saved> check(Session session, BackupStore store) {
        FlashAccess access = new FlashAccess(session);
        FittedBank bank = FittedBank.presumed(
                        session.board().flash().get(0),
                        FlashParts.after(List.of()).stream()
                                .filter(part -> part.name().equals("am28f512"))
                                .toList())
                .asOneSector(true);
        JobPlanner planner = new JobPlanner(access, List.of(bank), Progress.NONE);
        return new PageChipCheck(access, store, bank, planner.plan(PATCH, List.of(), Optional.empty())).run();
    }

    /** The simulator leaves junk in the bytes that were not loaded. By Winbond's data sheet they are erased. */
    private static Session withRestOfPageErased(Bench bench, Duration delay) {
        DebugPort link = new FrameLink(bench.simulator.framePod());
        DebugPort port = (DebugPort) Proxy.newProxyInstance(
                DebugPort.class.getClassLoader(), new Class<?>[] {DebugPort.class}, (proxy, method, arguments) -> {
                    Object result = method.invoke(link, arguments);
                    if (method.getName().equals("write") && arguments[0].equals((long) PROBED)) {
                        link.pause(delay);
                    }
                    if (result instanceof byte[] data) {
                        for (int at = 0; at < data.length; at++) {
                            long inPage = (Long) arguments[0] + at - PROBED;
                            data[at] = inPage > 0 && inPage < PAGE ? Sector.ERASED : data[at];
                        }
                    }
                    return result;
                });
        return Session.open(
                port,
                bench.board,
                null,
                new SessionOptions(false, OptionalInt.empty(), new Cancellation(), bench.warnings::add));
    }

    /** A host that is late misses the write cycle, and needs a write that shows and one that takes it back. */
    @ParameterizedTest
    @ValueSource(ints = {0, 20})
    void chipsThatEraseTheRestOfAPageAreLeftAsTheyWere(int millisLate) {
        Bench bench = bench("at29c512", "");
        Session session = withRestOfPageErased(bench, Duration.ofMillis(millisLate));
        assertThatThrownBy(() -> check(session, bench.store))
                .hasMessageContainingAll("holds Atmel page-write chips", "Nothing was changed");
        assertThat(bench.simulator.simulation().violationCount()).isEqualTo(millisLate == 0 ? 1 : 3);
        assertThat(bench.contents()[PROBED]).isEqualTo(Sector.ERASED);
        assertThat(folder.resolve("sim-backups")).isEmptyDirectory();
    }

    @Test
    void aProbeThatPassedIsNotBlamedForLaterDataInItsPage() {
        Bench bench = bench("am29f010", Bench.helperRam("2K"));
        check(bench.connect(), bench.store);
        bench.flash(Image.of(PROBED, new byte[4]));
        assertThat(check(bench.connect(), bench.store)).isPresent();
    }

    @Test
    void aProbesBackupIsNoJobToUndoOrFinish() {
        Bench bench = bench("am28f512", Bench.helperRam("2K"));
        Path job = bench.flash(PATCH).backup().orElseThrow();
        check(bench.connect(), bench.store);
        assertThat(bench.store.unfinished(bench.board.name())).isEmpty();
        try (Flasher flasher = Flasher.open(bench.connect(), bench.store, FlashListener.SILENT)) {
            LatestBackup latest = new LatestBackup(bench.store, bench.board.name(), bench.warnings::add);
            assertThat(latest.plan(flasher, false).file()).isEqualTo(job);
        }
    }
}
