package bdm.internal.sim.jit.compiler;

import bdm.internal.sim.jit.ArraySpan;
import bdm.internal.sim.jit.CodeView;
import java.util.Objects;

/** The accesses of translated code whose memory is not guessed, which go by the page table. */
final class PagedAccess {
    private PagedAccess() {}

    /** Returns the wait clocks of each access in a range, or the largest int if it is not all plain memory. */
    static int waits(CodeView program, int address, int length, int bytes, int write) {
        ArraySpan span = program.knownSpan(address, write != 0);
        int last = address + length - bytes;
        if (span == null
                || !span.holds(address, bytes)
                || (address & ArraySpan.ADDRESS_MASK) + length > span.end
                || (write != 0 && (span.nearCode(address) || span.nearCode(last)))) {
            return Integer.MAX_VALUE;
        }
        return span.waits(bytes);
    }

    /** Reads an address that {@link #waits} has accepted. */
    static int load(CodeView program, int address, int bytes) {
        ArraySpan span = Objects.requireNonNull(program.knownSpan(address, false));
        return span.load(address, bytes);
    }

    static void store(CodeView program, int address, int value, int bytes) {
        ArraySpan span = Objects.requireNonNull(program.knownSpan(address, true));
        span.store(address, bytes, value);
    }
}
