package bdm.internal.control;

import bdm.internal.protocol.Register;
import bdm.internal.semihost.Semihost;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Session;
import bdm.internal.simulation.Simulation;
import java.util.Optional;

/** Works out what an entry into BDM means for the plan, and serves it if it is a host call. */
final class EntryExaminer {
    private final Session session;
    private final Breakpoints breakpoints;
    private final Traps traps;
    private final PlanProgress progress;
    private HostCalls hostCalls = HostCalls.NONE;

    EntryExaminer(Session session, Breakpoints breakpoints, Traps traps, PlanProgress progress) {
        this.session = session;
        this.breakpoints = breakpoints;
        this.traps = traps;
        this.progress = progress;
    }

    HostCalls serveWith(HostCalls calls) {
        HostCalls previous = hostCalls;
        hostCalls = calls;
        return previous;
    }

    /** Ends the plan if the entry is a stop, and else readies the program to go on. */
    void examine(BdmEntry entry) {
        progress.arrival = null;
        progress.moved = true;
        switch (entry.cause()) {
            case RESET -> progress.finish(progress.resetAskedFor ? new Stop.AfterReset() : unaskedReset());
            case DOUBLE_BUS_FAULT ->
                progress.finish(new Stop.DoubleBusFault(entry.faultAddress(), new SpecialStatus(entry.ssw())));
            case UNKNOWN -> progress.finish(new Stop.Unknown());
            case BGND -> serve(entry);
            case BKPT -> {
                if (trigger().orElse(null) instanceof Simulation.HandlerEntered) {
                    progress.finish(breakpoints
                            .at(progress.pc())
                            .<Stop>map(Stop.AtBreakpoint::new)
                            .orElse(new Stop.Bkpt()));
                } else if (progress.plan == null || !(trigger().orElse(null) instanceof Simulation.BreakpointHit)) {
                    progress.finish(watchpointHit().orElse(new Stop.Bkpt()));
                }
            }
        }
        progress.resetAskedFor = false;
    }

    private Stop unaskedReset() {
        return new Stop.UnaskedReset(session.simulation().flatMap(Simulation::takeUnaskedReset), true);
    }

    private void serve(BdmEntry entry) {
        if (traps.isPlantedNear(entry.pcc())) {
            traps.disarm();
        }
        Semihost.Outcome outcome;
        try {
            outcome = progress.pc() == entry.pc() ? hostCalls.serve(entry) : new Semihost.NotACall();
        } catch (RuntimeException e) {
            // The program makes the call again when it goes on.
            if (session.isHalted()) {
                session.registers().set(Register.PC, (int) entry.pcc());
            }
            throw e;
        }
        if (outcome instanceof Semihost.Exited exited) {
            progress.finish(new Stop.Exited(exited.status()));
        } else if (outcome instanceof Semihost.NotACall) {
            progress.finish(new Stop.Bgnd(entry.pcc()));
        } else if (progress.plan == null) {
            progress.begin(RunPlan.FREE_RUN, true);
        }
    }

    Optional<Stop> watchpointHit() {
        if (trigger().orElse(null) instanceof Simulation.WatchpointHit hit) {
            return breakpoints.watches().stream()
                    .filter(watch -> watch.range().equals(hit.watchpoint()))
                    .findFirst()
                    .map(watch -> new Stop.AtWatchpoint(watch, hit.address()));
        }
        return Optional.empty();
    }

    Optional<Simulation.Trigger> trigger() {
        return session.simulation().flatMap(Simulation::trigger);
    }
}
