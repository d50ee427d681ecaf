package bdm.internal.flash.job;

import bdm.error.FlashException;
import bdm.error.InputException;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.backup.BackupStore.Saved;
import bdm.internal.flash.plan.FlashPlan;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds the last job on the board at hand among those on all boards of its name, and plans to undo it. */
public final class LatestBackup {
    /**
     * The way back from a job.
     *
     * @param file the backup from before its first attempt
     */
    public record Undoing(Path file, FlashPlan plan) {}

    private final String board;
    private final List<Saved> newestFirst = new ArrayList<>();

    /** Reads the backups, and refuses if there are none. It needs no target. */
    public LatestBackup(BackupStore store, String board, Consumer<String> warnings) {
        this.board = board;
        store.forEach(
                saved -> {
                    if (saved.backup().board().equals(board)) {
                        newestFirst.add(saved);
                    }
                },
                warnings);
        newestFirst.sort(
                Comparator.comparing((Saved saved) -> saved.backup().created()).reversed());
        if (newestFirst.isEmpty()) {
            throw new InputException("there is no flash backup of a board " + board + "; `backups` lists what is kept");
        }
    }

    /** Takes the newest backup that the flash proves to be its own; failing that, with {@code force}, the newest. */
    public Undoing plan(Flasher flasher, boolean force) {
        // A probe that the flash still matches has left nothing to undo, and must not hide the job before it.
        Backup proven = flasher.firstOwned(newestFirst.stream()
                        .filter(saved -> !saved.isOfProbe())
                        .map(Saved::backup)
                        .toList())
                .orElse(null);
        if (proven == null && !force) {
            throw new FlashException("the flash shows no backup of a " + board + " to be this board's: they are other"
                    + " boards', or it has changed since. Nothing was changed; `backups` lists them, and --force"
                    + " restores the newest, " + newestFirst.get(0).original());
        }
        Saved last = newestFirst.stream()
                .filter(saved -> proven == null || saved.backup().equals(proven))
                .findFirst()
                .orElseThrow();
        return new Undoing(last.original(), flasher.planUndoing(attempts(last)));
    }

    /** A later attempt has saved the sector that the one before it left damaged, so all are needed to go back. */
    private List<Backup> attempts(Saved last) {
        Optional<String> first = last.backup().continues();
        List<Backup> attempts = newestFirst.subList(newestFirst.indexOf(last), newestFirst.size()).stream()
                .filter(saved -> saved.original().equals(last.original()))
                .map(Saved::backup)
                .toList();
        if (first.isPresent() && attempts.get(attempts.size() - 1).continues().isPresent()) {
            throw new InputException(last.file() + " was made after an interruption, and the backup from before that, "
                    + first.get() + ", is missing or damaged. Nothing was changed");
        }
        return attempts;
    }
}
