package bdm.internal.sim.bus;

/** Reads cells in the CPU's order. */
public final class CellBytes {
    private CellBytes() {}

    public static byte[] of(Cells cells) {
        return of(cells, 0, cells.size());
    }

    public static byte[] of(Cells cells, int offset, int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) cells.load(offset + i, 1);
        }
        return bytes;
    }
}
