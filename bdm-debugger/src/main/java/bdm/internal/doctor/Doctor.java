package bdm.internal.doctor;

import bdm.error.BusErrorException;
import bdm.error.LinkException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.BoardClock;
import bdm.internal.discovery.BoardDetector;
import bdm.internal.discovery.BoardMisfit;
import bdm.internal.doctor.Finding.Step;
import bdm.internal.doctor.Finding.Verdict;
import bdm.internal.flash.driver.WriteGate;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.PodStatus;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Cancellation;
import bdm.internal.session.MissedResetException;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tests a link from the pod up, and stops at the first step that fails. Like any connection it resets the target,
 * unless told to attach. Each register and byte that it changes is put back.
 */
public final class Doctor {
    private static final Duration HALT_LIMIT = Duration.ofSeconds(1);

    /** Longer than a supply monitor holds RESET after power-on. */
    private static final Duration RESET_LIMIT = Duration.ofMillis(500);

    private static final Duration RESET_POLL = Duration.ofMillis(20);
    private static final int SLOWEST_HERTZ = 15_000;
    private static final String CANNOT_SENSE_POWER = "this pod cannot sense power";

    private final DebugPort port;
    private final Board board;
    private final @Nullable Simulation simulation;
    private final SessionOptions options;
    private int hertz;
    private boolean haltedByUs;
    private boolean entered;
    private boolean frozenAtFirst;
    private @Nullable Session session;
    private OptionalInt fastest = OptionalInt.empty();

    private Doctor(DebugPort port, Board board, @Nullable Simulation simulation, SessionOptions options) {
        this.port = port;
        this.board = board;
        this.simulation = simulation;
        this.options = options;
    }

    /** Takes the steps, and tells the listener of each as it ends. A cancellation is honoured between steps. */
    public static Diagnosis examine(
            DebugPort port,
            Board board,
            @Nullable Simulation simulation,
            SessionOptions options,
            Consumer<Finding> listener) {
        Doctor doctor = new Doctor(port, board, simulation, options);
        List<Finding> findings = new ArrayList<>();
        boolean finished = false;
        try {
            for (Step step : Step.values()) {
                options.cancellation().check();
                Finding finding = doctor.take(step);
                if (step == Step.BOARD && finding.verdict() == Verdict.SKIPPED) {
                    continue;
                }
                if (finding.causes().contains(Causes.WRONG_BOARD)) {
                    finding = doctor.withBetterBoard(finding);
                }
                findings.add(finding);
                listener.accept(finding);
                if (finding.verdict() == Verdict.FAILED) {
                    return new Diagnosis(findings, doctor.fastest);
                }
            }
            finished = true;
            return new Diagnosis(findings, doctor.fastest);
        } finally {
            doctor.leave(finished);
        }
    }

    private Finding take(Step step) {
        try {
            return switch (step) {
                case POD -> pod();
                case POWER -> power();
                case RESET -> reset();
                case FREEZE -> options.attach() ? halt() : freeze();
                case NOP -> nop();
                case SETUP -> setUp();
                case REGISTERS -> new RegisterCheck(port).run();
                case WATCHDOG -> new WatchdogCheck(connected()).run();
                case MEMORY -> WriteGate.closedDuring(connected(), new MemoryCheck(connected())::run);
                case CLOCK -> clock();
                case BOARD -> board();
            };
        } catch (PodException e) {
            return Finding.failed(Step.POD, String.valueOf(e.getMessage()));
        } catch (TargetException e) {
            return explain(step, e);
        }
    }

    private Finding explain(Step step, TargetException failure) {
        String detail = String.valueOf(failure.getMessage()).replaceAll("; `bdm doctor`.*", "");
        PodStatus status;
        try {
            status = port.status();
        } catch (PodException e) {
            return Finding.failed(Step.POD, String.valueOf(e.getMessage()));
        }
        if (!status.powered()) {
            return Finding.failed(step, "the target lost power", Causes.NO_POWER);
        }
        if (failure instanceof MissedResetException) {
            return Finding.failed(step, detail, Causes.RESET_OPEN);
        }
        if (!status.frozen() || resetBehindOurBack(failure)) {
            return WatchdogCheck.failure(step);
        }
        if (failure instanceof BusErrorException) {
            return Finding.failed(step, detail, Causes.WRONG_BOARD);
        }
        return linkFailure(step, detail);
    }

