package bdm.internal.cli.kit.control;

import bdm.error.CancelledException;
import bdm.error.TimedOutException;
import bdm.internal.cli.kit.connection.KnownSymbols;
import bdm.internal.cli.kit.connection.ProgramConsole;
import bdm.internal.cli.kit.connection.TargetAccess;
import bdm.internal.cli.kit.console.Output;
import bdm.internal.control.RunControl;
import bdm.internal.control.Stop;
import bdm.internal.semihost.HostConsole;
import bdm.internal.semihost.Semihost;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import bdm.internal.simulation.Simulation;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The run control of the present session, as the commands and the front ends share it. */
public final class Debugging {
    private final TargetAccess target;
    private final KnownSymbols symbols;
    private final Output output;
    private HostConsole console;
    private final SourceView sourceView;
    private @Nullable RunControl control;
    private @Nullable Semihost semihost;
    private long resetsSeen;
    /** Whether the user has set the target going and has not yet been told of a stop. */
    private boolean stopExpected;
    /** A reset leaves no halted CPU to ask, so one that `sleep` has seen is kept for whoever asks next. */
    private @Nullable Stop unreportedReset;

    Debugging(TargetAccess target, KnownSymbols symbols, Output output, ProgramConsole console, SourceView sourceView) {
        this.sourceView = sourceView;
        this.target = target;
        this.symbols = symbols;
        this.output = output;
        this.console = console;
    }

    /** Connects first if need be. */
    public RunControl control() {
        if (control == null) {
            control = new RunControl(target.session());
            control.catchCrashes();
            control.serveWith(this::serve);
            control.recordHistory();
            target.beforeClosing(this::close);
        }
        control.expectHostTraps(symbols.takeHostTraps());
        return control;
    }

    /**
     * Gives a running program some target time, serving its host calls, and prints why it stopped if it has. Does
     * nothing, and returns nothing, once that is told. A prompt calls this while it waits for the user.
     */
    public Optional<Stop> poll(Duration limit) {
        if (!stopExpected && !control().isRunning()) {
            return Optional.empty();
        }
        Optional<Stop> stop = await(limit);
        stop.ifPresent(this::report);
        return stop;
    }

    /** Joins the program's standard streams to another console, and returns the one that had them. */
    public HostConsole redirectProgram(HostConsole next) {
        HostConsole previous = console;
        console = next;
        return previous;
    }

    /** Halts the target, and prints where it is. */
    public void halt() {
        report(control().halt());
    }

    private void close() {
        try {
            control().close();
        } finally {
            Semihost files = semihost;
            control = null;
            semihost = null;
            stopExpected = false;
            unreportedReset = null;
            if (files != null) {
                files.close();
            }
        }
    }

    /** Notes that a command has set the target going. */
    public void started() {
        stopExpected = true;
        unreportedReset = null;
    }

    public Optional<Stop> await(@Nullable Duration limit) {
        Stop reset = unreportedReset;
        unreportedReset = null;
        return reset != null && !target.session().isHalted()
                ? Optional.of(reset)
                : control().await(limit);
    }

    /** Returns the failure of a wait whose time, as the user wrote it, has run out. */
    public TimedOutException stillRunning(@Nullable String time) {
        return new TimedOutException("the target is still running after " + time
                + target.session().simulation().map(Simulation::pollingRemark).orElse(""));
    }

    /** Lets time pass, and leaves any stop for a later command to report. */
    public void sleep(Duration time) {
        Session session = target.session();
        Duration end = session.port().elapsed().plus(time);
        Duration left = time;
        while (control().isRunning() && left.compareTo(Duration.ZERO) > 0) {
            Optional<Stop> stop = control().await(left);
            if (stop.orElse(null) instanceof Stop.UnaskedReset reset && unreportedReset == null) {
                output.warn("the target had " + reset.describe());
                unreportedReset = reset;
            }
            left = end.minus(session.port().elapsed());
        }
        session.pause(left);
    }

    /** Prints a stop, and returns the command's exit status. */
    public int report(Stop stop) {
        return report(stop, null);
    }

    /** Undoes instructions, and prints the stop and the registers that have changed. */
    public int reportBack(long count) {
        Session session = target.session();
        Map<String, Long> before = session.isHalted() ? RegisterView.values(session.registers()) : null;
        return report(control().back(count, false), before);
    }

    /** Waits for the end of a step that has been begun, and prints the stop and the registers that have changed. */
    public int reportMove() {
        Map<String, Long> before = RegisterView.values(target.session().registers());
        try {
            return report(control().await(null).orElseThrow(), before);
        } catch (CancelledException e) {
            control().halt();
            throw e;
        }
    }

    private int report(Stop stop, @Nullable Map<String, Long> before) {
        stopExpected = false;
        new StopView(target.session(), control(), symbols.get(), stop, before).print(output);
        sourceView.show(target.session(), stop);
        return stop instanceof Stop.UnaskedReset ? StopView.TARGET_FAULT : 0;
    }

    private Semihost.Outcome serve(BdmEntry entry) {
        Session session = target.session();
        if (semihost == null) {
            semihost = new Semihost(session, new Streams(), target.files());
        } else if (resetsSeen != session.resets()) {
            semihost.close();
        }
        resetsSeen = session.resets();
        return semihost.serve(entry);
    }

    /** Leads to whichever console has the program's streams now, as its open files outlast a change. */
    private final class Streams implements HostConsole {
        @Override
        public void write(byte[] bytes) {
            console.write(bytes);
        }

        @Override
        public void writeError(byte[] bytes) {
            console.writeError(bytes);
        }

        @Override
        public byte[] read(int limit) {
            return console.read(limit);
        }
    }
}
