package bdm.internal.discovery;

import bdm.error.FlashException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.flash.driver.ChipIdentifier;
import bdm.internal.session.Session;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The finding that other built-in boards fit the target, and the one in use does not. */
public record BoardMisfit(Board chosen, Detection found) {
    /** Tells whether the chip differs. Otherwise the wrong firmware in the right board would look the same. */
    public boolean isCertain() {
        return found.candidates().stream()
                .noneMatch(board -> board.chip().label().equals(chosen.chip().label()));
    }

    public String describe() {
        return found.board()
                .map(board -> "the board " + (isCertain() ? "is a " : "looks like a ") + board.name() + ", not a "
                        + chosen.name() + "; use --board " + board.name())
                .orElseGet(() -> "the board is not a " + chosen.name() + ", and may be a "
                        + found.candidates().stream().map(Board::name).collect(Collectors.joining(" or "))
                        + "; see `bdm detect`");
    }

    /**
     * Returns a failure with the board that fits named in it, if the one in use does not. The session, whose target has
     * been reset behind its back, is brought to the state after its set-up.
     */
    public static FlashException explain(Session session, FlashException failure) {
        BoardDetector detector =
                new BoardDetector(session.port(), session.simulation().orElse(null), session.options());
        if (!session.isAsSetUp() || !detector.canJudge(session.board())) {
            return failure;
        }
        Optional<BoardMisfit> misfit = detector.misfit(session.board());
        try {
            session.reset(true);
        } catch (TargetException | PodException e) {
            failure.addSuppressed(e);
        }
        return misfit.map(found -> new FlashException(failure.address().orElse(0), found.beside(failure.getMessage())))
                .orElse(failure);
    }

    /** The board is the likelier mistake, so it comes before any draft of a flash part, or in place of it. */
    private String beside(@Nullable String failure) {
        String text = String.valueOf(failure);
        int draft = text.indexOf(ChipIdentifier.ADDING_A_PART);
        if (draft < 0) {
            return text + "\n" + describe();
        }
        String cause = text.substring(0, draft) + "\n" + describe();
        return isCertain() ? cause : cause + text.substring(draft);
    }
}
