package bdm.internal.sim.cpu;

import bdm.internal.protocol.Register;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.interpreter.CodeFetcher;
import bdm.internal.sim.cpu.interpreter.CpuInterpreter;
import bdm.internal.sim.cpu.interpreter.ExceptionUnit;
import bdm.internal.sim.cpu.interpreter.PipelinePins;
import bdm.internal.sim.cpu.interpreter.Sequencer;
import bdm.internal.sim.cpu.memory.AddressMap;
import bdm.internal.sim.cpu.memory.BusController;
import bdm.internal.sim.cpu.memory.Lookout;
import bdm.internal.sim.cpu.memory.WatchedRanges;
import bdm.internal.sim.cpu.state.CpuState;
import bdm.internal.sim.cpu.state.RunState;
import bdm.internal.sim.jit.BranchLog;
import bdm.internal.sim.jit.TranslationPolicy;
import bdm.internal.sim.jit.Translator;
import bdm.internal.sim.jit.compiler.BytecodeCompiler;
import bdm.internal.sim.time.Timebase;
import bdm.internal.simulation.Simulation;
import java.util.List;
import java.util.Optional;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** A CPU32 as the rest of the chip sees it. It also keeps the chip's count of clocks. One thread drives it. */
public final class Cpu implements Timebase.ClockCounter {
    private static final int JUNK_SFC = 3;
    private static final int JUNK_DFC = 4;

    private final CpuState core = new CpuState();
    private final WatchedRanges watchpoints;
    private final BranchLog branches = new BranchLog();
    private final AddressMap map;
    private final CodeFetcher fetcher;
    private final ExceptionUnit exceptions;
    private final Translator translator;
    private final Sequencer sequencer;

    /** Makes a CPU that is held in reset. The bus is not called until {@link #releaseReset}. */
    public Cpu(CpuBus bus) {
        this(bus, TranslationPolicy.standard());
    }

    Cpu(CpuBus bus, TranslationPolicy policy) {
        watchpoints = new WatchedRanges(core, bus.addressMask());
        map = new AddressMap(bus, watchpoints);
        BusController memory = new BusController(core, bus, map, watchpoints);
        fetcher = new CodeFetcher(memory, map);
        exceptions = new ExceptionUnit(core, bus, memory, branches);
        CpuInterpreter interpreter = new CpuInterpreter(core, bus, memory, fetcher, branches, exceptions);
        translator = new Translator(policy, new BytecodeCompiler(policy.boundsChecked()), fetcher, core.slots);
        sequencer = new Sequencer(interpreter, translator, policy);
    }

    public RunState state() {
        return core.state;
    }

    /**
     * Runs whole instructions until {@link #clocks} reaches the deadline, which the last one may overshoot. Returns
     * early when the state changes to anything but RUNNING. Called in such a state, with no interrupt to wake it, it
     * only moves the clock to the deadline.
     */
    public void run(long deadline) {
        if ((core.state == RunState.STOPPED || core.state == RunState.LOW_POWER_STOPPED)
                && core.interruptDue()
                && core.clocks < deadline) {
            core.state = RunState.RUNNING;
        }
        if (core.state == RunState.RUNNING) {
            core.deadline = deadline;
            sequencer.run();
        } else {
            core.clocks = Math.max(core.clocks, deadline);
        }
    }

    /** From inside a bus call: pulls in the deadline of the present {@link #run}, if this one is earlier. */
    @Override
    public void stopBy(long deadline) {
        core.deadline = Math.min(core.deadline, deadline);
        core.limit = Math.min(core.limit, deadline);
    }

    /** Returns the clocks since power-on. In a bus call, they include the instruction's head and its waits so far. */
    @Override
    public long clocks() {
        return core.clocks;
    }

    /** Lets clocks pass with nothing run: the wait states of a bus cycle, or time in BDM. */
    public void addClocks(long count) {
        core.clocks += count;
    }

    /** Returns how many instructions have been started since power-on. */
    public long instructions() {
        return core.instructions;
    }

    /** Abandons whatever the CPU is doing and holds it in reset. Not for use inside a bus call. */
    public void assertReset() {
        core.state = RunState.RESET;
        core.trigger = null;
    }

    /**
     * Takes the reset exception at once, reading SSP and PC from the bus. If BDM is enabled and the BKPT pin is still
     * asserted, the CPU enters BDM before its first instruction. SFC and DFC are left holding junk.
     *
     * @param enableBdm whether BKPT was low as RESET rose
     */
    public void releaseReset(boolean enableBdm) {
        core.bdmEnabled = enableBdm;
        core.trigger = null;
        core.roseToNonMaskable = false;
        core.sfc = JUNK_SFC;
        core.dfc = JUNK_DFC;
        exceptions.reset();
        exceptions.takePending();
    }

    public boolean bdmEnabled() {
        return core.bdmEnabled;
    }

    /**
     * Drives BKPT. An instruction that starts while it is asserted runs to its end; then the CPU enters BDM or, with
     * BDM disabled, runs the acknowledge cycle. So {@link #go} with BKPT asserted is a single step.
     */
    public void setBreakpointPin(boolean asserted) {
        core.breakpointPin = asserted;
        core.attention();
    }

