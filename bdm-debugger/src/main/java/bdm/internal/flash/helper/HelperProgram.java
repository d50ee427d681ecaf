package bdm.internal.flash.helper;

import bdm.internal.board.Board;
import bdm.internal.protocol.Size;
import bdm.internal.session.WatchdogService;
import bdm.internal.text.Resources;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** Puts the helper's code together for one board: the core, one overlay and the watchdog service. See helper.s. */
public final class HelperProgram {
    /** The routines, with their places in the directory in helper.s. */
    public enum Routine {
        COMMANDS(0),
        CHECKSUM(1),
        JEDEC(2),
        INTEL(3),
        PAGE(4),
        PULSE(5),
        PULSE_ERASE(6),
        PACK(7),
        SUMS(8);

        private final int place;

        Routine(int place) {
            this.place = place;
        }
    }

    /** The offset of the instruction after the core's BGND. */
    static final int START = 10;

    private static final int DIRECTORY_ENTRY = 6;

    private record Entry(int overlayStart, int overlayEnd, int routine) {}

    private final byte[] binary = Resources.read(HelperProgram.class, "helper.bin");
    private final long base;
    private final byte[] service;
    private final Entry core = entry(Routine.COMMANDS, Size.BYTE);

    HelperProgram(Board board, long base) {
        this.base = base;
        service = WatchdogService.code(board);
    }

    /** Tells whether a routine is there whichever overlay is loaded. */
    boolean isInCore(Routine routine) {
        return entry(routine, Size.BYTE).overlayStart == core.overlayStart;
    }

    /** Returns code that holds a routine. It is a whole number of longs, and the request goes right after it. */
    byte[] code(Routine routine, Size unit) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(binary, core.overlayStart, core.overlayEnd - core.overlayStart);
        if (!isInCore(routine)) {
            Entry overlay = entry(routine, unit);
            out.write(binary, overlay.overlayStart, overlay.overlayEnd - overlay.overlayStart);
        }
        int serviceOffset = out.size();
        out.writeBytes(service);
        out.writeBytes(new byte[out.size() % 4]);
        return ByteBuffer.wrap(out.toByteArray())
                .putInt((int) base + out.size())
                .putInt((int) base + serviceOffset)
                .array();
    }

    /** Returns where a routine starts once its {@link #code} is loaded. */
    long address(Routine routine, Size unit) {
        Entry entry = entry(routine, unit);
        return base
                + (isInCore(routine) ? 0 : core.overlayEnd - core.overlayStart)
                + entry.routine
                - entry.overlayStart;
    }

    /** Returns where to start a routine that programs unit by unit, so that it unpacks its payload first. */
    long unpackingAddress() {
        return base + core.overlayEnd - core.overlayStart;
    }

    private Entry entry(Routine routine, Size unit) {
        ByteBuffer directory = ByteBuffer.wrap(binary);
        directory.position((2 * routine.place + unit.bytes() - 1) * DIRECTORY_ENTRY);
        return new Entry(directory.getShort(), directory.getShort(), directory.getShort());
    }
}
