package bdm.internal.sim.jit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The regions by their numbers, and their entries by address. Going from one region to the next spends most of its time
 * on misses of the processor's cache, so what it needs is kept in two arrays, and not in the objects.
 */
final class RegionTable {
    /** An entry that is not known. No instruction has an odd address. */
    static final long NONE = -1;

    private static final int RECENT = 1 << 13;
    private static final int ENTRY_BITS = 11;
    private static final long[] UNUSED = {};

    @Nullable
    TranslatedCode[] code = new TranslatedCode[0];

    /** The most clocks that any entry has needed. */
    int mostClocksNeeded;

    private @Nullable CodeRegion[] regions = new CodeRegion[0];
    private final BitSet taken = new BitSet();

    /** For each privilege level, the entries that were taken last, as by {@link #pack}, at {@link #indexOf} their address. */
    private final long[][] recent = {UNUSED, UNUSED};

    int freeNumber() {
        return taken.nextClearBit(0);
    }

    void add(CodeRegion region) {
        if (region.number >= regions.length) {
            regions = Arrays.copyOf(regions, 2 * region.number + 1);
            code = Arrays.copyOf(code, regions.length);
        }
        taken.set(region.number);
        regions[region.number] = region;
        code[region.number] = region.code;
        for (RegionEntry entry : region.entries) {
            mostClocksNeeded = Math.max(mostClocksNeeded, entry.clocksNeeded);
        }
    }

    void remove(CodeRegion region) {
        taken.clear(region.number);
        regions[region.number] = null;
        code[region.number] = null;
    }

    CodeRegion region(int number) {
        return Objects.requireNonNull(regions[number]);
    }

    long[] recent(boolean supervisor) {
        int level = supervisor ? 1 : 0;
        if (recent[level].length == 0) {
            recent[level] = new long[RECENT];
            Arrays.fill(recent[level], NONE);
        }
        return recent[level];
    }

    void forget(RegionEntry entry) {
        long packed = pack(entry);
        for (long[] known : recent) {
            if (known.length > 0 && known[indexOf(addressOf(packed))] == packed) {
                known[indexOf(addressOf(packed))] = NONE;
            }
        }
    }

    static int indexOf(int address) {
        return (address >> 1) & (RECENT - 1);
    }

    static long pack(RegionEntry entry) {
        return (long) entry.site.instruction.address() << Integer.SIZE
                | entry.region.number << ENTRY_BITS
                | entry.number;
    }

    static int addressOf(long packed) {
        return (int) (packed >> Integer.SIZE);
    }

    static int regionOf(long packed) {
        return (int) packed >> ENTRY_BITS;
    }

    static int numberOf(long packed) {
        return (int) packed & ((1 << ENTRY_BITS) - 1);
    }
}
