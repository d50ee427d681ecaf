package bdm.internal.flash.dump;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.BoardMemory;
import bdm.internal.board.Range;
import bdm.internal.ecu.EcuFamily;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Segment;
import bdm.internal.memory.Placement;
import bdm.internal.text.AtomicFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.TextFile;
import bdm.internal.text.TomlFields;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.tomlj.Toml;

/**
 * The files that dumps have been written over, each content once. A copy is named by its SHA-256 and its old name, and
 * a note beside it says where it came from. Every later release must read notes of format 1.
 */
public final class ReplacedDumps {
    private static final int FORMAT = 1;
    private static final int HASH_DIGITS = 16;
    private static final int LONGEST_NAME = 80;
    private static final String NOTE = ".toml";
    private static final Range ON_CHIP_REGISTERS = new Range(0xFFF000, 0x1000);

    private final Path folder;

    public ReplacedDumps(Path stateFolder) {
        folder = stateFolder.resolve("dumps");
    }

    /** Tells whether a dump may be of flash or ROM. Memory that the board file does not describe may be either. */
    public static boolean mayBeFirmware(Board board, Image dump) {
        List<Range> changing = new ArrayList<>(board.helperRam().stream().toList());
        if (board.chip().hasSim()) {
            changing.add(ON_CHIP_REGISTERS);
        }
        for (BoardMemory memory : board.memories()) {
            if (memory.kind() != BoardMemory.Kind.ROM) {
                memory.address().ifPresent(address -> changing.add(new Range(address, memory.size())));
            }
        }
        long start = dump.start() & board.chip().addressMask();
        long last = start + dump.end() - dump.start() - 1;
        return Placement.touchesFlash(board, dump)
                || changing.stream().noneMatch(range -> range.contains(start) && range.contains(last));
    }

    /** Tells whether a file is an ECU's image, which not even a dump of RAM may destroy. */
    public static boolean holdsEcuSoftware(Path file) {
        return Files.isRegularFile(file) && softwareIn(file).isPresent();
    }

    /** Keeps what a file holds, unless that is nothing or is what will be written, and returns where. */
    public Optional<Path> keep(AtomicFile file, byte[] replacement, Board board, boolean simulated) {
        try {
            return file.contentsToLose(ImageFile.MAX_BYTES)
                    .filter(old -> old.length > 0 && !Arrays.equals(old, replacement))
                    .map(old -> keep(file.path(), old, board, simulated));
        } catch (InputException e) {
            throw new InputException(
                    "cannot keep the earlier " + file.path() + ": " + e.getMessage()
                            + ". It was not replaced; dump to another name, or set XDG_STATE_HOME",
                    e);
        }
    }

    /** Keeps a dump that has no file of its own, such as one that is handed to a browser, and returns where. */
    public Path keepAs(String name, byte[] contents, Board board, boolean simulated) {
        return store(folder.resolve(prefixOf(contents) + plain(name)), name, contents, board, simulated);
    }

    /** Lists the copies. One whose note is damaged is reported, and left out. */
    List<KeptFile> list(Consumer<String> warnings) {
        List<KeptFile> kept = new ArrayList<>();
        for (Path copy : files()) {
            if (Files.exists(noteOf(copy))) {
                try {
                    kept.add(describe(copy));
                } catch (IOException | InputException | IllegalArgumentException | DateTimeException e) {
                    warnings.accept("cannot read the note on " + copy + ": " + e.getMessage());
                }
            }
        }
        return kept;
    }

    private Path keep(Path original, byte[] contents, Board board, boolean simulated) {
        String prefix = prefixOf(contents);
        Path copy = files().stream()
                .filter(file -> String.valueOf(file.getFileName()).startsWith(prefix) && Files.exists(noteOf(file)))
                .filter(file -> holds(file, contents))
                .findFirst()
                .orElse(folder.resolve(prefix + plain(String.valueOf(original.getFileName()))));
        return store(copy, original.toAbsolutePath().toString(), contents, board, simulated);
    }

    private static String prefixOf(byte[] contents) {
        return DumpChecks.sha256(contents).substring(0, HASH_DIGITS) + "-";
    }

    private static String plain(String name) {
        return name.substring(Math.max(0, name.length() - LONGEST_NAME)).replaceAll("[^A-Za-z0-9._-]", "_");
    }

    private Path store(Path copy, String original, byte[] contents, Board board, boolean simulated) {
        if (!holds(copy, contents)) {
            try {
                Files.createDirectories(folder);
            } catch (IOException e) {
                throw new InputException("cannot make the folder " + folder + ": " + InputFile.reason(e), e);
            }
            AtomicFile.write(copy, contents);
            if (!holds(copy, contents)) {
                throw new InputException(copy + " does not read back");
            }
        }
        if (!Files.exists(noteOf(copy))) {
            String note = "format = " + FORMAT + "\n"
                    + "replaced = \"" + Instant.now() + "\"\n"
                    + "file = \"" + Toml.tomlEscape(original) + "\"\n"
                    + "board = \"" + Toml.tomlEscape(board.name()) + "\"\n"
                    + "pod = \"" + (simulated ? "sim" : "real") + "\"\n";
            AtomicFile.write(noteOf(copy), note.getBytes(StandardCharsets.UTF_8));
        }
        return copy;
    }

    private static KeptFile describe(Path copy) throws IOException {
        TomlFields note = TomlFields.parse(String.join("\n", TextFile.lines(noteOf(copy))));
        if (note.number("format") != FORMAT) {
            throw new IllegalArgumentException("it has format " + note.number("format") + " and needs a newer bdm");
        }
        Optional<EcuIdentity> software = softwareIn(copy);
        return new KeptFile(
                KeptFile.Kind.DUMP,
                copy,
                Instant.parse(note.string("replaced")),
                software.map(EcuIdentity::board).orElse(note.string("board")),
                note.string("pod").equals("sim"),
                software.map(EcuIdentity::describe),
                Files.size(copy),
                Optional.of(note.string("file")));
    }

    /** The file that was replaced may have been anything. */
    private static Optional<EcuIdentity> softwareIn(Path copy) {
        try {
            List<Segment> segments = ImageFile.read(copy).image().segments();
            return segments.size() == 1 ? EcuFamily.identifyAny(segments.get(0).data()) : Optional.empty();
        } catch (InputException noImage) {
            return Optional.empty();
        }
    }

    private static boolean holds(Path file, byte[] contents) {
        return Files.isRegularFile(file) && Arrays.equals(contents, InputFile.read(file, ImageFile.MAX_BYTES));
    }

    private List<Path> files() {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (IOException e) {
            throw new InputException("cannot read the folder " + folder + ": " + InputFile.reason(e), e);
        }
    }

    private static Path noteOf(Path copy) {
        return copy.resolveSibling(copy.getFileName() + NOTE);
    }
}