    /** A reset that finds DSCLK low brings the CPU straight back into BDM, and then only the link notices it. */
    private static boolean resetBehindOurBack(TargetException failure) {
        return String.valueOf(failure.getMessage()).contains("was reset");
    }

    private static Finding linkFailure(Step step, String detail) {
        return Finding.failed(step, detail, Causes.DSO_OPEN, Causes.REVERSED, Causes.NOISE, Causes.LEVELS);
    }

    private Finding pod() {
        long cautious = Math.min(BoardClock.CAUTIOUS_DSCLK_HZ, board.clock().safeDsclkHz());
        hertz = port.setClock((int) Math.min(cautious, options.clockHz().orElse(Integer.MAX_VALUE)));
        return Finding.ok(Step.POD, port.name());
    }

    private Finding power() {
        if (!can(Ability.SENSE_POWER) && !options.attach()) {
            return Finding.skipped(Step.POWER, CANNOT_SENSE_POWER);
        }
        PodStatus status = port.status();
        frozenAtFirst = status.frozen();
        if (!status.powered()) {
            return Finding.failed(Step.POWER, "the pod sees no power on the header", Causes.NO_POWER, Causes.REVERSED);
        }
        return can(Ability.SENSE_POWER)
                ? Finding.ok(Step.POWER, "the target has power")
                : Finding.skipped(Step.POWER, CANNOT_SENSE_POWER);
    }

    private Finding reset() {
        if (!options.attach()) {
            entered = port.resetIntoBdm();
        }
        if (!resetRises()) {
            return Finding.failed(Step.RESET, "RESET stays low", withPower(Causes.RESET_HELD, Causes.REVERSED));
        }
        if (options.attach()) {
            return Finding.skipped(Step.RESET, "--attach leaves the target as it is");
        }
        return Finding.ok(
                Step.RESET,
                can(Ability.SENSE_RESET)
                        ? "RESET was pulsed and rose again"
                        : "RESET was pulsed; this pod cannot sense it");
    }

    private boolean resetRises() {
        for (Duration waited = Duration.ZERO; port.status().inReset(); waited = waited.plus(RESET_POLL)) {
            if (waited.compareTo(RESET_LIMIT) >= 0) {
                return false;
            }
            port.pause(RESET_POLL);
        }
        return true;
    }

    private Finding freeze() {
        return entered
                ? Finding.ok(Step.FREEZE, "FREEZE is high after a reset with BKPT low")
                : Finding.failed(
                        Step.FREEZE,
                        "FREEZE did not rise after a reset with BKPT low",
                        withPower(Causes.REVERSED, Causes.BKPT_OPEN, Causes.RESET_OPEN, Causes.NO_CLOCK));
    }

    private Finding halt() {
        // Only the first look counts: on some pods a look can itself halt the target.
        if (frozenAtFirst) {
            return Finding.ok(Step.FREEZE, "the CPU is in BDM already");
        }
        if (!can(Ability.HALT_WITHOUT_RESET)) {
            throw new PodException(port.name() + " may reset the target when it halts it; leave out --attach");
        }
        haltedByUs = port.halt(HALT_LIMIT);
        return haltedByUs
                ? Finding.ok(Step.FREEZE, "BKPT halted the CPU")
                : Finding.failed(
                        Step.FREEZE,
                        "FREEZE did not rise with BKPT low",
                        withPower(Causes.NOT_ENABLED, Causes.STOPPED, Causes.REVERSED));
    }

    /** Where the pod cannot sense power, the lack of it is the first suspect. */
    private String[] withPower(String... causes) {
        List<String> all = new ArrayList<>(List.of(causes));
        if (!can(Ability.SENSE_POWER)) {
            all.add(0, Causes.NO_POWER);
        }
        return all.toArray(String[]::new);
    }

    private Finding nop() {
        if (!can(Ability.ALL_COMMANDS)) {
            return Finding.skipped(Step.NOP, "this pod's firmware has no NOP");
        }
        try {
            port.ping();
            return Finding.ok(Step.NOP, "NOP is answered at " + ClockCheck.format(hertz));
        } catch (LinkException e) {
            int failed = hertz;
            return answersMoreSlowly()
                    ? Finding.warning(
                            Step.NOP,
                            "NOP failed at " + ClockCheck.format(failed) + " but is answered at "
                                    + ClockCheck.format(hertz),
                            Causes.TOO_FAST,
                            Causes.NOISE)
                    : explain(Step.NOP, e);
        }
    }

