package bdm.internal.cli.web.job;

import bdm.internal.cli.kit.connection.Statistics;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.web.state.JobState;
import bdm.internal.cli.web.state.JobState.Headway;
import bdm.internal.cli.web.state.PageFeed;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.dump.MemoryDump;
import bdm.internal.flash.part.Sector;
import bdm.internal.session.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a job's progress and warnings into what the page shows. */
final class JobMeter implements FlashListener {
    private static final long SETTLING_NANOS = 300_000_000;
    private static final int MOST_WARNINGS = 20;

    private final PageFeed feed;
    private final Output terminal;
    private final Statistics statistics;
    private JobState job = new JobState(0, JobState.Kind.SEARCH, JobState.Status.DONE, Headway.NONE, List.of(), null);
    private long phaseBegan;

    JobMeter(PageFeed feed, Output terminal, Statistics statistics) {
        this.feed = feed;
        this.terminal = terminal;
        this.statistics = statistics;
    }

    synchronized JobState job() {
        return job;
    }

    synchronized void begin(JobState.Kind kind) {
        publish(new JobState(job.id() + 1, kind, JobState.Status.RUNNING, Headway.NONE, List.of(), null));
    }

    synchronized void end(JobState.Status status, @Nullable String error) {
        publish(new JobState(job.id(), job.kind(), status, job.headway(), job.warnings(), error));
    }

    synchronized void warn(String text) {
        // After Ctrl-C there is no page to say that a job is unfinished.
        if (job.kind() == JobState.Kind.WRITE) {
            terminal.warn(text);
        }
        if (job.status() == JobState.Status.RUNNING) {
            List<String> warnings = Stream.concat(job.warnings().stream(), Stream.of(text))
                    .distinct()
                    .limit(MOST_WARNINGS)
                    .toList();
            publish(new JobState(job.id(), job.kind(), job.status(), job.headway(), warnings, null));
        }
    }

    @Override
    public synchronized void update(String phase, long done, long total) {
        Headway last = job.headway();
        long now = System.nanoTime();
        if (!phase.equals(last.phase()) || total != last.total()) {
            phaseBegan = now;
        }
        long spent = now - phaseBegan;
        Long left = done == 0 || spent < SETTLING_NANOS
                ? null
                : (long) Math.ceil(spent / 1e9 * (double) (total - done) / (double) done);
        publish(new Headway(phase, done, total, left, last.sector(), last.erasing()));
    }

    /** Returns one bar for a verified reading, so that the time left covers both passes of every range. */
    Progress bothPasses(long bytes) {
        long[] finished = {0};
        return (phase, done, total) -> {
            int passes = phase.equals(MemoryDump.ONE_PASS) ? 2 : 1;
            update(MemoryDump.ONE_PASS, Math.min(2 * bytes, finished[0] + passes * done), 2 * bytes);
            finished[0] += done == total ? passes * total : 0;
        };
    }

    /** The terminal keeps the way back, should the page or the server be gone. */
    @Override
    public void backupSaved(Path file) {
        terminal.note("backup: " + file);
    }

    @Override
    public synchronized void erasing(Sector sector) {
        statistics.addErasedSectors(job.kind() == JobState.Kind.WRITE ? 1 : 0);
        atWorkOn(sector, true);
    }

    @Override
    public synchronized void programming(Sector sector) {
        atWorkOn(sector, false);
    }

    private void atWorkOn(Sector sector, boolean erasing) {
        Headway last = job.headway();
        publish(new Headway(last.phase(), last.done(), last.total(), last.secondsLeft(), sector.address(), erasing));
    }

    private void publish(Headway headway) {
        publish(new JobState(job.id(), job.kind(), job.status(), headway, job.warnings(), job.error()));
    }

    private void publish(JobState next) {
        job = next;
        feed.set(PageFeed.JOB, next);
    }
}
