package bdm.internal.discovery;

import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.board.Range;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.simulation.Simulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Names the board that is connected, by comparing the chip and its boot memory with board files. It reads through
 * CSBOOT alone: on the wrong board another select may be a write strobe, which a read would pulse.
 */
public final class BoardDetector {
    private static final String PROBE = "`bdm probe -o FILE` works out a board that is not built in";
    private static final String NO_PROBE =
            "this chip cannot be probed: give --board a name that `bdm boards` lists, or a board file of your own";

    private final DebugPort port;
    private final @Nullable Simulation simulation;
    private final SessionOptions options;

    /** The port must have no other session in use: the target is reset, and left halted. */
    public BoardDetector(DebugPort port, @Nullable Simulation simulation, SessionOptions options) {
        this.port = port;
        this.simulation = simulation;
        this.options = options;
    }

    /**
     * Chooses among the built-in boards.
     *
     * @param mayRunFirmware whether the user accepts a pod that cannot connect without running it
     */
    public Detection detect(boolean mayRunFirmware) {
        ChipSurvey.requireHarmless(port, options, mayRunFirmware, "`bdm detect --yes` accepts that");
        return among(Boards.names().stream().map(Boards::load).toList());
    }

    /**
     * Looks for a better board than the built-in one that is in use, as after a failure. It finds none if the target
     * cannot be examined, so that the first failure stands.
     */
    public Optional<BoardMisfit> misfit(Board chosen) {
        if (!canJudge(chosen)) {
            return Optional.empty();
        }
        try {
            Detection found = detect(true);
            boolean fits =
                    found.candidates().stream().anyMatch(other -> other.name().equals(chosen.name()));
            return fits || found.candidates().isEmpty()
                    ? Optional.empty()
                    : Optional.of(new BoardMisfit(chosen, found));
        } catch (TargetException | PodException e) {
            return Optional.empty();
        }
    }

    /** A user's own file may describe a known board in other terms, so only a built-in board is judged. */
    public boolean canJudge(Board chosen) {
        return !options.attach()
                && Boards.names().contains(chosen.name())
                && BootMemory.of(chosen).isPresent();
    }

    Detection among(List<Board> boards) {
        List<BootMemory> all =
                boards.stream().flatMap(board -> BootMemory.of(board).stream()).toList();
        ChipSurvey survey = ChipSurvey.take(port, simulation, options);
        List<BootMemory> sameChip =
                all.stream().filter(boot -> boot.hasChipOf(survey)).toList();
        boolean ownChip = isOwnChip(survey, all);
        Session session = survey.session();
        Range block = ChipSurvey.BOOT_BLOCK;
        if (ownChip && !sameChip.isEmpty()) {
            // Such a board may have a power latch to hold or a second watchdog to feed.
            BootMemory largest = Collections.max(
                    sameChip, Comparator.comparingLong(boot -> boot.range().size()));
            session = Session.openByReset(port, largest.board(), simulation, options, true);
            block = largest.range();
        }
        try (Session open = session) {
            BootSample sample = new BootSample(open.memory(), block);
            String seen = "a " + survey.describe() + "; " + sample.describe();
            List<BootMemory> sameSize =
                    sameChip.stream().filter(sample::hasSizeOf).toList();
            if (sameSize.isEmpty()) {
                return new Detection(Optional.empty(), List.of(), seen, noneFits(survey, sample, boards));
            }
            return judge(sample, sameSize, ownChip, seen);
        } catch (TargetException e) {
            throw OutsideReset.warnOf(e);
        }
    }

    /** Tells whether only ECUs are known to have the chip. Any other may just as well be on a board with no file. */
    private static boolean isOwnChip(ChipSurvey survey, List<BootMemory> all) {
        return survey.chips().size() == 1
                && all.stream()
                        .map(BootMemory::board)
                        .filter(board -> board.chip()
                                .label()
                                .equals(survey.chips().get(0).label()))
                        .allMatch(board -> board.ecu().isPresent());
    }

    private static Detection judge(BootSample sample, List<BootMemory> fitting, boolean ownChip, String seen) {
        Map<BootSample.Sign, List<BootMemory>> bySign = fitting.stream().collect(Collectors.groupingBy(sample::signOf));
        BootSample.Sign sign = Collections.max(bySign.keySet());
        List<BootMemory> best = Objects.requireNonNull(bySign.get(sign));
        List<Board> candidates = best.stream().map(BootMemory::board).toList();
        if (best.size() == 1 && (ownChip || sign != BootSample.Sign.NONE)) {
            Board board = candidates.get(0);
            List<String> remarks = switch (sign) {
                case NONE ->
                    List.of("the flash holds no firmware of " + board.name()
                            + ", so this rests on the chip and the flash's size");
                case VECTORS ->
                    List.of("the firmware of " + board.name()
                            + " has no signature, so this rests on the chip and the reset vectors");
                default -> List.of();
            };
            return new Detection(Optional.of(board), candidates, seen, remarks);
        }
        List<String> remarks = new ArrayList<>();
        if (sign == BootSample.Sign.NONE && sample.hasVectors()) {
            remarks.add("the firmware is not known as any built-in board's, so it may well be another board");
        }
        remarks.add("the board's label and the markings on its memory chips tell; then name it with --board:");
        best.forEach(boot -> remarks.add("  " + boot.board().name() + " boots from " + boot.describe() + " ("
                + boot.board().description().replaceFirst(":.*", "") + ")"));
        if (!ownChip) {
            remarks.add(PROBE);
        }
        return new Detection(Optional.empty(), candidates, seen, remarks);
    }

    private static List<String> noneFits(ChipSurvey survey, BootSample sample, List<Board> boards) {
        String advice = survey.hasSim() ? PROBE : NO_PROBE;
        String alike = boards.stream().filter(sample::startsAs).map(Board::name).collect(Collectors.joining(" or "));
        return alike.isEmpty()
                ? List.of(advice)
                : List.of("it begins like firmware for " + alike + ", but the chip or the size differs", advice);
    }
}
