package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.cli.kit.console.Console;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.cli.kit.option.GlobalOption;
import bdm.internal.cli.kit.option.GlobalOptions;
import bdm.internal.cli.kit.option.ProjectFile;
import bdm.internal.connect.Connection;
import bdm.internal.discovery.ImageBoard;
import bdm.internal.image.ImageFile;
import bdm.internal.semihost.HostFolder;
import bdm.internal.session.Cancellation;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.snapshot.Snapshot;
import bdm.internal.snapshot.SnapshotFile;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import bdm.internal.transport.trace.Trace;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the options, the environment and the project file say about the pod and the board. */
public final class TargetSettings {
    private static final String SIMULATOR = "sim";
    private static final String AUTO = "auto";

    private final GlobalOptions options;
    private final ProjectFile project;
    private final String pod;
    private final boolean simulatedByProject;
    private final boolean onlyRuns;
    private final String boardName;
    private final Output output;
    private SessionOptions sessionOptions;
    private boolean readingDebugRam;
    private final HostFolder files;
    private @Nullable Board board;
    private @Nullable Snapshot snapshot;
    private @Nullable SimulatorOptions simulatorOptions;
    private boolean readingImages;
    private ToLongFunction<String> addresses = Numbers::address;
    private @Nullable Trace trace;

    TargetSettings(GlobalOptions options, Console console, Output output, Cancellation cancellation) {
        this.options = options;
        this.output = output;
        Map<String, String> environment = console.environment();
        String command =
                options.command().isEmpty() ? "help" : options.command().get(0);
        // A mistake in the project file must not keep anyone from the help.
        boolean onlyTells =
                command.equalsIgnoreCase("help") || options.has(GlobalOption.HELP) || options.has(GlobalOption.VERSION);
        project = onlyTells ? ProjectFile.NONE : ProjectFile.find(Path.of(""));
        // `serve` is the simulator's own command: nobody can take what it offers for a real board.
        boolean serves = command.equalsIgnoreCase("serve");
        onlyRuns = command.equalsIgnoreCase("run");
        boolean restores = options.has(GlobalOption.SIM_SNAPSHOT);
        String namedPod = options.value(GlobalOption.POD)
                .orElse(serves || restores ? SIMULATOR : environment.getOrDefault("BDM_POD", ""));
        pod = namedPod.isEmpty() ? project.pod() : namedPod;
        simulatedByProject = namedPod.isEmpty() && isSimulated();
        String namedBoard = options.value(GlobalOption.BOARD).orElse(environment.getOrDefault("BDM_BOARD", ""));
        boardName = namedBoard.isEmpty() ? project.board() : namedBoard;
        OptionalInt clockHz = options.has(GlobalOption.CLOCK)
                ? OptionalInt.of(
                        Numbers.frequency(options.all(GlobalOption.CLOCK).get(0)))
                : project.clockHz();
        sessionOptions =
                new SessionOptions(restores || options.has(GlobalOption.ATTACH), clockHz, cancellation, output::warn);
        files = options.has(GlobalOption.FILES)
                ? HostFolder.of(InputFile.path(options.all(GlobalOption.FILES).get(0)))
                : HostFolder.NONE;
        for (GlobalOption option : GlobalOption.values()) {
            if (option.flag.startsWith("--sim-") && options.has(option) && !isSimulated()) {
                throw new InputException(option.flag + " needs --pod sim");
            }
        }
    }

    /** Lets the address of --sim-image be an expression, which needs the board that these settings give. */
    public void takeAddressesFrom(ToLongFunction<String> expressions) {
        addresses = expressions;
    }

    String namedPod() {
        return pod;
    }

    String namedBoard() {
        return boardName;
    }

    boolean hasFlashFile() {
        return !options.all(GlobalOption.SIM_FLASH).isEmpty();
    }

    boolean isSimulated() {
        return pod.equalsIgnoreCase(SIMULATOR);
    }

    ProjectFile project() {
        return project;
    }

    HostFolder files() {
        return files;
    }

    SessionOptions sessionOptions() {
        Optional<String> debugRam = options.value(GlobalOption.DEBUG_RAM);
        if (debugRam.isPresent() && sessionOptions.debugRam().isEmpty()) {
            if (readingDebugRam) {
                throw new InputException("the address of --debug-ram cannot depend on the target");
            }
            readingDebugRam = true;
            try {
                long address = addresses.applyAsLong(debugRam.get());
                if (address % 2 != 0) {
                    throw new InputException("--debug-ram needs an even address, not " + debugRam.get());
                }
                sessionOptions = sessionOptions.withDebugRam(address);
            } finally {
                readingDebugRam = false;
            }
        }
        return sessionOptions;
    }

