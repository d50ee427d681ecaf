package bdm.internal.cli.kit.connection;

import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.capture.SnapshotTaker;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.connect.Connection;
import bdm.internal.discovery.BoardDetector;
import bdm.internal.discovery.Detection;
import bdm.internal.protocol.DebugPort;
import bdm.internal.semihost.HostFolder;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.session.SessionSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One run's way to the target. It connects when a command first asks, so a command that checks its arguments and files
 * first leaves the target untouched when they are wrong.
 */
public final class TargetAccess implements SessionSource {
    private final TargetSettings settings;
    private final SerialBridge serial;
    private final Statistics statistics;
    private final Output output;
    private final Deque<Runnable> tidyings = new ArrayDeque<>();
    private @Nullable Connection connection;
    private @Nullable Session session;
    private @Nullable Board detected;

    TargetAccess(TargetSettings settings, SerialBridge serial, Statistics statistics, Output output) {
        this.output = output;
        this.settings = settings;
        this.serial = serial;
        this.statistics = statistics;
    }

    @Override
    public Board board() {
        if (!settings.detectsBoard()) {
            return settings.board();
        }
        if (detected == null) {
            Detection detection = detect(false);
            detected = detection.require();
            output.note("board: " + detected.name());
            detection.remarks().forEach(output::warn);
        }
        return detected;
    }

    /** Returns the board for work that needs no target: with {@code --board auto}, none until it has been detected. */
    public Board boardSoFar() {
        return settings.isBoardAuto() && detected == null ? Boards.bare() : board();
    }

    /** Resets the target to see which built-in board it is. The next {@link #session} connects again. */
    public Detection detect(boolean mayRunFirmware) {
        closeSession();
        return detector().detect(mayRunFirmware);
    }

    private BoardDetector detector() {
        Connection open = connection();
        return new BoardDetector(open.port(), open.simulation().orElse(null), sessionOptions());
    }

    /** Returns the folder whose files the target's program may use. */
    public HostFolder files() {
        return settings.files();
    }

    /** Tells whether the flash outlives this run of the program: it is a real board's, or is kept in a file. */
    public boolean hasLastingFlash() {
        return !isSimulated() || settings.hasFlashFile();
    }

    /** Returns the pod that the options, the environment or the project file name; empty if none does. */
    public String namedPod() {
        return settings.namedPod();
    }

    /** Likewise the board: a name, a file or {@code auto}. */
    public String namedBoard() {
        return settings.namedBoard();
    }

    public boolean isSimulated() {
        return settings.isSimulated();
    }

    @Override
    public boolean hasBoardsMap() {
        return session == null ? !sessionOptions().attach() : session.isAsSetUp();
    }

    /** Opens the pod, or powers the simulated board up, and does nothing to the target. */
    public Connection connection() {
        if (connection == null) {
            connection = settings.connect();
            if (connection.simulation().isPresent()) {
                connection.simulation().get().warnTo(sessionOptions().warnings());
                serial.open();
                connection.simulation().get().connectSerial(serial);
            }
        }
        return connection;
    }

    @Override
    public Session session() {
        if (session == null) {
            Connection open = connection();
            Board board = board();
            try {
                session = Session.open(open.port(), board, open.simulation().orElse(null), sessionOptions());
            } catch (BusErrorException e) {
                throw detector()
                        .misfit(board)
                        .map(misfit -> new BusErrorException(e.address(), e.getMessage() + "\n" + misfit.describe()))
                        .orElse(e);
            }
        }
        return session;
    }

    /** Returns the session, and connects to a real target without the reset that would lose what it holds. */
    public Session sessionAsFound() {
        if (session == null && !isSimulated() && !sessionOptions().attach()) {
            DebugPort port = connection().port();
            if (!port.status().frozen()) {
                throw new InputException("the target is running: add --attach to halt it for this and let it go on");
            }
            session = Session.open(port, board(), null, sessionOptions().attaching());
        }
        return session();
    }

    /** Returns the text of the board's file for a snapshot, and leaves the target alone. */
    public String boardFile() {
        if (settings.detectsBoard() && detected == null) {
            throw new InputException("--board auto would reset the target; name its board");
        }
        SnapshotTaker.requireMemories(board());
        return detected == null ? settings.boardFile() : Boards.source(detected.name());
    }

    /** Returns the session if there is one yet. */
    public Optional<Session> connectedSession() {
        return Optional.ofNullable(session);
    }

    /** Returns the session just after a reset into BDM. If there was none, that reset is how it connects. */
    public Session resetSession(boolean setUp) {
        if (session == null) {
            Connection open = connection();
            session =
                    Session.openByReset(open.port(), board(), open.simulation().orElse(null), sessionOptions(), setUp);
        } else {
            session.reset(setUp);
        }
        return session;
    }

    /** Closes the session, and keeps the pod open. The next {@link #session} connects again. */
    public void closeSession() {
        List<Runnable> steps = new ArrayList<>(tidyings);
        if (session != null) {
            steps.add(session::close);
        }
        try {
            runAll(steps);
        } finally {
            tidyings.clear();
            session = null;
        }
    }

    /** Closes the session and the pod. The next {@link #session} connects afresh; on the simulator, to a new board. */
    public void disconnect() {
        Connection open = connection;
        if (open != null) {
            try {
                runAll(List.of(this::closeSession, open::close, () -> statistics.add(open)));
            } finally {
                connection = null;
            }
        }
    }

    /** Takes every step, and then throws the first failure. */
    private static void runAll(List<Runnable> steps) {
        RuntimeException first = null;
        for (Runnable step : steps) {
            try {
                step.run();
            } catch (RuntimeException e) {
                first = first == null ? e : first;
            }
        }
        if (first != null) {
            throw first;
        }
    }

    /** Adds a job that tidies the target up just before the present session closes. */
    public void beforeClosing(Runnable tidying) {
        tidyings.push(tidying);
    }

    public SessionOptions sessionOptions() {
        return settings.sessionOptions();
    }
}
