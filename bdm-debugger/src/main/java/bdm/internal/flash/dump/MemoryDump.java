package bdm.internal.flash.dump;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Range;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.driver.WriteGate;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.memory.Placement;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionSource;
import bdm.internal.session.TargetMemory;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** What a dump has read. */
public record MemoryDump(Image image) {
    /** The phase of a range that a checksum verifies. Any other has one phase for each reading. */
    public static final String ONE_PASS = "reading and verifying";

    /** Verifies flash and ROM by a checksum on the target where that is safe, and all else by reading it twice. */
    public static MemoryDump read(Session session, List<Range> ranges, boolean verify, Progress progress) {
        Map<Range, byte[]> summed = verify ? HelpedDump.read(session, ranges, progress) : Map.of();
        List<Segment> segments = new ArrayList<>();
        for (Range range : ranges) {
            Supplier<byte[]> reading = () -> read(session.memory(), range, verify, progress);
            byte[] bytes = summed.get(range);
            if (bytes == null) {
                bytes = HelpedDump.isFlashOrRom(session.board(), range)
                        ? WriteGate.closedDuring(session, reading)
                        : reading.get();
            }
            segments.add(new Segment(range.address(), bytes));
        }
        return new MemoryDump(Image.of(segments));
    }

    private static byte[] read(TargetMemory memory, Range range, boolean twice, Progress progress) {
        int size = Math.toIntExact(range.size());
        return twice
                ? memory.readChecked(range.address(), size, progress)
                : memory.read(range.address(), size, progress);
    }

    /** Leaves out the gaps between banks, as {@code flash} expects of a raw file. */
    public static byte[] bytesOf(Image image) {
        if (image.segments().size() == 1) {
            return image.segments().get(0).data();
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        image.segments().forEach(segment -> bytes.writeBytes(segment.data()));
        return bytes.toByteArray();
    }

    /** Returns the reasons why a dump may not be the board's whole firmware. */
    public List<String> flashDoubts(SessionSource target, BackupStore backups, boolean lookBeyond) {
        Board board = target.board();
        List<String> doubts = new ArrayList<>();
        if (!Placement.touchesFlash(board, image)) {
            return doubts;
        }
        try {
            for (Path backup : backups.unfinishedBackups(board.name())) {
                doubts.add("a flash job on a " + board.name()
                        + " is unfinished. If it was on this one, the dump may lack data that is only in " + backup);
            }
        } catch (InputException unreadable) {
            doubts.add(String.valueOf(unreadable.getMessage()));
        }
        for (FlashBank bank : board.flash()) {
            Image part = image.slice(bank.address(), bank.size());
            if (lookBeyond && target.hasBoardsMap() && part.size() == bank.size()) {
                LargerChips.doubt(target.session(), bank, part.segments().get(0))
                        .ifPresent(doubts::add);
            }
        }
        return doubts;
    }
}
