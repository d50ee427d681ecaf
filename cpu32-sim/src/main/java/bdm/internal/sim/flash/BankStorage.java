package bdm.internal.sim.flash;

import bdm.internal.sim.bus.Cells;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A bank's bytes, written through to its part of the backing file. */
final class BankStorage {
    private final Cells cells;
    private final @Nullable ByteBuffer file;

    BankStorage(int size, @Nullable ByteBuffer file) {
        cells = new Cells(size);
        this.file = file;
        if (file == null) {
            cells.fill(0xFF);
        } else {
            byte[] bytes = new byte[size];
            file.get(0, bytes);
            cells.put(0, bytes);
        }
    }

    Cells cells() {
        return cells;
    }

    int get(int offset) {
        return cells.load(offset, 1);
    }

    void set(int offset, int value) {
        cells.store(offset, 1, value);
        if (file != null) {
            file.put(offset, (byte) value);
        }
    }
}
