package bdm.internal.sim.jit.compiler;

import bdm.internal.isa.Instruction;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;
import bdm.internal.sim.jit.CodeSite;
import bdm.internal.sim.jit.CodeView;
import bdm.internal.sim.jit.RegionDependency;
import bdm.internal.sim.jit.compiler.SymbolicValue.Op;
import bdm.internal.sim.jit.semantics.InstructionSemantics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the semantics of a straight run of instructions on expressions instead of numbers, which gives its {@link BlockEffect}. */
final class BlockRecorder extends SymbolicDatapath {
    static final int UNKNOWN_KIND = -1;

    /** The deadline is checked only between blocks. */
    private static final int MAX_CLOCKS = 80;

    private final CodeView program;
    private final BlockEffect effect = new BlockEffect();
    private final int[] slots = new int[SLOTS];
    private final List<GuessedAccess> accesses = new ArrayList<>();
    private final List<RareCase> rareCases = new ArrayList<>();
    private CodeSite site;
    private int extraClocks = constant(0);
    private int mostExtraClocks;
    private boolean setsFlags;
    private boolean possible = true;

    /** A guard, which may be evaluated once so many accesses have been checked. */
    private record RareCase(int failure, int accessesBefore) {}

    private BlockRecorder(CodeView program, CodeSite first, int flagKind) {
        this.program = program;
        site = first;
        Arrays.fill(slots, -1);
        if (flagKind != UNKNOWN_KIND) {
            slots[FLAG_KIND] = constant(flagKind);
        }
    }

    /**
     * Returns the effect of up to so many instructions, or null if the first is one for the interpreter.
     *
     * @param flagKind the kind of {@link LazyFlags} that it starts with, if that is known
     */
    static @Nullable BlockEffect record(CodeView program, CodeSite first, int flagKind, int limit) {
        BlockRecorder recorder = new BlockRecorder(program, first, flagKind);
        recorder.takeInstructions(limit);
        int taken = recorder.effect.sites.size();
        BlockEffect effect = taken == 0 ? null : recorder.finish();
        return effect != null || taken <= 1 ? effect : record(program, first, flagKind, taken / 2);
    }

    /** Returns the site that follows one, which in loop mode is not the one that its address has. */
    static @Nullable CodeSite successor(CodeView program, CodeSite from, int address, boolean jumps) {
        CodeSite plain = program.siteAt(address);
        boolean loops = from.closesLoop ? jumps && plain != null && plain.instruction.isLoopable() : from.looped;
        if (!loops) {
            return plain;
        }
        return from.loopNext != null && from.loopNext.isValid() ? from.loopNext : null;
    }

    private void takeInstructions(int limit) {
        int clocks = 0;
        while (site.trust != CodeSite.Trust.NONE && take()) {
            clocks += site.clocks;
            if (effect.target != null || effect.sites.size() == limit || clocks > MAX_CLOCKS) {
                return;
            }
            CodeSite next = successor(program, site, site.instruction.next(), false);
            if (next == null || next.startsBlock || next.executions == 0 || !isTrusted(site) || !isTrusted(next)) {
                return;
            }
            site = next;
        }
    }

    private static boolean isTrusted(CodeSite site) {
        return site.trust == CodeSite.Trust.FULL;
    }

    /** Adds the present instruction, or leaves no trace of it. */
    private boolean take() {
        int[] oldSlots = slots.clone();
        int oldAccesses = accesses.size();
        int oldLoads = effect.loads.size();
        int oldStores = effect.stores.size();
        int oldRareCases = rareCases.size();
        int oldExtraClocks = extraClocks;
        InstructionSemantics.execute(this, site.instruction);
        if (possible) {
            effect.sites.add(site);
            return true;
        }
        System.arraycopy(oldSlots, 0, slots, 0, SLOTS);
        truncate(accesses, oldAccesses);
        truncate(effect.loads, oldLoads);
        truncate(effect.stores, oldStores);
        truncate(rareCases, oldRareCases);
        extraClocks = oldExtraClocks;
        effect.target = null;
        effect.taken = null;
        possible = true;
        return false;
    }

    private static void truncate(List<?> list, int size) {
        while (list.size() > size) {
            list.remove(list.size() - 1);
        }
    }

    /** Returns null if a guard would always fail. */
    private @Nullable BlockEffect finish() {
        placeGuards();
        for (int slot = 0; slot < SLOTS; slot++) {
            SymbolicValue value = slots[slot] < 0 ? null : value(slots[slot]);
            effect.slots[slot] = value == effect.initial[slot] ? null : value;
        }
        SymbolicValue extra = value(extraClocks);
        effect.variableClocks = extra.base();
        effect.mostVariableClocks = extra.isConstant() ? 0 : mostExtraClocks - extra.offset();
        effect.fixedClocks += extra.offset();
        int tail = 0;
        for (CodeSite each : effect.sites) {
            effect.fixedClocks += each.clocks - Math.min(tail, each.head);
            tail = each.tail;
        }
        return possible ? effect : null;
    }

