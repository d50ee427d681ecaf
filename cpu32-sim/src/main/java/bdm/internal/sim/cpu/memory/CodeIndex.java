package bdm.internal.sim.cpu.memory;

import bdm.internal.isa.Instruction;
import bdm.internal.sim.jit.CodeMarks;
import bdm.internal.sim.jit.CodeSite;
import org.jspecify.annotations.Nullable;

/** The instructions decoded from one array, by their place in it, so that a write through any mirror finds them. */
public final class CodeIndex {
    private static final int PAGE_BITS = 9;
    private static final int SLOTS = 1 << (PAGE_BITS - 1);
    private static final int GRANULE = CodeMarks.GRANULE;
    /** A long that is written this far before an instruction still reaches it. */
    private static final int LEAD = 2;

    final CodeMarks marks;

    private final @Nullable CodeSite[] @Nullable [] pages;
    private int count;

    CodeIndex(int length) {
        marks = new CodeMarks(length);
        pages = new CodeSite[(length >> PAGE_BITS) + 1][];
    }

    public @Nullable CodeSite find(MappedWindow mapping, int address) {
        CodeSite decoded = first(mapping.index(address));
        while (decoded != null && (decoded.key != address || decoded.mapping != mapping)) {
            decoded = decoded.alias;
        }
        return decoded;
    }

    public void add(int offset, CodeSite decoded) {
        decoded.alias = first(offset);
        setFirst(offset, decoded);
        count++;
        marks.mark(Math.max(offset - LEAD, 0));
        marks.mark(offset + decoded.instruction.length() - 1);
    }

    /** Drops every instruction that has a byte in a range. */
    void changed(int offset, int length) {
        int end = offset + length;
        for (int start = offset & -GRANULE; start < end && count > 0; start += GRANULE) {
            if (!marks.isMarked(start)) {
                continue;
            }
            int before = count;
            int from = Math.max(start, offset);
            for (int at = firstReaching(from); at < Math.min(start + GRANULE, end); at += 2) {
                drop(at, from - at, null);
            }
            if (count < before) {
                unmarkIfEmpty(start);
            }
        }
    }

    void dropFetchedThrough(MappedWindow mapping) {
        int first = mapping.index(mapping.start);
        int end = first + mapping.end - mapping.start;
        for (int start = first & -GRANULE; start < end && count > 0; start += GRANULE) {
            if (marks.isMarked(start)) {
                for (int at = start; at < start + GRANULE; at += 2) {
                    drop(at, 0, mapping);
                }
                unmarkIfEmpty(start);
            }
        }
    }

    /** Drops the instructions at an offset that are longer than so many bytes and, if one is given, of a mapping. */
    private void drop(int offset, int longerThan, @Nullable MappedWindow mapping) {
        CodeSite decoded = first(offset);
        if (decoded == null) {
            return;
        }
        CodeSite kept = null;
        while (decoded != null) {
            CodeSite next = decoded.alias;
            if (decoded.instruction.length() > longerThan && (mapping == null || decoded.mapping == mapping)) {
                decoded.alias = null;
                decoded.invalidate();
                count--;
            } else {
                decoded.alias = kept;
                kept = decoded;
            }
            decoded = next;
        }
        setFirst(offset, kept);
    }

    private void unmarkIfEmpty(int start) {
        for (int at = firstReaching(start); at < start + GRANULE + LEAD; at += 2) {
            if (first(at) != null) {
                return;
            }
        }
        marks.unmark(start);
    }

    private static int firstReaching(int offset) {
        return Math.max(0, (offset & ~1) - (Instruction.MAX_LENGTH - 2));
    }

    private @Nullable CodeSite first(int offset) {
        int number = offset >> PAGE_BITS;
        @Nullable CodeSite[] page = number < pages.length ? pages[number] : null;
        return page == null ? null : page[(offset >> 1) & (SLOTS - 1)];
    }

    private void setFirst(int offset, @Nullable CodeSite decoded) {
        @Nullable CodeSite[] page = pages[offset >> PAGE_BITS];
        if (page == null) {
            page = new CodeSite[SLOTS];
            pages[offset >> PAGE_BITS] = page;
        }
        page[(offset >> 1) & (SLOTS - 1)] = decoded;
    }
}
