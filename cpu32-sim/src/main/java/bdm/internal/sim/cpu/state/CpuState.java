package bdm.internal.sim.cpu.state;

import bdm.internal.isa.Operand;
import bdm.internal.protocol.Cpu32;
import bdm.internal.sim.cpu.arithmetic.Arithmetic;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;
import bdm.internal.sim.cpu.semantics.Datapath;
import bdm.internal.simulation.Simulation;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The CPU's registers, pins and clock, and what is pending at the end of the present instruction. */
public final class CpuState {
    public static final int NON_MASKABLE = 7;

    private static final int SYSTEM_BITS = Cpu32.TRACE_ALL | Cpu32.TRACE_FLOW | Cpu32.SUPERVISOR | Cpu32.INTERRUPT_MASK;

    /** D0 to A7 and the flags, as {@link Datapath} numbers them. */
    public final int[] slots = new int[Datapath.SLOTS];

    public int pc;
    /** The start of the last instruction that was begun. */
    public int pcc;

    public int vbr;
    public int sfc;
    public int dfc;
    public int atemp;
    public int far;
    private int system = Cpu32.SUPERVISOR | Cpu32.INTERRUPT_MASK;
    private int otherStackPointer;

    public RunState state = RunState.RESET;
    public long clocks;
    public long instructions;
    /** The clocks of the last instruction that the next may overlap. */
    public int tail;

    /** What the pipeline repeats, in loop mode. Every exception ends that, as it writes SR. */
    public @Nullable HeldLoop loop;

    public long deadline;
    /** Instructions follow one another unchecked while the clock is below this. */
    public long limit;

    public boolean bdmEnabled;
    public boolean hostTrapsEnterBdm;
    public boolean breakpointPin;
    public int interruptLevel;
    public boolean roseToNonMaskable;

    /** The exception that the instruction itself raised, or 0. */
    public int pendingVector;

    public @Nullable BusFault pendingWriteFault;

    public boolean tracePending;
    public boolean breakpointPending;
    /** Whether the instruction wrote SR or trapped, which counts as a change of flow for tracing. */
    public boolean changedFlow;

    /** Whether the instruction was abandoned, or is one that is never traced. */
    public boolean untraced;

    public Simulation.@Nullable Trigger trigger;
    public Simulation.@Nullable Observer observer;
    public @Nullable LongPredicate handlersToStopAt;

    public CpuState() {
        setSr(system);
    }

    /** Has the run loop look at everything again after the present instruction. */
    public void attention() {
        limit = Long.MIN_VALUE;
    }

    public void raise(int vector) {
        pendingVector = vector;
        changedFlow = true;
        attention();
    }

    public void clearPending() {
        pendingVector = 0;
        pendingWriteFault = null;
        tracePending = false;
        untraced = true;
        breakpointPending = false;
    }

    public void enterBackground(int reason) {
        clearPending();
        atemp = reason;
        tail = 0;
        loop = null;
        state = RunState.BACKGROUND;
        attention();
    }

    public boolean interruptDue() {
        return interruptLevel > (system & Cpu32.INTERRUPT_MASK) >> 8 || roseToNonMaskable;
    }

    public boolean supervisor() {
        return (system & Cpu32.SUPERVISOR) != 0;
    }

    public int traceMode() {
        return system & (Cpu32.TRACE_ALL | Cpu32.TRACE_FLOW);
    }

    public int sr() {
        return system
                | Arithmetic.below(slots[Datapath.EXTEND_A], slots[Datapath.EXTEND_B]) << 4
                | LazyFlags.bits(slots[Datapath.FLAG_KIND], slots[Datapath.FLAG_A], slots[Datapath.FLAG_B]);
    }

    public void setSr(int value) {
        if (((value ^ system) & Cpu32.SUPERVISOR) != 0) {
            int active = sp();
            setSp(otherStackPointer);
            otherStackPointer = active;
        }
        system = value & SYSTEM_BITS;
        loop = null;
        slots[Datapath.FLAG_KIND] = LazyFlags.ZERO_TEST;
        slots[Datapath.FLAG_A] = ~value & LazyFlags.Z;
        slots[Datapath.FLAG_B] = value;
        slots[Datapath.EXTEND_A] = 0;
        slots[Datapath.EXTEND_B] = value & LazyFlags.X;
        changedFlow = true;
        attention();
    }

    public int sp() {
        return slots[Operand.SP];
    }

    public void setSp(int value) {
        slots[Operand.SP] = value;
    }

    public int stackPointer(boolean ofSupervisor) {
        return ofSupervisor == supervisor() ? sp() : otherStackPointer;
    }

    public void setStackPointer(boolean ofSupervisor, int value) {
        if (ofSupervisor == supervisor()) {
            setSp(value);
        } else {
            otherStackPointer = value;
        }
    }
}
