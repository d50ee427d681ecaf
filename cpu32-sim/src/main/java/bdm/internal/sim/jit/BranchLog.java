package bdm.internal.sim.jit;

import bdm.internal.simulation.Simulation.Branch;
import java.util.ArrayList;
import java.util.List;

/** The last changes of flow. */
public final class BranchLog {
    /** As many as translated code can note in one long, at a byte each. */
    static final int KEPT = Long.BYTES;

    /** Each entry is one branch, or a region's history if it has a list of that region's branches beside it. */
    private final long[] entries = new long[KEPT];

    private final long[][] lists = new long[KEPT][];
    private long count;

    public void add(int from, int to) {
        int slot = (int) count++ & (KEPT - 1);
        entries[slot] = pack(from, to);
        lists[slot] = null;
    }

    public void clear() {
        count = 0;
    }

    /** Returns them, oldest first. */
    public List<Branch> last() {
        List<Branch> branches = new ArrayList<>();
        for (long i = Math.max(0, count - KEPT); i < count; i++) {
            long entry = entries[(int) i & (KEPT - 1)];
            long[] list = lists[(int) i & (KEPT - 1)];
            if (list == null) {
                branches.add(unpack(entry));
                continue;
            }
            for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
                int number = (int) (entry >>> shift) & 0xFF;
                if (number != 0) {
                    branches.add(unpack(list[number - 1]));
                }
            }
        }
        return List.copyOf(branches.subList(Math.max(0, branches.size() - KEPT), branches.size()));
    }

    void addAll(long history, long[] list) {
        int slot = (int) count++ & (KEPT - 1);
        entries[slot] = history;
        lists[slot] = list;
    }

    public static long pack(int from, int to) {
        return ((long) from << Integer.SIZE) | Integer.toUnsignedLong(to);
    }

    private static Branch unpack(long entry) {
        return new Branch(entry >>> Integer.SIZE, Integer.toUnsignedLong((int) entry));
    }
}
