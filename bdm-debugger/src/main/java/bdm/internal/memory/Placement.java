package bdm.internal.memory;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Range;
import bdm.internal.board.Region;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Segment;
import bdm.internal.protocol.Hex;
import bdm.internal.session.LiveMap;
import bdm.internal.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Checks an image against a board file, and finds where its bytes go. It needs no target. */
public final class Placement {
    private static final Range MODULES = new Range(0xFFF000, 0x1000);

    private Placement() {}

    /** Refuses a board that has no flash. */
    public static void requireFlash(Board board) {
        if (board.flash().isEmpty()) {
            throw new InputException(
                    "board " + board.name() + " has no flash; choose one with --board (`bdm boards` lists them),"
                            + " or let --board auto detect it");
        }
    }

    /** Returns a file's image at the flash's addresses. A raw file with no address fills the banks in turn. */
    public static Image place(Board board, ImageFile file) {
        requireFlash(board);
        if (file.placed()) {
            return place(board, file.name(), file.image());
        }
        WrongFiles.refuse(file.name(), file.image().segments().get(0).data());
        if (file.image().size() > flashSize(board)) {
            throw new InputException(
                    file.name() + ": " + Numbers.formatSize(file.image().size()) + " do not fit in the "
                            + Numbers.formatSize(flashSize(board)) + " of flash of board " + board.name());
        }
        List<Segment> placed = new ArrayList<>();
        long offset = 0;
        for (FlashBank bank : board.flash()) {
            placed.addAll(file.image()
                    .slice(offset, bank.size())
                    .movedTo(bank.address())
                    .segments());
            offset += bank.size();
        }
        return Image.of(placed);
    }

    /** Returns an image at the flash's addresses. It may be linked for where the flash lies while the firmware runs. */
    public static Image place(Board board, String name, Image image) {
        requireFlash(board);
        List<Segment> placed = new ArrayList<>();
        for (Segment segment : image.segments()) {
            for (long at = segment.address(); at < segment.end(); ) {
                long from = at;
                Window window = window(board, at)
                        .orElseThrow(() -> new InputException(name + ": " + Hex.address(from)
                                + " is outside the flash of board " + board.name() + " (" + ranges(board) + ")"));
                Image piece = image.slice(at, Math.min(window.room, segment.end() - at));
                placed.addAll(piece.movedTo(window.address).segments());
                at += piece.size();
            }
        }
        return Image.of(placed);
    }

    public static boolean touchesFlash(Board board, Image image) {
        return image.segments().stream()
                .anyMatch(segment -> touchesFlash(board, new Range(segment.address(), segment.length())));
    }

    /**
     * Tells whether any byte of a range is flash: where the set-up maps a bank, or where the running firmware has one
     * and the set-up has no other memory.
     */
    public static boolean touchesFlash(Board board, Range range) {
        for (FlashBank bank : board.flash()) {
            Range running = new Range(bank.runAddress().orElse(bank.address()), bank.size());
            if (reaches(board, range, bank.range())
                    || (reaches(board, range, running)
                            && firstUnmapped(board, range).isPresent())) {
                return true;
            }
        }
        return false;
    }

    /** The same, once firmware may have moved things: only RAM that is selected now is sure not to be flash. */
    public static boolean touchesFlash(Board board, LiveMap now, Range range) {
        return !now.isOnlyRam(range) && (now.touches(LiveMap.Contents.FLASH, range) || touchesFlash(board, range));
    }

    /** Tells whether a range meets another, or one of its images above the chip's address lines. */
    static boolean reaches(Board board, Range range, Range onBus) {
        long mask = board.chip().addressMask();
        Range folded = new Range(range.address() & mask, range.size());
        return folded.overlaps(onBus) || folded.overlaps(new Range(onBus.address() + mask + 1, onBus.size()));
    }

    /** Refuses an image with a byte where the board has no memory. A board that names none takes any image. */
    public static void requireOnBoard(String name, Image image, Board board) {
        for (Segment segment : image.segments()) {
            OptionalLong outside = firstUnmapped(board, new Range(segment.address(), segment.length()));
            if (outside.isPresent() && !board.allRegions().isEmpty()) {
                throw new InputException(name + ": " + Hex.address(outside.getAsLong())
                        + " is outside the memory of board " + board.name());
            }
        }
    }

    private static OptionalLong firstUnmapped(Board board, Range wanted) {
        List<Range> ranges = new ArrayList<>(board.chip().hasSim() ? List.of(MODULES) : List.of());
        for (Region region : board.allRegions()) {
            ranges.addAll(region.ranges());
        }
        for (long at = wanted.address(); at < wanted.end(); ) {
            long onBus = at & board.chip().addressMask();
            long reach = 0;
            for (Range range : ranges) {
                reach = Math.max(reach, range.contains(onBus) ? range.end() - onBus : 0);
            }
            if (reach == 0) {
                return OptionalLong.of(at);
            }
            at += reach;
        }
        return OptionalLong.empty();
    }

    /** Returns the address for programming of a byte that firmware knows by {@code address}, if that is in flash. */
    public static OptionalLong flashAddress(Board board, long address) {
        return window(board, address).stream().mapToLong(Window::address).findFirst();
    }

    private record Window(long address, long room) {}

    private static Optional<Window> window(Board board, long address) {
        long onBus = address & board.chip().addressMask();
        for (boolean running : new boolean[] {false, true}) {
            for (FlashBank bank : board.flash()) {
                long offset = onBus - (running ? bank.runAddress().orElse(bank.address()) : bank.address());
                if (offset >= 0 && offset < bank.size()) {
                    return Optional.of(new Window(bank.address() + offset, bank.size() - offset));
                }
            }
        }
        return Optional.empty();
    }

    public static long flashSize(Board board) {
        return board.flash().stream().mapToLong(FlashBank::size).sum();
    }

    private static String ranges(Board board) {
        return String.join(
                ", ",
                board.flash().stream().map(bank -> bank.range().toString()).toList());
    }
}
