package bdm.internal.flash.backup;

import bdm.internal.board.FlashFamily;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The record of one job, saved before it changes anything: enough to undo it, to finish it, and to know the board again.
 *
 * @param software what the flash held before the job, if that was recognised
 * @param continues the file name of the backup from before the first attempt, if this job finishes an interrupted one
 * @param crcs of every sector of the board before the job, in order of address
 * @param changes in the order in which they are made
 */
public record Backup(
        String board,
        Instant created,
        Optional<String> software,
        Optional<String> continues,
        List<Bank> banks,
        Map<Sector, Integer> crcs,
        List<SectorChange> changes) {
    /** The chips that a bank held. */
    public record Bank(long address, String parts, FlashFamily family) {}

    /** Tells whether there is anything to go back to but blank flash. */
    public boolean holdsData() {
        return continues.isPresent() || !changes.stream().allMatch(SectorChange::wasBlank);
    }

    /** Tells whether it has the old contents of all that later changes put at stake. */
    public boolean covers(List<SectorChange> later) {
        List<Sector> saved = changes.stream().map(SectorChange::sector).toList();
        return later.stream().allMatch(change -> change.wasBlank() || saved.contains(change.sector()));
    }

    /** Returns what the changed sectors held. */
    public Image before() {
        return Image.of(changes.stream()
                .map(change -> new Segment(change.sector().address(), change.before()))
                .toList());
    }

    /** Returns what the changed sectors are to hold. */
    public Image after() {
        return SectorChange.imageAfter(changes);
    }
}
