package bdm.internal.control;

import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.Register;
import bdm.internal.session.Registers;
import bdm.internal.session.Session;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Makes a plan's moves: a run between traps, a step, or either again from the recorded past. */
final class PlanMover {
    private final Session session;
    private final Breakpoints breakpoints;
    private final Traps traps;
    private final Stepper stepper;
    private final CrashCatcher crashes;
    private final Timeline timeline;
    private final PlanProgress progress;
    private final EntryExaminer examiner;

    /** Whether the goals or breakpoints can be found only by stepping. */
    private boolean slow;
    /** Whether that is only because a BGND is too near for the pod, which one more step may change. */
    private boolean nearBgnd;

    PlanMover(
            Session session,
            Breakpoints breakpoints,
            Traps traps,
            Stepper stepper,
            CrashCatcher crashes,
            Timeline timeline,
            PlanProgress progress,
            EntryExaminer examiner) {
        this.session = session;
        this.breakpoints = breakpoints;
        this.traps = traps;
        this.stepper = stepper;
        this.crashes = crashes;
        this.timeline = timeline;
        this.progress = progress;
        this.examiner = examiner;
    }

    /** Tells whether the run in hand goes step by step, so that the CPU never runs by itself. */
    boolean isCrawling() {
        return slow && progress.goals != null;
    }

    void reconsider() {
        progress.valuesSampled = false;
        slow = false;
    }

    /** Makes the plan's next move, unless the last has ended it. */
    void move(RunPlan current) {
        if (progress.moved) {
            Optional<Stop> hit = progress.due();
            if (hit.isPresent()) {
                progress.finish(hit.get());
                return;
            }
            boolean reached = isAtGoal();
            if (progress.deadEnds.arriveAt(progress.pc())) {
                traps.disarm();
                if (crashes.isCaught()) {
                    progress.finish(new Stop.Bkpt());
                    return;
                } else if (progress.pc() == 0 && !reached && crashes.guardsZero()) {
                    progress.finish(new Stop.JumpToZero());
                    return;
                }
            }
            if (reached) {
                progress.goals = null;
            }
        }
        if (!progress.valuesSampled) {
            traps.values().sample(breakpoints.watches());
            progress.valuesSampled = true;
        }
        if (progress.goals != null) {
            run(progress.goals);
            return;
        }
        traps.disarm();
        RunPlan.Move move = current.next();
        if (move instanceof RunPlan.Run run) {
            progress.goals = run.goals();
            slow = false;
            run(run.goals());
        } else if (move instanceof RunPlan.Step && timeline.isBehind() && current instanceof StepCount steps) {
            long from = timeline.position();
            replay(steps.plainSteps(), timeline.breakpointAddresses());
            steps.madeMore(timeline.position() - from - 1);
        } else if (move instanceof RunPlan.Step) {
            step(false);
            if (progress.stop == null && progress.exception.isPresent() && current instanceof StepOut) {
                progress.finish(new Stop.Stepped(progress.exception));
            }
        } else {
            progress.finish(new Stop.Stepped(progress.exception));
        }
    }

    private boolean isAtGoal() {
        Registers registers = session.registers();
        for (RunPlan.Goal goal : Objects.requireNonNullElse(progress.goals, List.<RunPlan.Goal>of())) {
            if (goal.address() == progress.pc()
                    && goal.supervisor() == ((registers.get(Register.SR) & Cpu32.SUPERVISOR) != 0)
                    && registers.address(Register.A7) >= goal.lowestStack()) {
                return true;
            }
        }
        return false;
    }

    private void run(List<RunPlan.Goal> wanted) {
        Map<Long, Breakpoint.Method> places = progress.deadEnds.places(progress.pc());
        for (RunPlan.Goal goal : wanted) {
            places.put(goal.address(), Breakpoint.Method.BGND);
        }
        for (Breakpoint breakpoint : breakpoints.all()) {
            places.put(breakpoint.address(), breakpoint.method());
        }
        if (timeline.isBehind()) {
            replay(Long.MAX_VALUE, places.keySet());
            return;
        }
        long here = breakpoints.at(progress.pc()).map(Breakpoint::address).orElse(progress.pc());
        if (places.containsKey(here) && !slow) {
            traps.disarm();
            NextInstruction instruction = stepper.isAtStop() ? stepper.current() : null;
            if (instruction == null) {
                step(false);
                progress.exception = Optional.empty();
                return;
            }
            // A step would not wait for the interrupt, so this trap goes back in once the CPU is past the STOP.
            places.remove(here);
            places.putIfAbsent(instruction.next(), Breakpoint.Method.BGND);
        }
        boolean armed = (!slow || nearBgnd || traps.tracer().isWorthAnotherTry())
                && traps.arm(places, () -> progress.deadEnds.loopsToTrace(progress.pc()));
        boolean traced = traps.tracer().isInstalled();
        nearBgnd = armed && !traced && ShortRun.wouldHang(session, !places.isEmpty());
        slow = !armed || nearBgnd;
        if (slow) {
            step(progress.moved);
        } else {
            traps.watch(breakpoints.watches());
            traps.stopAtHandlers(crashes.simulatorsTest());
            if (traced) {
                traps.tracer().enter();
            }
            session.go();
            progress.ownRun = true;
        }
        progress.exception = Optional.empty();
    }

    private void step(boolean interruptible) {
        if (timeline.isBehind()) {
            replay(1, Set.of());
            return;
        }
        timeline.aboutToStep();
        long start = progress.pc();
        traps.disarm();
        traps.watch(breakpoints.watches());
        Stepper.Result result;
        progress.stepping = true;
        try {
            result = stepper.step(interruptible);
        } finally {
            progress.stepping = false;
            traps.disarmSimulator();
        }
        progress.moved = true;
        progress.exception = Optional.empty();
        if (result instanceof Stepper.Interrupted interrupted) {
            examiner.examine(interrupted.entry());
        } else if (result instanceof Stepper.Emulated emulated) {
            progress.exception = emulated.exception();
        } else if (result instanceof Stepper.Ran ran) {
            progress.exception = ran.exception();
            // A step into an interrupt has run the handler's first instruction already.
            Optional<Breakpoint> passed = ran.ran() == start ? Optional.empty() : breakpoints.at(ran.ran());
            if (passed.isPresent()) {
                progress.finish(new Stop.AtBreakpoint(passed.get()));
            } else {
                examiner.watchpointHit().ifPresent(progress::finish);
            }
        }
        if (progress.stop == null
                && progress.exception.isPresent()
                && breakpoints.at(progress.pc()).isEmpty()
                && crashes.isCaught()) {
            progress.finish(new Stop.Stepped(progress.exception));
        }
    }

    /** Makes a move forwards from the past. */
    private void replay(long count, Set<Long> places) {
        progress.moved = true;
        progress.exception = Optional.empty();
        timeline.forward(count, places).ifPresent(progress::finish);
    }
}