    /** Sets the highest level now requested, or 0. The CPU itself notices the rise to level 7. */
    public void setInterruptLevel(int level) {
        if (level != core.interruptLevel) {
            core.roseToNonMaskable = level == CpuState.NON_MASKABLE;
            core.interruptLevel = level;
            core.attention();
        }
    }

    /** Ends the cycle of a HUNG CPU with BERR. Does nothing in any other state. */
    public void endHungCycle() {
        exceptions.endHungCycle();
    }

    /** Reads a register, in any state. Outside BDM, PC is the next instruction and PCC the last one started. */
    public int get(Register register) {
        return switch (register) {
            case PC -> core.pc;
            case PCC -> core.pcc;
            case ATEMP -> core.atemp;
            case FAR -> core.far;
            case VBR -> core.vbr;
            case SR -> core.sr();
            case USP -> core.stackPointer(false);
            case SSP -> core.stackPointer(true);
            case SFC -> core.sfc;
            case DFC -> core.dfc;
            default -> core.slots[register.number()];
        };
    }

    /** Writes a register, between runs. ATEMP and FAR are plain storage here, for the BDM port to spoil or update. */
    public void set(Register register, int value) {
        switch (register) {
            case PC -> core.pc = value;
            case PCC -> core.pcc = value;
            case ATEMP -> core.atemp = value;
            case FAR -> core.far = value;
            case VBR -> core.vbr = value;
            case SR -> core.setSr(value);
            case USP -> core.setStackPointer(false, value);
            case SSP -> core.setStackPointer(true, value);
            case SFC -> core.sfc = value & register.mask();
            case DFC -> core.dfc = value & register.mask();
            default -> core.slots[register.number()] = value;
        }
    }

    /** Leaves BDM. The next {@link #run} resumes at PC, and takes any fault that fetching from there causes. */
    public void go() {
        sequencer.resume();
    }

    /** Enters BDM between two instructions, with all breakpoints and watchpoints taken out. */
    public void enterBdm() {
        fetcher.clearBreakpoints();
        watchpoints.clear();
        core.handlersToStopAt = null;
        core.trigger = null;
        core.enterBackground(0);
    }

    /** Corrects what the CPU has worked out, once the board has been put back to an earlier state. */
    public void followRestoredState(Lookout lookout) {
        watchpoints.lookOut(lookout);
        map.dropStale();
        fetcher.lookOut(lookout);
    }

    /** Returns the bits of an address that the chip's pins carry. */
    public int onBus(int address) {
        return map.onBus(address);
    }

    /** Forgets every {@link MemoryWindow} that overlaps a range: a select moved, or a flash chip left read mode. */
    public void mapChanged(int start, int length) {
        map.drop(Integer.toUnsignedLong(start), Integer.toUnsignedLong(start) + length);
    }

    /** Forgets every {@link MemoryWindow}, and with them all decoded code. Call it only when the map has really changed. */
    public void mapChanged() {
        map.drop(0, Long.MAX_VALUE);
    }

    /**
     * Reports that something other than the CPU's own use of a window (BDM, a slow write, a flash chip) changed an
     * array that is or was behind one, so that code decoded from there is dropped. It is cheap where there is none.
     */
    public void memoryChanged(Cells data, int offset, int length) {
        map.changed(data, offset, length);
    }

    /** Adds a breakpoint, which enters BDM like the BKPT pin but before the instruction. It needs BDM enabled. */
    public void addBreakpoint(long address) {
        fetcher.addBreakpoint((int) address);
    }

    public void removeBreakpoint(long address) {
        fetcher.removeBreakpoint((int) address);
    }

    /** Adds a watchpoint, which enters BDM like the BKPT pin. It needs BDM enabled. */
    public void addWatchpoint(Simulation.Watchpoint watchpoint) {
        watchpoints.add(watchpoint);
        map.dropData();
    }

    public void removeWatchpoint(Simulation.Watchpoint watchpoint) {
        watchpoints.remove(watchpoint);
        map.dropData();
    }

    /** Returns the breakpoint or watchpoint that caused the present entry into BDM, if one did. */
    public Optional<Simulation.Trigger> trigger() {
        return Optional.ofNullable(core.state == RunState.BACKGROUND ? core.trigger : null);
    }

    public void stopAtHandlers(@Nullable LongPredicate test) {
        core.handlersToStopAt = test;
    }

    public void observe(Simulation.@Nullable Observer observer) {
        core.observer = observer;
        core.attention();
    }

    /** Returns IPIPE and IFETCH. The CPU runs at the interpreter's slowest while they are looked at. */
    public PipelinePins pipeline() {
        return sequencer.pipeline();
    }

    public void enterBdmAtHostTraps() {
        core.hostTrapsEnterBdm = true;
    }

    public void forgetBranches() {
        branches.clear();
    }

    /** Returns the last changes of flow, oldest first. */
    public List<Simulation.Branch> lastBranches() {
        return branches.last();
    }

    /** Returns how many of the instructions ran as translated code. */
    long translatedInstructions() {
        return sequencer.translatedInstructions();
    }

    /** Returns how many instructions the translated code now holds. */
    int translatedSize() {
        return translator.size();
    }
}
