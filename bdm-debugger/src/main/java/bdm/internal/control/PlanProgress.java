package bdm.internal.control;

import bdm.internal.protocol.Register;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How far a plan has come. The classes that carry it out share this. */
final class PlanProgress {
    private final Session session;
    private final Breakpoints breakpoints;
    private final Traps traps;
    private final CrashCatcher crashes;
    private final Timeline timeline;

    final DeadEndTraps deadEnds;

    @Nullable
    RunPlan plan;
    /** The goals of the run in hand; null between moves. */
    @Nullable
    List<RunPlan.Goal> goals;
    /** Why the CPU is halted, once that is worked out and the plan has ended. */
    @Nullable
    Stop stop;
    /** An entry that is yet to be looked at. */
    @Nullable
    BdmEntry arrival;
    /** The exception that the last step led into. */
    Optional<ExceptionFrame> exception = Optional.empty();

    /** Whether a real board's watched values are known, for this plan and these watchpoints. */
    boolean valuesSampled;
    /** Whether the stop has been looked at for a crash. */
    boolean explained;
    /** Whether a breakpoint at PC is due. The one that the plan started from is not. */
    boolean moved;
    /** Whether the CPU's present run is ours, as against a flash helper's. */
    boolean ownRun;

    boolean stepping;
    boolean resetAskedFor;

    PlanProgress(Session session, Breakpoints breakpoints, Traps traps, CrashCatcher crashes, Timeline timeline) {
        this.session = session;
        this.breakpoints = breakpoints;
        this.traps = traps;
        this.crashes = crashes;
        this.timeline = timeline;
        deadEnds = new DeadEndTraps(traps, crashes);
        arrival = session.entry().orElse(null);
        resetAskedFor = arrival != null;
    }

    void begin(RunPlan next, boolean stopHere) {
        plan = next;
        goals = null;
        stop = null;
        exception = Optional.empty();
        moved = stopHere;
        deadEnds.forget();
        valuesSampled = false;
        crashes.forget();
        resetAskedFor = false;
    }

    /** Returns the watchpoint of a real board or the breakpoint that the CPU has come to. */
    Optional<Stop> due() {
        Optional<Stop> change = valuesSampled ? traps.values().change() : Optional.empty();
        return change.or(() -> breakpoints.at(pc()).map(Stop.AtBreakpoint::new));
    }

    void finish(Stop reason) {
        plan = null;
        stop = reason;
        explained = false;
        timeline.stopped(reason);
        if (!(reason instanceof Stop.AfterReset || reason instanceof Stop.UnaskedReset) || session.isAsSetUp()) {
            traps.disarm();
        }
    }

    long pc() {
        return session.registers().address(Register.PC);
    }
}
