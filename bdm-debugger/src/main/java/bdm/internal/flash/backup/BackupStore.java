package bdm.internal.flash.backup;

import bdm.error.InputException;
import bdm.internal.flash.part.Sector;
import bdm.internal.protocol.Hex;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.TextFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of backups. A file beside a backup marks its job as unfinished, and names the sector that
 * is being erased. */
public final class BackupStore {
    /** Keeps nothing. It is only for a simulated board that ends with the program. */
    public static final BackupStore NONE = new BackupStore(null);

    private static final String MARK = ".unfinished";
    private static final String MISMATCH = "mismatch";

    private final @Nullable Path folder;

    private BackupStore(@Nullable Path folder) {
        this.folder = folder;
    }

    /** A backup and its file. */
    public record Saved(Path file, Backup backup) {
        public boolean isUnfinished() {
            return Files.exists(mark());
        }

        public Path mark() {
            return markOf(file);
        }

        /** Notes which sector is being erased, if any. A note that is lost only makes the next run more doubtful. */
        public void noteErasing(Optional<Sector> sector) {
            writeMark(sector.map(Saved::note).orElse(""));
        }

        /** Notes that the flash holds something that the job does not explain, so that it can prove nothing. */
        public void noteMismatch() {
            writeMark(MISMATCH + "\n");
        }

        public boolean hadMismatch() {
            return TextFile.lines(mark()).contains(MISMATCH);
        }

        private void writeMark(String text) {
            try {
                Files.writeString(mark(), text);
            } catch (IOException e) {
                throw new InputException("cannot write " + mark() + ": " + InputFile.reason(e), e);
            }
        }

        public boolean wasErasing(Sector sector) {
            return TextFile.lines(mark()).contains(note(sector).strip());
        }

        private static String note(Sector sector) {
            return "erasing " + Hex.address(sector.address()) + "\n";
        }

        /** Returns the file that holds the flash as it was before the job's first attempt. */
        public Path original() {
            return backup.continues().map(file::resolveSibling).orElse(file);
        }
    }

    /** Returns the store in a state folder. Simulated boards have their own, so that no real board is given their data. */
    public static BackupStore in(Path stateFolder, boolean simulated) {
        return new BackupStore(stateFolder.resolve(simulated ? "sim-backups" : "backups"));
    }

    /** Writes a backup, reads it back, and marks it as unfinished. */
    public Optional<Saved> save(Backup backup) {
        return folder == null ? Optional.empty() : Optional.of(save(backup, folder));
    }

    private static Saved save(Backup backup, Path folder) {
        String time = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss")
                .withZone(ZoneOffset.UTC)
                .format(backup.created());
        String unique = HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong(), 6);
        Path file = folder.resolve(prefix(backup.board()) + time + "-" + unique + ".zip");
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException(
                    "cannot make the backup folder " + folder + ": " + InputFile.reason(e) + "; nothing was changed",
                    e);
        }
        byte[] bytes = BackupFile.encode(backup);
        AtomicFile.write(file, bytes);
        if (!Arrays.equals(bytes, InputFile.read(file, bytes.length))) {
            throw new InputException(file + ": the backup does not read back; nothing was changed");
        }
        AtomicFile.write(markOf(file), new byte[0]);
        return new Saved(file, backup);
    }

    /** Returns the unfinished jobs on boards of this name, the newest first. */
    public List<Saved> unfinished(String board) {
        return files().stream()
                .filter(file ->
                        nameOf(file).startsWith(prefix(board)) && nameOf(file).endsWith(MARK))
                .map(mark -> load(mark.resolveSibling(
                        nameOf(mark).substring(0, nameOf(mark).length() - MARK.length()))))
                .filter(saved -> saved.backup.board().equals(board))
                .sorted(Comparator.comparing((Saved saved) -> saved.backup.created())
                        .reversed())
                .toList();
    }

    /** Reads every backup, one at a time. One that cannot be read is reported, and passed over. */
    public void forEach(Consumer<Saved> action, Consumer<String> warnings) {
        for (Path file : files()) {
            try {
                if (nameOf(file).endsWith(".zip")) {
                    action.accept(new Saved(file, BackupFile.read(file)));
                }
            } catch (InputException e) {
                warnings.accept(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Returns the backups of the unfinished jobs on boards of this name. */
    public List<Path> unfinishedBackups(String board) {
        return unfinished(board).stream().map(Saved::original).toList();
    }

    /** Takes the mark off. A backup of nothing but blank sectors goes too. */
    public void finish(Saved saved) {
        try {
            Files.deleteIfExists(saved.mark());
            if (!saved.backup.holdsData()) {
                Files.deleteIfExists(saved.file);
            }
        } catch (IOException e) {
            throw new InputException("cannot delete " + saved.mark() + ": " + InputFile.reason(e), e);
        }
    }

    /** Deletes a finished backup after which nothing was changed. */
    public void discard(Saved saved) {
        try {
            Files.deleteIfExists(saved.file);
        } catch (IOException e) {
            throw new InputException("cannot delete " + saved.file + ": " + InputFile.reason(e), e);
        }
    }

    private List<Path> files() {
        Path folder = this.folder;
        if (folder == null || !Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.toList();
        } catch (IOException e) {
            throw new InputException("cannot read the backup folder " + folder + ": " + InputFile.reason(e), e);
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static Saved load(Path file) {
        try {
            return new Saved(file, BackupFile.read(file));
        } catch (InputException e) {
            throw new InputException(
                    e.getMessage() + "; an interrupted job needs it. To give that job up, delete " + markOf(file), e);
        }
    }

    private static Path markOf(Path file) {
        return file.resolveSibling(file.getFileName() + MARK);
    }

    private static String prefix(String board) {
        return board.replaceAll("[^A-Za-z0-9._-]", "_") + "-";
    }
}