    /** Tells whether the board is to be found out from the target. */
    boolean detectsBoard() {
        return isBoardAuto() && !isSimulated();
    }

    boolean isBoardAuto() {
        return boardName.equalsIgnoreCase(AUTO);
    }

    /** Returns the text of the board's file. */
    String boardFile() {
        return options.has(GlobalOption.SIM_SNAPSHOT)
                ? snapshot().boardFile()
                : Boards.source(boardName.isEmpty() || isBoardAuto() ? board().name() : boardName);
    }

    private Snapshot snapshot() {
        if (snapshot == null) {
            String file = options.all(GlobalOption.SIM_SNAPSHOT).get(0);
            Snapshot read = SnapshotFile.read(InputFile.path(file));
            String name = read.board().name();
            if (options.has(GlobalOption.BOARD)
                    && !isBoardAuto()
                    && !Boards.load(boardName).name().equals(name)) {
                throw new InputException(
                        file + " is a snapshot of " + name + " and brings its own board file; leave --board out");
            }
            output.note("snapshot of " + name + " from " + read.created() + ", halted by " + read.haltedBy());
            snapshot = read;
        }
        return snapshot;
    }

    Board board() {
        if (options.has(GlobalOption.SIM_SNAPSHOT)) {
            return snapshot().board();
        }
        if (board == null && isBoardAuto()) {
            board = ImageBoard.of(simulatedContents());
            output.note("board: " + board.name());
        }
        if (board == null) {
            board = !boardName.isEmpty() ? Boards.load(boardName) : isSimulated() ? Boards.flat() : Boards.bare();
        }
        return board;
    }

    /** Reads the files that fill the simulator's memory. Their addresses may depend on the board, so are left out. */
    private List<ImageFile> simulatedContents() {
        Stream<ImageFile> kept = options.all(GlobalOption.SIM_FLASH).stream()
                .map(InputFile::path)
                .filter(file -> file.toFile().length() > 0)
                .map(ImageFile::read);
        Stream<ImageFile> images =
                options.all(GlobalOption.SIM_IMAGE).stream().map(argument -> ImageFile.read(argument, address -> 0));
        return Stream.concat(kept, images).toList();
    }

    Connection connect() {
        if (!isSimulated()) {
            return Connection.toPod(pod, trace());
        }
        if (simulatorOptions == null) {
            if (readingImages) {
                throw new InputException(
                        "the address of --sim-image cannot depend on the target's registers or memory");
            }
            if (simulatedByProject) {
                output.note("note: " + project.name() + " chooses the simulator");
            }
            readingImages = true;
            try {
                simulatorOptions = readSimulatorOptions();
            } finally {
                readingImages = false;
            }
        }
        Connection connection = options.has(GlobalOption.SIM_SNAPSHOT)
                ? Connection.toSnapshot(snapshot(), simulatorOptions, trace(), sessionOptions)
                : Connection.toSimulator(board(), simulatorOptions, trace());
        try {
            options.value(GlobalOption.SIM_VCD).ifPresent(file -> connection.recordWaveform(InputFile.path(file)));
        } catch (InputException e) {
            connection.close();
            throw e;
        }
        return connection;
    }

    public void closeTrace() {
        if (trace != null) {
            trace.close();
        }
    }

    private Trace trace() {
        if (trace == null) {
            Optional<String> file = options.value(GlobalOption.TRACE);
            trace = file.isPresent() ? Trace.toFile(InputFile.path(file.get())) : Trace.OFF;
        }
        return trace;
    }

    private SimulatorOptions readSimulatorOptions() {
        // Nothing follows a `run` on the command line that could go back.
        SimulatorOptions result = onlyRuns ? SimulatorOptions.NONE.withoutHistory() : SimulatorOptions.NONE;
        for (String argument : options.all(GlobalOption.SIM_IMAGE)) {
            ImageFile file = ImageFile.read(argument, addresses);
            file.warnings().forEach(output::warn);
            result = result.withImage(file.imageOrAt(Simulator.defaultImageAddress(board())));
        }
        for (String fault : options.all(GlobalOption.SIM_FAULT)) {
            result = result.withFault(SimFault.parse(fault));
        }
        for (String file : options.all(GlobalOption.SIM_FLASH)) {
            result = result.withFlashFile(InputFile.path(file));
        }
        for (String part : options.all(GlobalOption.SIM_CHIP)) {
            result = result.withChip(part);
        }
        for (String time : options.all(GlobalOption.SIM_LATENCY)) {
            result = result.withLatency(Numbers.time(time));
        }
        return result;
    }
}
