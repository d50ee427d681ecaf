package bdm.internal.sim.jit;

import org.jspecify.annotations.Nullable;

/** Where an array holds decoded code, which a write must not change unnoticed. */
public final class CodeMarks {
    /** Each mark speaks for 64 bytes, the most that MOVEM writes. */
    public static final int GRANULE_BITS = 6;

    public static final int GRANULE = 1 << GRANULE_BITS;

    /** Breaking a promise drops nearly all translated code, so a program that keeps doing it gets no more. */
    private static final int MAX_BROKEN_PROMISES = 3;

    /** Not zero for each granule in which a write may start that changes an instruction. */
    public final byte[] granules;

    /** The index after the last marked granule. */
    private int codeEnd;

    /** The lowest granule above that to have been written. */
    private int dataStart = Integer.MAX_VALUE;

    private @Nullable NoCodeAbove promise;
    private int brokenPromises;

    /** That no code is decoded from an index on. Data mostly lies above code, so most writes then need no look at a mark. */
    private static final class NoCodeAbove extends RegionDependency {
        int start = Integer.MAX_VALUE;
    }

    public CodeMarks(int length) {
        granules = new byte[(length >> GRANULE_BITS) + 1];
    }

    public boolean isMarked(int index) {
        return granules[index >> GRANULE_BITS] != 0;
    }

    /** Notes a write, and tells whether it may change an instruction. */
    public boolean writeMayChangeCode(int index) {
        if (index >= dataStart) {
            return false;
        }
        if (index >= codeEnd) {
            dataStart = index & -GRANULE;
        }
        return isMarked(index);
    }

    public void mark(int index) {
        granules[index >> GRANULE_BITS] = 1;
        codeEnd = Math.max(codeEnd, (index & -GRANULE) + GRANULE);
        if (dataStart < codeEnd) {
            dataStart = Integer.MAX_VALUE;
        }
        NoCodeAbove broken = promise;
        if (broken != null && broken.start < codeEnd) {
            promise = null;
            brokenPromises++;
            broken.invalidate();
        }
    }

    public void unmark(int index) {
        granules[index >> GRANULE_BITS] = 0;
        while (codeEnd > 0 && !isMarked(codeEnd - 1)) {
            codeEnd -= GRANULE;
        }
    }

    /** Returns the index from which the array seems to hold only data, or the largest int. */
    public int dataStart() {
        return brokenPromises >= MAX_BROKEN_PROMISES ? Integer.MAX_VALUE : codeEnd == 0 ? 0 : dataStart;
    }

    /** Returns what holds for as long as no code is decoded from the present {@link #dataStart} on. */
    public RegionDependency promiseOnlyData() {
        if (promise == null) {
            promise = new NoCodeAbove();
        }
        promise.start = Math.min(promise.start, dataStart());
        return promise;
    }
}
