package bdm.internal.board;

import bdm.error.InputException;
import bdm.internal.mcu.Chip;
import bdm.internal.mcu.ChipFiles;
import bdm.internal.mcu.ChipModule;
import bdm.internal.protocol.Size;
import bdm.internal.text.InputFile;
import bdm.internal.text.Resources;
import bdm.internal.text.TextFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Finds boards. */
public final class Boards {
    private static final String FLAT = "flat";
    private static final int MAX_FILE_BYTES = 256 << 10;

    private static final String SUFFIX = ".toml";

    /** Scripts may rely on the order of these. Any other bundled file follows them, by name. */
    private static final List<String> FIRST =
            List.of(FLAT, "trionic5.2", "trionic5.5", "trionic7", "trionic8", "mrm332", "hp58503a", "bcc332");

    private Boards() {}

    /** Returns the names of the built-in boards. */
    public static List<String> names() {
        Set<String> names = new LinkedHashSet<>(FIRST);
        names.addAll(Resources.namesBeside(Boards.class, FLAT, SUFFIX));
        return List.copyOf(names);
    }

    /**
     * Returns the built-in board of this name, in any letter case, or else reads the board file at this path.
     *
     * @throws InputException if there is neither, or the file has a mistake
     */
    public static Board load(String nameOrFile) {
        if (nameOrFile.equalsIgnoreCase(FLAT)) {
            return flat();
        }
        return BoardReader.read(nameOrFile, source(nameOrFile));
    }

    /** Reads a board file's text, which messages call by a name. */
    public static Board parse(String name, String text) {
        return BoardReader.read(name, text);
    }

    /** Returns the text of the file that {@link #load} reads, with LF line ends. */
    public static String source(String nameOrFile) {
        String name = nameOrFile.toLowerCase(Locale.ROOT);
        byte[] bytes = isBuiltIn(name) ? Resources.read(Boards.class, name + SUFFIX) : userFile(nameOrFile);
        return String.join("\n", TextFile.lines(nameOrFile, bytes)) + "\n";
    }

    private static boolean isBuiltIn(String name) {
        return FIRST.contains(name)
                || (!name.contains("/")
                        && !name.contains("\\")
                        && Resources.find(Boards.class, name + SUFFIX).isPresent());
    }

    private static byte[] userFile(String name) {
        Path file = InputFile.path(name);
        if (name.isBlank() || Files.notExists(file)) {
            throw new InputException("'" + name + "' is neither a built-in board nor a file; the built-in boards are "
                    + String.join(", ", names()));
        }
        return InputFile.read(file, MAX_FILE_BYTES);
    }

    /** Returns what a real pod is taken to be connected to: some CPU32 chip, with no set-up and no known memory. */
    public static Board bare() {
        return new Board(
                "bare",
                "Any CPU32 chip, with no set-up",
                "",
                ChipFiles.get(Chip.UNKNOWN),
                new BoardClock(
                        BoardClock.Source.CRYSTAL,
                        BoardClock.WATCH_CRYSTAL_HZ,
                        OptionalLong.empty(),
                        BoardClock.CAUTIOUS_DSCLK_HZ),
                BusWiring.PLAIN,
                List.of(),
                List.of(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                List.of());
    }

    /** Returns the simulator's default board. It equals flat.toml, but spares each run the opening of any file. */
    public static Board flat() {
        List<ChipModule> modules = List.of(
                new ChipModule("sim", 0xFFFA00, 0x80, "sim", 0, List.of("registers sim")),
                new ChipModule("tpuram", 0xFFFB00, 0x40, "tpuram", 2048, List.of("registers tpuram")),
                new ChipModule("qsm", 0xFFFC00, 0x200, "qsm", 0, List.of("registers qsm")),
                new ChipModule("tpu", 0xFFFE00, 0x200, "tpu", 0, List.of("registers tpu")));
        Chip mc68332 = new Chip("68332", 0xFF_FFFF, true, OptionalLong.empty(), OptionalLong.empty(), false, modules);
        return new Board(
                FLAT,
                "MC68332 with 8M of RAM at 0; the simulator's default",
                "Exists only in the simulator. The watchdog runs until the program turns it off.",
                mc68332,
                new BoardClock(
                        BoardClock.Source.CRYSTAL, BoardClock.WATCH_CRYSTAL_HZ, OptionalLong.of(8_388_608), 2_000_000),
                new BusWiring(0xFFFF, BusWiring.Unanswered.BUS_ERROR),
                List.of(new BoardMemory(
                        "ram", BoardMemory.Kind.RAM, OptionalLong.of(0), 8 << 20, Wiring.X16, new Decode.Fixed(0, 0))),
                List.of(),
                Optional.empty(),
                List.of(new SetUpStep.Write(0xFFFA00, Size.WORD, 0x60CF, SetUpStep.SUPERVISOR_DATA)),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                Optional.empty(),
                List.of());
    }
}
