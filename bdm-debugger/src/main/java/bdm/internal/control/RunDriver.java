package bdm.internal.control;

import bdm.internal.protocol.Register;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import bdm.internal.session.WaitResult;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries a plan out, one move at a time, and keeps it true through entries into BDM, resets and failures. */
final class RunDriver {
    private final Session session;
    private final Breakpoints breakpoints;
    private final Traps traps;
    private final CrashCatcher crashes;
    private final Timeline timeline;
    private final PlanProgress progress;
    private final EntryExaminer examiner;
    private final PlanMover mover;

    private boolean waiting;
    private boolean resetUnasked;

    RunDriver(
            Session session,
            Breakpoints breakpoints,
            Traps traps,
            Stepper stepper,
            CrashCatcher crashes,
            Timeline timeline) {
        this.session = session;
        this.breakpoints = breakpoints;
        this.traps = traps;
        this.crashes = crashes;
        this.timeline = timeline;
        progress = new PlanProgress(session, breakpoints, traps, crashes, timeline);
        examiner = new EntryExaminer(session, breakpoints, traps, progress);
        mover = new PlanMover(session, breakpoints, traps, stepper, crashes, timeline, progress, examiner);
    }

    HostCalls serveWith(HostCalls calls) {
        return examiner.serveWith(calls);
    }

    boolean isUnderWay() {
        return progress.plan != null && progress.arrival == null;
    }

    boolean isRunningFreely() {
        return isUnderWay() && RunPlan.FREE_RUN.equals(progress.plan);
    }

    /** Tells whether the CPU still stands where a null pointer has led it, so that there is nothing to run. */
    boolean isStuckAtZero() {
        return progress.stop instanceof Stop.JumpToZero && progress.pc() == 0 && crashes.guardsZero();
    }

    boolean wasResetUnasked() {
        return resetUnasked;
    }

    void begin(RunPlan next, boolean stopHere) {
        progress.begin(next, stopHere);
    }

    /** Takes a call that has just been started for our own. */
    void adoptCall(long returnAddress) {
        progress.begin(RunPlan.FREE_RUN, false);
        if (returnAddress != 0 && crashes.guardsZero()) {
            progress.deadEnds.guardZero();
        }
        traps.stopAtHandlers(crashes.simulatorsTest());
        progress.ownRun = true;
    }

    /** Returns a stop as the user is to see it. A crash is taken back only now, when somebody asks why. */
    Stop explain(Stop reason) {
        if (progress.explained) {
            return reason;
        }
        progress.explained = true;
        timeline.own(() -> progress.stop = crashes.explain(reason).orElse(reason));
        timeline.stopped(Objects.requireNonNull(progress.stop));
        return progress.stop;
    }

    Stop back(long count, boolean heedBreakpoints) {
        Optional<ExceptionFrame> crash = crashes.undoneFrame();
        progress.begin(RunPlan.FREE_RUN, false);
        progress.arrival = null;
        try {
            guarded(() -> {
                crash.ifPresent(timeline::returnToFault);
                progress.finish(timeline.back(count, heedBreakpoints));
            });
        } finally {
            resetUnasked &= !session.isHalted();
        }
        progress.explained = true;
        return Objects.requireNonNull(progress.stop);
    }

    /** Notes that the breakpoints have changed. */
    void reconsider() {
        mover.reconsider();
    }

    /** Moves until the CPU runs by itself, has stopped, or must be stepped. */
    void setGoing() {
        while (session.isHalted() && progress.plan != null && !mover.isCrawling()) {
            advance();
            if (progress.goals == null) {
                return;
            }
        }
    }

    /** Waits for the CPU. If it comes, the breakpoints stay in, since the next move is often to let it go on. */
    WaitResult await(@Nullable Duration limit) {
        waiting = true;
        try {
            WaitResult result = session.await(limit);
            if (result instanceof WaitResult.WasReset) {
                lostToReset();
            }
            return result;
        } finally {
            waiting = false;
        }
    }