    private boolean answersMoreSlowly() {
        while (can(Ability.SET_CLOCK) && hertz / 4 >= SLOWEST_HERTZ) {
            int before = hertz;
            hertz = port.setClock(hertz / 4);
            if (hertz >= before || (!options.attach() && !port.resetIntoBdm())) {
                return false;
            }
            try {
                port.ping();
                return true;
            } catch (LinkException e) {
                // Go on to a slower clock.
            }
        }
        return false;
    }

    private Finding setUp() {
        session = Session.open(port, board, simulation, checkingOptions());
        BdmEntry entry = session.entry().orElseThrow();
        if (haltedByUs && entry.cause() == BdmEntry.Cause.RESET) {
            return Finding.failed(
                    Step.SETUP,
                    "BKPT did not halt the program: the CPU stopped only when something reset it",
                    Causes.NOT_ENABLED,
                    Causes.STOPPED);
        }
        if (options.attach()) {
            return Finding.skipped(Step.SETUP, "--attach keeps the firmware's own; PC is " + Hex.address(entry.pc()));
        }
        // PCC is odd until an instruction has run.
        if (entry.pcc() % 2 == 0 && entry.cause() != BdmEntry.Cause.DOUBLE_BUS_FAULT) {
            return Finding.warning(
                    Step.SETUP,
                    frozenAtFirst ? "the CPU seems not to have been reset" : "the CPU ran before it stopped",
                    Causes.RESET_OPEN);
        }
        return Finding.ok(
                Step.SETUP,
                (board.setup().isEmpty() ? board.name() + " needs none" : "applied that of " + board.name())
                        + "; PC is " + Hex.address(entry.pc()));
    }

    private Finding clock() {
        if (!can(Ability.SET_CLOCK)) {
            return Finding.skipped(Step.CLOCK, "this pod chooses its own clock");
        }
        ClockCheck check = new ClockCheck(connected(), hertz);
        // A frame that goes wrong at too high a speed may be taken for a write.
        Finding finding = WriteGate.closedDuring(connected(), check::run);
        fastest = check.fastest();
        return finding;
    }

    private Finding board() {
        return misfit().map(misfit -> misfit.isCertain()
                        ? Finding.failed(Step.BOARD, misfit.describe())
                        : Finding.warning(Step.BOARD, misfit.describe()))
                .orElse(Finding.skipped(Step.BOARD, "no other board fits better"));
    }

    private Finding withBetterBoard(Finding finding) {
        return misfit().map(misfit -> new Finding(
                        finding.step(),
                        finding.verdict(),
                        finding.detail() + "; " + misfit.describe(),
                        finding.causes()))
                .orElse(finding);
    }

    /** Detection resets the target, so the board's set-up is applied again afterwards. */
    private Optional<BoardMisfit> misfit() {
        BoardDetector detector = new BoardDetector(port, simulation, checkingOptions());
        if (!detector.canJudge(board)) {
            return Optional.empty();
        }
        Optional<BoardMisfit> misfit = detector.misfit(board);
        if (session != null) {
            session.reset(true);
        }
        return misfit;
    }

    /** The checks put things back as they go, so nothing may cancel them midway. */
    private SessionOptions checkingOptions() {
        return new SessionOptions(options.attach(), OptionalInt.of(hertz), new Cancellation(), options.warnings());
    }

    /** After a failure the link may be unusable, and that failure is the one to report. */
    private void leave(boolean sound) {
        try {
            if (session != null) {
                if (haltedByUs && session.entry().orElseThrow().cause() != BdmEntry.Cause.BGND) {
                    session.go();
                }
                session.close();
            } else if (haltedByUs) {
                port.go();
            }
        } catch (TargetException | PodException e) {
            if (sound) {
                throw e;
            }
        }
    }

    private Session connected() {
        return Objects.requireNonNull(session);
    }

    private boolean can(Ability ability) {
        return port.abilities().contains(ability);
    }
}
