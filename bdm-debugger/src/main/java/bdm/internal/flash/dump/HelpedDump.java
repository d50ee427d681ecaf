package bdm.internal.flash.dump;

import bdm.error.BdmException;
import bdm.error.CancelledException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.FlashBank;
import bdm.internal.board.Range;
import bdm.internal.flash.driver.WriteGate;
import bdm.internal.flash.helper.FlashHelper;
import bdm.internal.image.Image;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Borrows the CPU and the helper RAM for a dump of flash or ROM, where that is safe, and gives them back as they were. */
final class HelpedDump {
    /** Below this many times the helper's RAM, saving, testing and restoring that costs more than a second reading. */
    private static final int LEAST_TIMES_RAM = 16;

    private static final int MOST_FAULTS = 2;

    private final Session session;
    private final Range ram;
    private final Map<Range, byte[]> read = new HashMap<>();
    private Optional<Image> saved = Optional.empty();
    private Optional<RuntimeException> failure = Optional.empty();

    private HelpedDump(Session session, Range ram) {
        this.session = session;
        this.ram = ram;
    }

    /** Returns the verified contents of those ranges that the helper could see to. */
    static Map<Range, byte[]> read(Session session, List<Range> ranges, Progress progress) {
        Board board = session.board();
        Optional<Range> ram = FlashHelper.ramOf(board);
        if (ram.isEmpty() || !isSafe(session)) {
            return Map.of();
        }
        List<Range> suited = ranges.stream()
                .filter(range -> range.size() >= LEAST_TIMES_RAM * ram.get().size() && isFlashOrRom(board, range))
                .toList();
        if (suited.isEmpty()) {
            return Map.of();
        }
        HelpedDump dump = new HelpedDump(session, ram.get());
        try (Session.Loan loan = session.lend()) {
            dump.readAndTidy(loan, suited, progress);
        } catch (BdmException e) {
            if (dump.saved.isPresent()) {
                dump.warn("the registers and the helper RAM at " + dump.ram + " may not have been put back");
            }
            dump.failure.ifPresent(first -> first.addSuppressed(e));
            throw dump.failure.orElse(e);
        }
        if (dump.failure.isPresent()) {
            throw dump.failure.get();
        }
        return dump.read;
    }

    private static boolean isSafe(Session session) {
        return !session.options().attach()
                && !session.board().setup().isEmpty()
                && session.port().flashCommands().isEmpty()
                && session.isUntouched()
                && WriteGate.isTight(session.board());
    }

    static boolean isFlashOrRom(Board board, Range range) {
        Stream<Range> roms = board.memories().stream()
                .filter(memory -> memory.kind() == BoardMemory.Kind.ROM
                        && memory.address().isPresent())
                .map(memory -> new Range(memory.address().getAsLong(), memory.size()));
        return Stream.concat(board.flash().stream().map(FlashBank::range), roms)
                .anyMatch(whole -> whole.contains(range.address()) && whole.contains(range.end() - 1));
    }

    private void readAndTidy(Session.Loan loan, List<Range> ranges, Progress progress) {
        WriteGate gate = new WriteGate(session);
        boolean upset = false;
        try {
            saved = Optional.of(Image.of(
                    ram.address(), session.memory().readChecked(ram.address(), (int) ram.size(), Progress.NONE)));
            FlashHelper.install(session, reason -> {}).ifPresent(helper -> {
                SummedReader reader = new SummedReader(session, helper);
                ranges.forEach(range -> read.put(range, reader.read(range, progress)));
            });
        } catch (DisputedReadingException e) {
            failure = Optional.of(e);
        } catch (TargetException e) {
            // Reading twice will show whether the fault is the helper's alone.
            saved.ifPresent(overwritten ->
                    warn("the checksum on the target failed (" + e.getMessage() + "); resetting, and reading twice"));
            upset = true;
        } catch (RuntimeException e) {
            failure = Optional.of(e);
        }
        tidy(loan, gate, upset || !session.isHalted());
    }

    /** A cancellation waits until all is back, and after a fault it starts again from a reset. */
    private void tidy(Session.Loan loan, WriteGate closed, boolean needsReset) {
        Optional<WriteGate> gate = needsReset ? Optional.empty() : Optional.of(closed);
        int faults = 0;
        while (true) {
            try {
                if (gate.isEmpty()) {
                    session.reset(true);
                    gate = Optional.of(new WriteGate(session));
                }
                saved.ifPresent(this::restore);
                gate.get().releaseAll();
                loan.giveBack();
                return;
            } catch (CancelledException e) {
                failure = failure.or(() -> Optional.of(e));
            } catch (TargetException e) {
                if (++faults > MOST_FAULTS) {
                    throw e;
                }
                warn("putting the helper RAM and the registers back failed (" + e.getMessage()
                        + "); resetting, and trying again");
                gate = Optional.empty();
            }
        }
    }

    private void restore(Image contents) {
        ImageTransfer.load(session.memory(), contents, Progress.NONE)
                .flatMap(first -> ImageTransfer.load(session.memory(), contents, Progress.NONE))
                .ifPresent(difference -> warn("the helper RAM could not be put back: " + difference.describe()));
    }

    private void warn(String warning) {
        session.options().warnings().accept(warning);
    }
}
