package bdm.internal.sim.bus;

import java.util.Arrays;

/**
 * The bytes of a memory. They are stored last byte first, so that a little-endian host reads or writes a big-endian word
 * or long in one step: the JVM's quick compiler takes a dozen instructions to swap the bytes of a long.
 */
public final class Cells {
    /** The bytes as they are stored. See {@link #indexOf}. */
    public final byte[] reversed;

    public Cells(int size) {
        reversed = new byte[size];
    }

    public int size() {
        return reversed.length;
    }

    /** Returns where so many bytes from an offset start in {@link #reversed}. It also turns such an index back. */
    public int indexOf(int offset, int bytes) {
        return reversed.length - offset - bytes;
    }

    /** Reads 1, 2 or 4 bytes, zero-extended. */
    public int load(int offset, int bytes) {
        byte[] data = reversed;
        int highest = data.length - 1 - offset;
        int first = data[highest] & 0xFF;
        if (bytes == 1) {
            return first;
        }
        int word = first << 8 | (data[highest - 1] & 0xFF);
        return bytes == 2 ? word : word << 16 | (data[highest - 2] & 0xFF) << 8 | (data[highest - 3] & 0xFF);
    }

    public void store(int offset, int bytes, int value) {
        byte[] data = reversed;
        int lowest = data.length - offset - bytes;
        data[lowest] = (byte) value;
        if (bytes > 1) {
            data[lowest + 1] = (byte) (value >> 8);
        }
        if (bytes > 2) {
            data[lowest + 2] = (byte) (value >> 16);
            data[lowest + 3] = (byte) (value >> 24);
        }
    }

    /** Writes some {@link DataLanes} of the word at an even offset. */
    public void storeLanes(int offset, int data, int lanes) {
        store(offset, 2, DataLanes.merge(load(offset, 2), data, lanes));
    }

    public void put(int offset, byte[] bytes) {
        int highest = indexOf(offset, 1);
        for (int i = 0; i < bytes.length; i++) {
            reversed[highest - i] = bytes[i];
        }
    }

    public void fill(int value) {
        Arrays.fill(reversed, (byte) value);
    }
}
