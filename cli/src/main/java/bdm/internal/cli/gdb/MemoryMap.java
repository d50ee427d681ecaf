package bdm.internal.cli.gdb;

import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.Range;
import bdm.internal.memory.Placement;
import bdm.internal.session.LiveMap;
import bdm.internal.session.Session;
import bdm.internal.text.Numbers;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The map that GDB is given, and what an address is when GDB comes to use it. GDB asks for the map once, and will not
 * write to what it calls flash. So a place that the firmware takes the flash away from is called RAM, and each write is
 * judged by the chip selects of its moment.
 */
final class MemoryMap {
    /** The flash planner keeps whatever a load leaves out of a sector, so GDB need not know the true sectors. */
    private static final int BLOCK_SIZE = 256;

    private final Session session;
    private final Board board;
    private @Nullable LiveMap live;
    private @Nullable List<Range> told;

    MemoryMap(Session session) {
        this.session = session;
        board = session.board();
    }

    /** Notes that the chip selects may have changed. */
    void forget() {
        live = null;
    }

    boolean isRam(Range range) {
        return live().isOnlyRam(range);
    }

    boolean touchesFlash(Range range) {
        return Placement.touchesFlash(board, live(), range);
    }

    /** Tells whether GDB would have used its flash packets for a range. */
    boolean isCalledFlash(Range range) {
        return lastingFlash().stream().anyMatch(range::overlaps);
    }

    /** Tells whether the flash planner knows where all of a range goes. */
    boolean canBeFlashed(Range range) {
        for (long at = range.address(); at < range.end(); at = (at / BLOCK_SIZE + 1) * BLOCK_SIZE) {
            if (Placement.flashAddress(board, at).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether a range can be read twice without harm, which a device's registers cannot. */
    boolean isSteady(Range range) {
        return canBeFlashed(range)
                || board.memories().stream()
                        .anyMatch(memory -> memory.kind() != BoardMemory.Kind.IO
                                && memory.address().isPresent()
                                && range.address() >= memory.address().getAsLong()
                                && range.end() <= memory.address().getAsLong() + memory.size());
    }

    /** GDB refuses any address that the map leaves out, so all that is not flash is called RAM. */
    String xml() {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\"?><memory-map>");
        long at = 0;
        for (Range bank : lastingFlash()) {
            if (bank.address() >= at) {
                appendRam(xml, at, bank.address());
                xml.append(open("flash", bank.address(), bank.end()))
                        .append("<property name=\"blocksize\">" + BLOCK_SIZE + "</property></memory>");
                at = bank.end();
            }
        }
        appendRam(xml, at, Numbers.ADDRESS_SPACE);
        return xml.append("</memory-map>").toString();
    }

    private List<Range> lastingFlash() {
        if (told == null) {
            told = flashThatStays();
        }
        return told;
    }

    private List<Range> flashThatStays() {
        return board.flash().stream()
                .map(bank -> new Range(bank.runAddress().orElse(bank.address()), bank.size()))
                .filter(range -> !session.isHalted() || !live().touches(LiveMap.Contents.RAM, range))
                .sorted(Comparator.comparingLong(Range::address))
                .toList();
    }

    private LiveMap live() {
        if (live == null) {
            live = LiveMap.read(session);
        }
        return live;
    }

    private static void appendRam(StringBuilder xml, long start, long end) {
        if (start < end) {
            xml.append(open("ram", start, end)).append("</memory>");
        }
    }

    private static String open(String type, long start, long end) {
        return "<memory type=\"" + type + "\" start=\"0x" + Long.toHexString(start) + "\" length=\"0x"
                + Long.toHexString(end - start) + "\">";
    }
}
