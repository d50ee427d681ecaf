package bdm.internal.session;

import bdm.error.InputException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Durations;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.EntryReader.Expectation;
import bdm.internal.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One connection to one target: its state, registers and memory, and the plain ways into and out of BDM. Breakpoints,
 * flashing and the like are built on it. One thread uses a session.
 */
public final class Session implements AutoCloseable {
    /** Hears of each change of state, whichever call brought it about. */
    public interface Watcher {
        /** The CPU is in BDM, and after a reset the set-up has run. */
        void entered(BdmEntry entry);

        /** A reset is about to come. */
        void resetting();
    }

    private static final Duration HALT_LIMIT = Duration.ofSeconds(1);
    /** The longest that a wait goes without looking for a cancellation. */
    private static final Duration SLICE = Duration.ofMillis(50);

    private final DebugPort port;
    private final Board board;
    private final @Nullable Simulation simulation;
    private final SessionOptions options;
    private final Registers registers;
    private final TargetMemory memory;
    private final LinkSpeed speed;
    private final CpuPresence cpu;
    private final ResetSequence resetSequence;
    private boolean haltedOnlyToAttach;
    private long writesAtSetUp = -1;
    private long editsAtSetUp = -1;
    private long resetsAndCalls;
    private WaitResult.@Nullable WasReset lastUnaskedReset;
    private boolean unaskedResetIsDue;
    private boolean closed;
    private @Nullable Watcher watcher;

    private Session(DebugPort port, Board board, @Nullable Simulation simulation, SessionOptions options) {
        this.port = port;
        this.board = board;
        this.simulation = simulation;
        this.options = options;
        registers = new Registers(port, this::requireHalted);
        speed = new LinkSpeed(port, board.clock(), options);
        memory = new TargetMemory(port, board, registers, speed, options.cancellation());
        cpu = new CpuPresence(port, new EntryReader(registers, memory));
        resetSequence = new ResetSequence(this, cpu, speed);
    }

    /** Connects, and leaves the target halted. The port stays the caller's, to close after the session. */
    public static Session open(DebugPort port, Board board, @Nullable Simulation simulation, SessionOptions options) {
        Session session = new Session(port, board, simulation, options);
        if (options.attach()) {
            session.attach();
        } else {
            session.reset(true);
        }
        return session;
    }

    /** Connects by a reset, with or without the set-up, whether or not the options say to attach. */
    public static Session openByReset(
            DebugPort port, Board board, @Nullable Simulation simulation, SessionOptions options, boolean setUp) {
        Session session = new Session(port, board, simulation, options);
        session.reset(setUp);
        return session;
    }

    /** Returns the port, for its abilities, time and traffic. Commands sent to it directly go behind the session's back. */
    public DebugPort port() {
        return port;
    }

    public Board board() {
        return board;
    }

    public Optional<Simulation> simulation() {
        return Optional.ofNullable(simulation);
    }

    public SessionOptions options() {
        return options;
    }

    public Registers registers() {
        return registers;
    }

    public TargetMemory memory() {
        return memory;
    }

    /** Tells what was last seen, and asks the pod nothing. {@link #await} with no time looks afresh. */
    public boolean isHalted() {
        return cpu.isHalted();
    }

    /** Returns how the CPU entered BDM, or nothing while it runs. */
    public Optional<BdmEntry> entry() {
        return Optional.ofNullable(cpu.entry());
    }

    /** Tells whether attaching halted a running target and nobody has asked for a halt since; closing resumes it. */
    public boolean isHaltedOnlyToAttach() {
        return haltedOnlyToAttach;
    }

    /** Tells whether the memory map is surely the board file's: the set-up has run, and no program or write since. */
    public boolean isAsSetUp() {
        return writesAtSetUp == memory.singleWrites();
    }

    /** Tells whether a reset that nobody asked for has been seen since the CPU was last in BDM. */
    public boolean isBdmDisabled() {
        return cpu.isBdmDisabled();
    }

    /** Counts this session's resets, so that whoever keeps facts about the target can tell when they are stale. */
    public long resets() {
        return cpu.resets();
    }

    /** Counts what the host has done that changes the program's course: writes, calls and resets. */
    public long edits() {
        return registers.writes() + memory.writes() + resetsAndCalls;
    }

    /** Leaves a simulated target as its program would find it, before it is taken to another moment of its history. */
    public void beforeTravel() {
        if (isHalted()) {
            registers.putSpacesBack();
            registers.flush();
        }
    }