    /** Guards keep the order of the program, because each may need a value that only an earlier one makes safe to get. */
    private void placeGuards() {
        List<AccessGroup> groups = new ArrayList<>();
        int[] groupsBefore = new int[accesses.size() + 1];
        for (int i = 0; i < accesses.size(); i++) {
            GuessedAccess access = accesses.get(i);
            join(groups, access);
            groupsBefore[i + 1] = groups.size();
            if (access.span != null) {
                relyOn(access.span);
                effect.fixedClocks += access.mostWaits;
            }
        }
        int checked = 0;
        for (RareCase rareCase : rareCases) {
            while (checked < groupsBefore[rareCase.accessesBefore]) {
                groups.get(checked++).check(this);
            }
            guard(rareCase.failure);
        }
        while (checked < groups.size()) {
            groups.get(checked++).check(this);
        }
    }

    private static void join(List<AccessGroup> groups, GuessedAccess access) {
        for (int i = 0; i < groups.size(); i++) {
            if (groups.get(i).extend(access)) {
                return;
            }
        }
        groups.add(new AccessGroup(access));
    }

    /** Leaves the block to the interpreter whenever a value is not zero. */
    void guard(int failure) {
        SymbolicValue value = value(failure);
        if (!value.isConstant()) {
            effect.guards.add(value);
        } else if (value.number != 0) {
            possible = false;
        }
    }

    void relyOn(RegionDependency dependency) {
        if (!effect.dependencies.contains(dependency)) {
            effect.dependencies.add(dependency);
        }
    }

    @Override
    public int get(int register) {
        if (slots[register] < 0) {
            SymbolicValue initial = effect.initial[register];
            if (initial == null) {
                initial = new SymbolicValue(Op.SLOT, register, null, false);
                effect.initial[register] = initial;
            }
            slots[register] = handle(initial);
        }
        return slots[register];
    }

    @Override
    public void set(int register, int value) {
        slots[register] = value;
        setsFlags |= register == FLAG_KIND;
    }

    @Override
    public void step(int register, int bytes) {
        set(register, plus(get(register), bytes));
    }

    @Override
    public int read(int address, int bytes, boolean inProgram) {
        GuessedAccess access = access(address, bytes, false);
        boolean afterStore = false;
        for (int i = 0; i < accesses.size() && !afterStore; i++) {
            afterStore = accesses.get(i).write && accesses.get(i).mayOverlap(access);
        }
        SymbolicValue load =
                new SymbolicValue(Op.LOAD, bytes, access.array(), afterStore, value(access.place(this, address)));
        effect.loads.add(load);
        return zeroExtend(handle(load), bytes);
    }

    @Override
    public void write(int address, int bytes, int value) {
        GuessedAccess access = access(address, bytes, true);
        SymbolicValue place = value(access.place(this, address));
        effect.stores.add(new BlockEffect.Store(access.array(), place, bytes, value(value), effect.loads.size()));
    }

    @Override
    public void writeAndWait(int address, int bytes, int value) {
        write(address, bytes, value);
    }

    @Override
    public void transferring(int count) {}

    @Override
    public void jump(int target) {
        effect.target = value(target);
    }

    @Override
    public void branch(int taken, int fixedTarget) {
        SymbolicValue condition = value(taken);
        if (!condition.is(0)) {
            jump(constant(fixedTarget));
            effect.taken = condition.isConstant() ? null : condition;
        }
    }

    @Override
    public void spend(int clocks, int atMost) {
        extraClocks = add(extraClocks, clocks);
        mostExtraClocks += atMost;
    }

    @Override
    public boolean rarely(int value) {
        SymbolicValue failure = value(value);
        possible &= !failure.afterStore && (!failure.isConstant() || failure.is(0));
        rareCases.add(new RareCase(value, accesses.size()));
        return failure.is(1);
    }

    @Override
    public void trap(int vector) {
        possible = false;
    }

    @Override
    public void interpret(Instruction instruction) {
        possible = false;
    }

    @Override
    public int flagBits() {
        effect.readsFlags |= !setsFlags;
        SymbolicValue kind = value(get(FLAG_KIND));
        SymbolicValue b = value(get(FLAG_B));
        if (kind.is(LazyFlags.RESULT) || (kind.is(LazyFlags.DIFFERENCE) && b.is(0))) {
            return ConditionCodes.bitsOfResult(this);
        }
        return handle(new SymbolicValue(Op.FLAG_BITS, 0, null, false, kind, value(get(FLAG_A)), b));
    }

    @Override
    public int holds(int condition) {
        effect.readsFlags |= !setsFlags;
        SymbolicValue kind = value(get(FLAG_KIND));
        return ConditionCodes.holds(this, condition, kind.isConstant() ? kind.number : UNKNOWN_KIND);
    }

    private GuessedAccess access(int address, int bytes, boolean write) {
        GuessedAccess access = new GuessedAccess(program, site, value(address), bytes, write);
        possible &= access.mostWaits >= 0 && !value(address).afterStore;
        accesses.add(access);
        return access;
    }
}