    void lostToReset() {
        progress.plan = null;
        progress.ownRun = false;
        resetUnasked = true;
        traps.tracer().wasReset();
        traps.disarmSimulator();
    }

    /** Halts the CPU for a moment, without ending its run, unless it has stopped for a reason of its own. */
    void pause() {
        session.halt();
        traps.disarm();
        if (progress.arrival != null
                && progress.arrival.cause() == BdmEntry.Cause.BKPT
                && examiner.trigger().isEmpty()) {
            if (progress.plan == null) {
                progress.begin(RunPlan.FREE_RUN, true);
            }
            progress.arrival = null;
            progress.moved = true;
        }
    }

    /** Hears of every entry into BDM, whoever brought it about. */
    void entered(BdmEntry seen) {
        if (progress.stepping) {
            return;
        }
        Optional<BdmEntry> programs = traps.tracer().isRunning() ? leaveTracer(seen) : Optional.of(seen);
        BdmEntry entry = programs.orElse(seen);
        progress.stop = null;
        progress.arrival = entry;
        resetUnasked = false;
        if (!progress.ownRun) {
            progress.plan = null;
        } else if (programs.isEmpty()) {
            arrivedAtTrap();
        } else if (entry.cause() != BdmEntry.Cause.DOUBLE_BUS_FAULT
                && entry.pc() == entry.pcc() + 2
                && traps.isPlantedAt(entry.pcc())) {
            session.registers().set(Register.PC, (int) entry.pcc());
            arrivedAtTrap();
        }
        progress.ownRun = false;
        if (entry.cause() == BdmEntry.Cause.RESET && !session.isAsSetUp()) {
            traps.disarmSimulator();
        } else if (!waiting) {
            traps.disarm();
        }
    }

    private Optional<BdmEntry> leaveTracer(BdmEntry entry) {
        progress.stepping = true;
        try {
            return traps.tracer().leave(entry);
        } catch (RuntimeException e) {
            progress.plan = null;
            throw e;
        } finally {
            progress.stepping = false;
        }
    }

    /** Decides now whether the trap ends the plan, so that the program counts as halted while the user looks at it. */
    private void arrivedAtTrap() {
        progress.arrival = null;
        progress.moved = true;
        if (!waiting) {
            progress.due().ifPresent(progress::finish);
        }
    }

    void resetting() {
        crashes.forget();
        progress.plan = null;
        progress.ownRun = false;
        progress.resetAskedFor = true;
    }

    /** Ends the plan of a halted CPU, serves a host call that is waiting, and says why it is halted. */
    Stop settle() {
        BdmEntry entry = progress.arrival;
        if (progress.stop == null && entry != null) {
            guarded(() -> examiner.examine(entry));
        }
        Stop reason = progress.stop;
        if (reason == null) {
            Optional<Breakpoint> hit =
                    progress.plan != null && progress.moved ? breakpoints.at(progress.pc()) : Optional.empty();
            reason = hit.isPresent() ? new Stop.AtBreakpoint(hit.get()) : new Stop.Bkpt();
            progress.finish(reason);
        }
        return reason;
    }

    /** Makes one move with a halted CPU, and returns the stop if that is the end. */
    Optional<Stop> advance() {
        guarded(() -> {
            if (progress.stop == null && progress.arrival != null) {
                examiner.examine(progress.arrival);
            }
            if (progress.stop == null && progress.plan != null) {
                mover.move(progress.plan);
            } else if (progress.stop == null) {
                progress.finish(new Stop.Unknown());
            }
        });
        return Optional.ofNullable(progress.stop);
    }

    /** After a failure, the plan is given up and the program left halted, with its code as it was if that can be done. */
    private void guarded(Runnable work) {
        try {
            timeline.own(work);
        } catch (RuntimeException failure) {
            progress.plan = null;
            try {
                if (session.isHalted()) {
                    traps.disarm();
                }
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
    }
}