    /** Reads the target afresh. If it has come back to an unasked reset, the next wait reports that again. */
    public void afterTravel() {
        leaveBdm();
        port.forgetEntry();
        if (port.status().frozen()) {
            cpu.entered(Expectation.BKPT, List.of());
            memory.feedWatchdogAtOnce();
        } else {
            unaskedResetIsDue = true;
        }
    }

    public void watch(@Nullable Watcher newWatcher) {
        watcher = newWatcher;
    }

    /** Resets into BDM, and proves it. Without the set-up, the chip is as its firmware expects to find it. */
    public BdmEntry reset(boolean setUp) {
        resetsAndCalls++;
        unaskedResetIsDue = false;
        if (watcher != null) {
            watcher.resetting();
        }
        haltedOnlyToAttach = false;
        writesAtSetUp = -1;
        BdmEntry entered = resetSequence.run(setUp);
        if (setUp) {
            noteSetUp();
        }
        return announce(entered);
    }

    private void noteSetUp() {
        writesAtSetUp = memory.singleWrites();
        editsAtSetUp = edits();
    }

    /** Tells whether nothing has run or been changed since our own reset and set-up. */
    public boolean isUntouched() {
        return isAsSetUp() && editsAtSetUp == edits();
    }

    /** Lends an untouched CPU to a program of ours, unseen by the watcher until the loan is closed. */
    public Loan lend() {
        return new Loan();
    }

    /** The CPU, while a program of ours has it. */
    public final class Loan implements AutoCloseable {
        private final BdmEntry entry = entry().orElseThrow();
        private final Map<Register, Integer> saved = registers.all();
        private final @Nullable Watcher away = watcher;

        private Loan() {
            watcher = null;
        }

        /** Puts the registers back, once memory and the chip selects are as they were. It may be tried again. */
        public void giveBack() {
            registers.putBackAsReset(saved);
            cpu.recall(entry);
            noteSetUp();
        }

        @Override
        public void close() {
            watcher = away;
        }
    }

    /** Runs work that changes chip selects and puts them back, or else throws, so that the set-up still counts as it did. */
    public <T> T borrowSelects(Supplier<T> work) {
        boolean asSetUp = isAsSetUp();
        boolean untouched = isUntouched();
        T result = work.get();
        writesAtSetUp = asSetUp ? memory.singleWrites() : -1;
        editsAtSetUp = untouched ? edits() : -1;
        return result;
    }

    /** Sends RST, which pulses RESET for the modules and devices, and spares the CPU (CPU32RM 7.2.8.14). */
    public void resetPeripherals() {
        requireHalted();
        memory.feedWatchdog();
        port.resetPeripherals();
        writesAtSetUp = -1;
    }

    private void attach() {
        speed.cautious();
        if (port.status().frozen()) {
            enter(Expectation.NOTHING);
        } else {
            BdmEntry entered = halt();
            haltedOnlyToAttach = entered.cause() == BdmEntry.Cause.BKPT;
            if (entered.pcc() % 2 != 0) {
                if (entered.cause() == BdmEntry.Cause.RESET) {
                    go();
                }
                throw new TargetException(
                        "the target did not halt but reset itself: BDM was not enabled, or it was hung;"
                                + " connect without --attach");
            }
        }
        memory.setKeepAlive(board.keepAlive().orElse(null));
        speed.afterAttach();
    }

    /** Halts the CPU by the BKPT pin, unless it is halted, and keeps it so when the session closes. */
    public BdmEntry halt() {
        haltedOnlyToAttach = false;
        BdmEntry entry = cpu.entry();
        if (entry != null) {
            return entry;
        }
        if (!port.abilities().contains(Ability.HALT_WITHOUT_RESET)) {
            if (port.status().frozen()) {
                return enter(Expectation.BGND);
            }
            throw new PodException(
                    port.name() + " may reset the target when it halts it, so the target was left running");
        }
        if (!port.halt(HALT_LIMIT)) {
            throw cpu.noFreeze(
                    "for BKPT: BDM was not enabled at its last reset, or it sits in STOP or a hung bus cycle;"
                            + " only a reset will halt it");
        }
        return enter(Expectation.BKPT);
    }

    /** Runs from PC. */
    public void go() {
        prepareToRun();
        port.go();
        leaveBdm();
    }

