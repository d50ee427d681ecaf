package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.ArraySpan;
import bdm.internal.sim.jit.CodeMarks;
import bdm.internal.sim.jit.compiler.SymbolicValue.Op;
import org.jspecify.annotations.Nullable;

/** The accesses that a block makes at fixed distances from one address, which are checked together. */
final class AccessGroup {
    private static final int NEAR = CodeMarks.GRANULE;
    private static final int FAR = 1024;

    private final GuessedAccess first;

    /** From the first access's offset: the lowest byte, and the one after the highest. */
    private int from;

    private int until;
    private int count;
    private boolean writes;

    /** The first access that needs an even address. */
    private @Nullable GuessedAccess wide;

    AccessGroup(GuessedAccess first) {
        this.first = first;
        take(first);
    }

    /** Takes in another access, if it belongs here. */
    boolean extend(GuessedAccess access) {
        long distance = (long) access.offset - first.offset;
        boolean alignedAlike = access.bytes == 1 || wide == null || ((access.offset - wide.offset) & 1) == 0;
        boolean belongs;
        if (first.span == null || first.amongCode || access.amongCode) {
            belongs = access.site == first.site
                    && access.base == first.base
                    && access.span == first.span
                    && access.amongCode == first.amongCode
                    && access.write == first.write
                    && access.bytes == first.bytes
                    && Math.max(until, distance + access.bytes) - Math.min(from, distance)
                            <= NEAR + (first.write ? 0 : 4);
        } else {
            // A read of constants must not be held to the bounds of a write.
            belongs = first.isAlongside(access)
                    && Math.abs(distance) <= FAR
                    && (first.base != null || access.write == writes);
        }
        if (belongs && alignedAlike) {
            take(access);
        }
        return belongs && alignedAlike;
    }

    /** Adds the guards, and charges the wait states that are not known beforehand. */
    void check(BlockRecorder d) {
        if (wide != null) {
            // A span starts and ends at even addresses, so rounding outwards rejects nothing more.
            int parity = wide.offset - first.offset;
            from -= (from - parity) & 1;
            until += (until - parity) & 1;
        }
        int lowest = d.plus(first.base == null ? d.constant(0) : d.handle(first.base), first.offset + from);
        ArraySpan span = first.span;
        if (span == null) {
            checkPageTable(d, lowest);
            return;
        }
        int start = span.start;
        if (writes && !first.amongCode) {
            start = Math.max(start, span.marks.dataStart() - span.bias);
            d.relyOn(span.marks.promiseOnlyData());
        }
        checkRange(d, lowest, start, span.end);
        if (first.amongCode) {
            int marks = markAt(d, span, lowest);
            d.guard(count == 1 ? marks : d.or(marks, markAt(d, span, d.plus(lowest, until - from - first.bytes))));
        }
    }

    private void take(GuessedAccess access) {
        int distance = access.offset - first.offset;
        from = Math.min(from, distance);
        until = Math.max(until, distance + access.bytes);
        count++;
        writes |= access.write;
        if (wide == null && access.bytes > 1) {
            wide = access;
        }
    }

    /**
     * One comparison covers both ends and the alignment, as each branch costs the JVM's compilers dearly: the range is
     * moved to the top of the ints, beyond which they turn negative, and an odd address is made negative too.
     */
    private void checkRange(BlockRecorder d, int lowest, int start, int end) {
        int room = end - start - (until - from);
        if (room < 0) {
            d.guard(d.constant(1));
            return;
        }
        int top = wide == null ? Integer.MAX_VALUE : Integer.MAX_VALUE - 1;
        int moved = d.plus(lowest, top - room - (first.topByte + start));
        int tested = wide == null ? moved : d.or(moved, d.shiftLeft(moved, d.constant(Integer.SIZE - 1)));
        d.guard(d.less(tested, d.constant(top - room)));
    }

    private void checkPageTable(BlockRecorder d, int lowest) {
        int waits = d.handle(new SymbolicValue(
                Op.WAITS,
                0,
                null,
                false,
                d.value(lowest),
                d.value(d.constant(until - from)),
                d.value(d.constant(first.bytes)),
                d.value(d.constant(first.write ? 1 : 0))));
        d.guard(d.less(d.constant(first.mostWaits), waits));
        d.spend(d.multiply(waits, d.constant(count)), first.mostWaits * count);
    }

    private int markAt(BlockRecorder d, ArraySpan span, int address) {
        int granule = d.shiftRight(d.plus(address, span.bias - first.topByte), d.constant(CodeMarks.GRANULE_BITS));

        return d.handle(new SymbolicValue(Op.LOAD, 1, span.marks.granules, false, d.value(granule)));
    }
}
