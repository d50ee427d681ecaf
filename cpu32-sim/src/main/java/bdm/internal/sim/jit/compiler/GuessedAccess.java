package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.ArraySpan;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import org.jspecify.annotations.Nullable;

/**
 * A read or a write, and the guess of where it leads. If all that the interpreter saw fell in one span, the code goes
 * straight to its array; if not, by the page table.
 */
final class GuessedAccess {
    final CodeSite site;
    final int bytes;
    final boolean write;

    /** The address is this, if there is one, plus the offset. */
    final @Nullable SymbolicValue base;

    final int offset;
    final @Nullable ArraySpan span;

    /** The bits of the guessed addresses that the pins do not carry. */
    final int topByte;

    /** The most wait clocks that it may cost, or -1 if only devices were seen. */
    final int mostWaits;

    /** Whether it is a write that has been seen below the span's data, where there may be code. */
    final boolean amongCode;

    GuessedAccess(CodeView program, CodeSite site, SymbolicValue address, int bytes, boolean write) {
        this.site = site;
        this.bytes = bytes;
        this.write = write;
        base = address.base();
        offset = address.offset();
        int low = base == null ? offset : write ? site.lowestWritten : site.lowestRead;
        int high = base == null ? offset : write ? site.highestWritten : site.highestRead;
        ArraySpan lowSpan = usable(program, low, write);
        ArraySpan highSpan = low == high ? lowSpan : usable(program, high, write);
        topByte = low & ~ArraySpan.ADDRESS_MASK;
        boolean oneSpan = lowSpan == highSpan && (high & ~ArraySpan.ADDRESS_MASK) == topByte;
        span = oneSpan && site.trust != CodeSite.Trust.UNGUESSED ? lowSpan : null;
        mostWaits =
                Math.max(lowSpan == null ? -1 : lowSpan.waits(bytes), highSpan == null ? -1 : highSpan.waits(bytes));
        amongCode = write && span != null && span.index(low) < span.marks.dataStart();
    }

    byte @Nullable [] array() {
        return span == null ? null : span.data.reversed;
    }

    /** Returns what a load or store takes for its address: the index in the array, if there is one. */
    int place(SymbolicDatapath d, int address) {
        if (span == null) {
            return address;
        }
        int ofBaseZero = span.data.indexOf(offset + span.bias - topByte, bytes);
        return base == null ? d.constant(ofBaseZero) : d.subtract(d.constant(ofBaseZero), d.handle(base));
    }

    /** Tells whether both are guessed to reach the same bytes by the same addresses, from the same base. */
    @SuppressWarnings("ReferenceEquality")
    boolean isAlongside(GuessedAccess other) {
        ArraySpan theirs = other.span;
        return base == other.base
                && span != null
                && theirs != null
                && topByte == other.topByte
                && span.data == theirs.data
                && span.bias == theirs.bias
                && span.start == theirs.start
                && span.end == theirs.end;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean mayOverlap(GuessedAccess other) {
        if (isAlongside(other)) {
            int distance = other.offset - offset;
            return distance < bytes && distance > -other.bytes;
        }
        return span == null || other.span == null || span.data == other.span.data;
    }

    private static @Nullable ArraySpan usable(CodeView program, int address, boolean write) {
        ArraySpan found = program.findSpan(address, write);
        return found == null || (write && found.nearCode(address)) ? null : found;
    }
}
