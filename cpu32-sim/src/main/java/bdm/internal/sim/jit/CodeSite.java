package bdm.internal.sim.jit;

import bdm.internal.isa.Instruction;
import bdm.internal.isa.InstructionTiming;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An instruction in memory, with its {@link InstructionTiming} and what the interpreter has seen it do. The profile only guides
 * the translator's guesses; translated code checks each of them.
 */
public class CodeSite extends RegionDependency {
    protected static final long NOWHERE = Long.MIN_VALUE;
    private static final int[] NO_TARGETS = {};
    private static final int MAX_TARGETS = 64;

    /** How far the translator trusts its profile. Each guess that proves wrong takes it one step down. */
    public enum Trust {
        /** It is checked and run together with its neighbours. */
        FULL,
        /** It is checked alone, so that a wrong guess is known to be about it. */
        ALONE,
        /** Its accesses go by the page table. */
        UNGUESSED,
        /** It is left to the interpreter. */
        NONE
    }

    public final Instruction instruction;
    public final int head;
    public final int tail;
    public final int clocks;
    public final int takenExtra;

    /** Whether it jumps to an address that depends on a register. Returns do not count. */
    public final boolean jumpsIndirectly;

    /** Whether it is a DBcc that starts or continues loop mode when it branches. */
    public final boolean closesLoop;

    /** Whether this is the instruction as it runs in loop mode. No address leads to such a site. */
    public final boolean looped;

    /** The looped site that follows: after a loop's body, or when its DBcc branches. */
    public @Nullable CodeSite loopNext;

    /** What it was fetched through, or null if it is decoded afresh each time. */
    public final @Nullable ArraySpan mapping;

    /** Its address while it may be used again, so that one comparison checks a link. */
    public long key;

    /** Another decoding of the same bytes: through a mirror, or at the other privilege level. */
    public @Nullable CodeSite alias;

    /** The translated code that starts here. */
    public @Nullable RegionEntry entry;

    /** Whether it has been reached other than from the instruction before it. */
    public boolean startsBlock;

    /** Whether a subroutine starts here. */
    public boolean called;

    /** Whether translated code has left for it. */
    public boolean followsRegion;

    /** Whether the translator has found that it must leave this instruction to the interpreter. */
    public boolean interpreted;

    /** How often the interpreter has run it. Where it does not follow a branch, this may be far too low. */
    public long executions;

    /** How many more jumps may reach it before the translator wants to be told. */
    public int patience;

    /** About how often it was reached in a way that translated code could start from. */
    long heat;

    /** How often code was translated from here. Each time makes the next less eager. */
    int translations;

    public Trust trust = Trust.FULL;

    public int lowestRead = Integer.MAX_VALUE;
    public int highestRead = Integer.MIN_VALUE;
    public int lowestWritten = Integer.MAX_VALUE;
    public int highestWritten = Integer.MIN_VALUE;

    /** Where an indirect jump has gone, and how often to each. */
    public int[] targets = NO_TARGETS;

    public int[] targetCounts = NO_TARGETS;

    protected CodeSite(Instruction instruction, InstructionTiming timing, @Nullable ArraySpan mapping, boolean looped) {
        this.looped = looped;
        closesLoop = instruction.closesLoop();
        this.mapping = mapping;
        key = mapping == null ? NOWHERE : instruction.address();
        this.instruction = instruction;
        head = timing.head();
        tail = timing.tail();
        clocks = timing.clocks();
        takenExtra = timing.takenExtra();
        jumpsIndirectly =
                instruction.isJumpOrCall() && !instruction.destination().isFixed();
    }

    public final void sawRead(int address) {
        lowestRead = Math.min(lowestRead, address);
        highestRead = Math.max(highestRead, address);
    }

    public final void sawWrite(int address) {
        lowestWritten = Math.min(lowestWritten, address);
        highestWritten = Math.max(highestWritten, address);
    }

    /** Notes where an indirect jump went. */
    public final void sawTarget(int address) {
        int index = 0;
        while (index < targets.length && targets[index] != address) {
            index++;
        }
        if (index == MAX_TARGETS) {
            return;
        }
        if (index == targets.length) {
            targets = Arrays.copyOf(targets, index + 1);
            targetCounts = Arrays.copyOf(targetCounts, index + 1);
            targets[index] = address;
        }
        targetCounts[index] += targetCounts[index] < Integer.MAX_VALUE ? 1 : 0;
    }

    /** Notes a wrong guess that was surely about it, or that may have been. */
    final void doubt(boolean surely) {
        if (trust == Trust.FULL) {
            trust = Trust.ALONE;
        } else if (surely) {
            trust = trust == Trust.ALONE ? Trust.UNGUESSED : Trust.NONE;
        }
    }
}