    /** Pushes PC and runs from an address, so that RTS comes back to where the CPU was. */
    public void call(long address) {
        requireEven(address);
        resetsAndCalls++;
        if (port.abilities().contains(Ability.ALL_COMMANDS)) {
            registers.putSpacesBack();
            port.call(address);
            leaveBdm();
        } else {
            int stack = registers.get(Register.A7) - 4;
            memory.write(Integer.toUnsignedLong(stack), Size.LONG, registers.get(Register.PC));
            registers.set(Register.A7, stack);
            registers.set(Register.PC, (int) address);
            go();
        }
    }

    /**
     * Runs one instruction by BKPT, or an interrupt handler's first if one is pending. Needs {@link Ability#STEP}.
     * Returns nothing, and leaves the CPU running, if it does not come back in time, as from STOP.
     */
    public Optional<BdmEntry> stepByBreakpoint(Duration limit) {
        prepareToRun();
        boolean back = port.step(limit);
        leaveBdm();
        return back ? Optional.of(enter(Expectation.BKPT)) : Optional.empty();
    }

    /** Waits, in target time, until the CPU is in BDM; with no limit, for as long as it takes. Honours a cancellation. */
    public WaitResult await(@Nullable Duration limit) {
        BdmEntry entry = cpu.entry();
        if (entry != null) {
            return new WaitResult.Entered(entry);
        }
        if (unaskedResetIsDue && lastUnaskedReset != null) {
            unaskedResetIsDue = false;
            cpu.wasResetUnasked();
            return lastUnaskedReset;
        }
        Duration started = port.elapsed();
        Duration left = limit == null ? SLICE : limit;
        while (!port.awaitFreeze(Durations.shorter(left, SLICE))) {
            Optional<Simulation.UnaskedReset> details =
                    simulation == null ? Optional.empty() : simulation.takeUnaskedReset();
            if (details.isPresent() || (simulation == null && isInReset())) {
                cpu.wasResetUnasked();
                lastUnaskedReset = new WaitResult.WasReset(details);
                return lastUnaskedReset;
            }
            if (limit != null) {
                left = limit.minus(port.elapsed().minus(started));
                if (left.isNegative() || left.isZero()) {
                    return new WaitResult.StillRunning();
                }
            }
            options.cancellation().check();
        }
        return new WaitResult.Entered(enter(Expectation.BGND));
    }

    /** Lets target time pass, and feeds an outside watchdog if the CPU is halted. Honours a cancellation. */
    public void pause(Duration time) {
        for (Duration left = time; left.compareTo(Duration.ZERO) > 0; left = left.minus(SLICE)) {
            if (isHalted()) {
                memory.pause(Durations.shorter(left, SLICE));
            } else {
                port.pause(Durations.shorter(left, SLICE));
            }
            if (left.compareTo(SLICE) > 0) {
                options.cancellation().check();
            }
        }
    }

    /** Keeps a halted board alive while a front end waits for its user. Call it every few milliseconds. */
    public void idle() {
        if (isHalted()) {
            memory.feedWatchdog();
        }
    }

    /** Gives the program its registers back. The CPU stays halted or running, but one halted only to attach resumes. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        if (haltedOnlyToAttach) {
            go();
        } else if (isHalted()) {
            registers.putSpacesBack();
            registers.flush();
        }
    }

    /** Notices a CPU that has stopped by itself since it was last seen. */
    private void requireHalted() {
        if (!isHalted() && !(await(Duration.ZERO) instanceof WaitResult.Entered)) {
            throw notHalted();
        }
    }

    /** Words the refusal of something that needs a halted CPU. */
    public TargetException notHalted() {
        return new TargetException(
                isBdmDisabled()
                        ? "BDM is disabled after a reset that nobody asked for; reset the target"
                        : "the target is running: halt it first");
    }

    private BdmEntry enter(Expectation expectation) {
        return announce(cpu.entered(expectation, List.of()));
    }

    private BdmEntry announce(BdmEntry entered) {
        if (watcher != null) {
            watcher.entered(entered);
        }
        return entered;
    }

    private void leaveBdm() {
        unaskedResetIsDue = false;
        cpu.left();
        haltedOnlyToAttach = false;
        writesAtSetUp = -1;
    }

    private void prepareToRun() {
        requireEven(registers.address(Register.PC));
        memory.feedWatchdog();
        registers.putSpacesBack();
    }

    /** The link does not report an odd RPC: the CPU leaves BDM and takes an address error (CPU32RM 7.2.8.12). */
    private static void requireEven(long pc) {
        if (pc % 2 != 0) {
            throw new InputException("cannot run from the odd address " + Hex.address(pc) + "; set pc first");
        }
    }

    private boolean isInReset() {
        return port.abilities().contains(Ability.SENSE_RESET) && port.status().inReset();
    }
}
