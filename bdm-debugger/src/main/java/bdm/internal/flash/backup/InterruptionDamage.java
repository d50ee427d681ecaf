package bdm.internal.flash.backup;

import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.ByteLanes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.zip.Deflater;

/** Knows what an interrupted change leaves in a sector, so as to tell it from the contents of another board. */
public final class InterruptionDamage {
    private static final int ONES = 0xFF;
    private static final int FEW_BYTES = 32;
    private static final int START_OF_LANE = 512;
    private static final double LEAST_DISORDER = 0.97;

    private final SectorChange change;
    private final byte[] found;

    private final boolean wasErasing;

    public InterruptionDamage(SectorChange change, byte[] found, boolean wasErasing) {
        this.wasErasing = wasErasing;
        this.change = change;
        this.found = found;
    }

    /** Tells whether the change, cut short, explains the contents. The chips of a pair may have got differently far. */
    public boolean isExplained() {
        return (laneIsExplained(0) && laneIsExplained(1)) || (wasErasing && !isVariant() && isJunk(0) && isJunk(1));
    }

    /** Tells whether the contents are another board's. An erase that had barely begun also changes only a few bytes. */
    boolean isAnotherBoards() {
        return isVariant() && !(wasErasing && movedOneWay(0) && movedOneWay(1));
    }

    /** An erase only clears bits while it zeroes, and only raises them after that, in whatever order the chip likes. */
    private boolean movedOneWay(int lane) {
        int raised = 0;
        int cleared = 0;
        for (int at = lane; at < found.length; at += 2) {
            raised |= found[at] & ~change.before()[at];
            cleared |= ~found[at] & change.before()[at];
        }
        return raised == 0 || cleared == 0;
    }

    /** Tells whether the contents look like a healthy variant of the old ones, such as another calibration. */
    private boolean isVariant() {
        byte[] before = change.before();
        long different = count(at -> found[at] != before[at]);
        // Damage turns bytes to 00 and FF, so those speak neither for a likeness nor for another board.
        long wiped = count(at -> found[at] != before[at] && isPlain(at));
        long alike = count(at -> found[at] == before[at] && !isPlain(at));
        return different < Math.max(alike, found.length / 16)
                && 2 * wiped <= different + FEW_BYTES
                && different < count(at -> found[at] != change.after()[at]);
    }

    private boolean laneIsExplained(int lane) {
        IntUnaryOperator before = at -> change.before()[at] & ONES;
        IntUnaryOperator after = at -> change.after()[at] & ONES;
        byte[] sent = change.firstPass();
        IntUnaryOperator firstPass = at -> sent[at] & ONES;
        if ((change.erases() || change.wasBlank())
                && (isProgrammedPartWay(lane, at -> ONES, firstPass) || isBetween(lane, firstPass, after))) {
            return true;
        }
        if (!change.erases()) {
            return isProgrammedPartWay(lane, before, after);
        }
        // An erase first programs zeros from the bottom up, and then lifts all the cells together.
        return isProgrammedPartWay(lane, before, at -> 0)
                || isOnlyZerosAndOnes(lane)
                || isProgrammedPartWay(lane, at -> ONES, after);
    }

    /** Half-erased cells read as noise, which unlike code or tables holds no more order than its share of ones implies. */
    private boolean isJunk(int lane) {
        byte[] bytes = ByteLanes.lane(found, lane);
        // Packed firmware is noise but for its vectors and its unpacker.
        return laneIsExplained(lane)
                || (isNoise(bytes) && isNoise(Arrays.copyOf(bytes, Math.min(bytes.length, START_OF_LANE))));
    }

    private static boolean isNoise(byte[] bytes) {
        double ones = BitSet.valueOf(bytes).cardinality() / (8.0 * bytes.length);
        double entropy = -(ones * Math.log(ones) + (1 - ones) * Math.log(1 - ones)) / Math.log(2);
        return deflatedSize(bytes) >= LEAST_DISORDER * entropy * bytes.length;
    }

    private static long deflatedSize(byte[] bytes) {
        Deflater deflater = new Deflater();
        try {
            deflater.setInput(bytes);
            deflater.finish();
            return deflater.deflate(new byte[2 * bytes.length]);
        } finally {
            deflater.end();
        }
    }

    /** Matches new bytes, then at most one with only some of its bits cleared, then old bytes. */
    private boolean isProgrammedPartWay(int lane, IntUnaryOperator old, IntUnaryOperator wanted) {
        int at = lane;
        while (at < found.length && value(at) == wanted.applyAsInt(at)) {
            at += 2;
        }
        if (at < found.length && isOnItsWay(at, old, wanted)) {
            at += 2;
        }
        while (at < found.length && value(at) == old.applyAsInt(at)) {
            at += 2;
        }
        return at >= found.length;
    }

    /** Matches bytes that have any share of their way behind them, in any order. */
    private boolean isBetween(int lane, IntUnaryOperator old, IntUnaryOperator wanted) {
        return count(at -> at % 2 == lane && !isOnItsWay(at, old, wanted)) == 0;
    }

    private boolean isOnItsWay(int at, IntUnaryOperator old, IntUnaryOperator wanted) {
        return ((wanted.applyAsInt(at) & ~value(at)) | (value(at) & ~old.applyAsInt(at))) == 0;
    }

    private boolean isOnlyZerosAndOnes(int lane) {
        for (int at = lane; at < found.length; at += 2) {
            if (!isPlain(at)) {
                return false;
            }
        }
        return true;
    }

    private long count(IntPredicate where) {
        return IntStream.range(0, found.length).filter(where).count();
    }

    private boolean isPlain(int at) {
        return value(at) == 0 || value(at) == ONES;
    }

    private int value(int at) {
        return found[at] & ONES;
    }
}
