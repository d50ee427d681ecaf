package bdm.internal.sim.history;

import bdm.error.CancelledException;
import bdm.internal.protocol.FramePod;
import bdm.internal.sim.cpu.memory.Lookout;
import bdm.internal.simulation.ExecutionHistory;
import bdm.internal.simulation.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Logs each call that reaches a board through its pod or its controls, and takes checkpoints between them. It does
 * nothing until {@link #restart}.
 *
 * <p>Checkpoints are spaced by the host's time, which is what a replay will cost. Where they fall changes no result.
 */
public final class Recorder implements ExecutionHistory {
    private static final long MOST_BYTES = 128 << 20;
    private static final long STRETCH_NANOS = 20_000_000;

    /** A stretch lasts at least this many times as long as its checkpoint took, which bounds their share. */
    private static final int WORK_PER_CHECKPOINT = 12;

    private final RecordedBoard board;
    private final long mostBytes;
    private final LongSupplier hostNanos;
    private final OutsideWorld outside = new OutsideWorld();
    private final List<Stretch> stretches = new ArrayList<>();
    private @Nullable Replayer replayer;
    private @Nullable RecordedPod recordedPod;

    /** The newest state, while the board stands in the past. */
    private @Nullable Checkpoint present;

    private long presentInstructions;
    private long restarts;
    private long bytes;
    private long nanosToCheckpoint;
    private long quickestCheckpoint = STRETCH_NANOS / WORK_PER_CHECKPOINT;

    public Recorder(RecordedBoard board) {
        this(board, Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 4), System::nanoTime);
    }

    /** Makes one that keeps about so many bytes, and reads the host's time from a clock. */
    public Recorder(RecordedBoard board, long mostBytes, LongSupplier hostNanos) {
        this.board = board;
        this.mostBytes = mostBytes;
        this.hostNanos = hostNanos;
    }

    /** Returns the pod to use in place of the board's own. */
    public FramePod around(FramePod pod) {
        recordedPod = new RecordedPod(pod, this);
        return recordedPod;
    }

    /** Returns the controls to use in place of the board's own. They offer this history. */
    public Simulation around(Simulation controls) {
        return new RecordedControls(controls, this, outside);
    }

    @Override
    public void restart() {
        if (replayer == null) {
            replayer = new Replayer(board, outside, stretches);
        }
        Checkpoint earlier = isRecording() ? latest().start : null;
        stop();
        restarts++;
        beginStretch(earlier);
    }

    @Override
    public void stop() {
        stretches.clear();
        bytes = 0;
        setPresent(null);
        if (replayer != null) {
            replayer.forget();
        }
    }

    @Override
    public long restarts() {
        return restarts;
    }

    @Override
    public long oldest() {
        return isRecording() ? stretches.get(0).instructions : position();
    }

    @Override
    public long newest() {
        return isBehind() ? presentInstructions : position();
    }

    @Override
    public boolean isBehind() {
        return present != null;
    }

    @Override
    public Optional<Simulation.Trigger> travel(long position, Landmarks landmarks, Runnable checkCancellation) {
        long from = position();
        if (position < oldest() || position > newest()) {
            throw new IllegalArgumentException("the history does not hold position " + position);
        } else if (position == from) {
            return Optional.empty();
        }
        return Objects.requireNonNull(recordedPod).across(() -> depart(from, position, landmarks, checkCancellation));
    }

    private Optional<Simulation.Trigger> depart(
            long from, long position, Landmarks landmarks, Runnable checkCancellation) {
        if (!isBehind()) {
            presentInstructions = from;
            setPresent(new Checkpoint(board, latest().start));
        }
        try {
            return journey(from, position, landmarks, checkCancellation);
        } catch (CancelledException e) {
            moveTo(from);
            throw e;
        } catch (RuntimeException e) {
            moveTo(presentInstructions);
            restart();
            throw e;
        }
    }

    /** Searches one stretch at a time, the nearest first. */
    private Optional<Simulation.Trigger> journey(long from, long to, Landmarks landmarks, Runnable checkCancellation) {
        for (long at = from; at != to && !landmarks.equals(Landmarks.NONE); ) {
            checkCancellation.run();
            long next = nextBoundary(at, to);
            Replayer.Sighting sighting = Objects.requireNonNull(replayer).search(at, next, landmarks);
            if (sighting != null) {
                moveTo(sighting.position());
                return Optional.of(sighting.trigger());
            }
            at = next;
        }
        moveTo(to);
        return Optional.empty();
    }

    private long nextBoundary(long from, long to) {
        long next = to;
        for (Stretch stretch : stretches) {
            if (stretch.instructions > Math.min(from, next) && stretch.instructions < Math.max(from, next)) {
                next = stretch.instructions;
            }
        }
        return next;
    }

    private void moveTo(long position) {
        if (position < presentInstructions) {
            Objects.requireNonNull(replayer).arriveAt(position);
        } else {
            Objects.requireNonNull(replayer).restore(Objects.requireNonNull(present), Lookout.NONE);
            setPresent(null);
        }
    }

    /** Makes a call that may only look at the board. In the past it is not logged, and the next journey undoes it. */
    <T> T pass(Supplier<T> call, int argumentBytes) {
        if (!isRecording()) {
            return call.get();
        } else if (!isBehind()) {
            return log(call, argumentBytes);
        }
        long before = position();
        T result = call.get();
        if (!board.frozen() || position() != before) {
            restart();
        }
        return result;
    }

    /** Makes a call that changes the board's course, so that in the past it starts a new history. */
    <T> T change(Supplier<T> call) {
        if (isBehind()) {
            restart();
        }
        return pass(call, 0);
    }

    /** Makes a call that cannot be made twice. */
    <T> T unrepeatable(Supplier<T> call) {
        setPresent(null);
        try {
            return call.get();
        } finally {
            if (isRecording()) {
                restart();
            }
        }
    }

    private <T> T log(Supplier<T> call, int argumentBytes) {
        Stimulus stimulus =
                new Stimulus(call, argumentBytes, position(), board.cpu().clocks());
        long started = hostNanos.getAsLong();
        T result;
        outside.during(stimulus);
        try {
            result = call.get();
        } catch (RuntimeException cutShort) {
            restart();
            throw cutShort;
        } finally {
            outside.during(null);
        }
        Stretch stretch = latest();
        stretch.stimuli.add(stimulus);
        stretch.bytes += stimulus.bytes();
        bytes += stimulus.bytes();
        nanosToCheckpoint -= hostNanos.getAsLong() - started;
        if (nanosToCheckpoint <= 0 || stretch.bytes - stretch.start.ownBytes() > mostBytes / 8) {
            beginStretch(stretch.start);
        }
        return result;
    }

    private void beginStretch(@Nullable Checkpoint earlier) {
        long started = hostNanos.getAsLong();
        Stretch stretch = new Stretch(new Checkpoint(board, earlier), position());
        stretches.add(stretch);
        bytes += stretch.bytes;
        while (bytes > mostBytes && stretches.size() > 2) {
            bytes -= stretches.remove(0).bytes;
        }
        // One slow checkpoint, as on a busy host, must not make a stretch that is slow to replay.
        quickestCheckpoint = Math.min(hostNanos.getAsLong() - started, quickestCheckpoint * 5 / 4 + 1000);
        nanosToCheckpoint = Math.max(STRETCH_NANOS, WORK_PER_CHECKPOINT * quickestCheckpoint);
    }

    private void setPresent(@Nullable Checkpoint newest) {
        present = newest;
        outside.setCutOff(newest != null);
    }

    boolean isRecording() {
        return !stretches.isEmpty();
    }

    private Stretch latest() {
        return stretches.get(stretches.size() - 1);
    }

    private long position() {
        return board.cpu().instructions();
    }
}
