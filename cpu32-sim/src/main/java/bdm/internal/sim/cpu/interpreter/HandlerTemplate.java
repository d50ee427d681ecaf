package bdm.internal.sim.cpu.interpreter;

import bdm.internal.isa.Operand;
import bdm.internal.isa.Operation;
import bdm.internal.isa.Operation.Shape;
import bdm.internal.sim.cpu.arithmetic.LazyFlags;
import bdm.internal.sim.cpu.memory.MappedWindow;
import bdm.internal.sim.cpu.memory.PageTable.Use;
import bdm.internal.sim.cpu.semantics.Alu;
import bdm.internal.sim.cpu.semantics.MultiplyDivide;
import bdm.internal.sim.cpu.semantics.OperandAccess;
import bdm.internal.sim.cpu.semantics.Shifts;
import bdm.internal.sim.jit.PackedCost;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/** Only ever loaded as a copy, by {@link FormHandler}. Instructions mean what {@link Alu} says; this moves the operands. */
final class HandlerTemplate extends FormHandler {
    private static final HandlerForm FORM = HandlerForm.ofCopy(MethodHandles.lookup());
    private static final Operation OPERATION = FORM.operation();
    private static final int BYTES = FORM.bytes();
    private static final boolean BRANCHES = OPERATION == Operation.BCC || OPERATION == Operation.BRA;
    private static final int TRUTH = LazyFlags.truthTable(FORM.condition());
    private static final boolean READS_SOURCE = FORM.fromMemory() && OPERATION != Operation.LEA;
    private static final boolean READS_DESTINATION = OPERATION.shape != Shape.WRITE;
    private static final boolean WRITES = OPERATION.shape != Shape.READ;

    @Override
    @Nullable
    DecodedSite run(HandlerLoop loop, DecodedSite decoded) {
        if (BRANCHES) {
            return branch(loop, decoded);
        }
        DecodedSite next = decoded.following;
        if (next == null) {
            return null;
        }
        CpuInterpreter d = loop.interpreter;
        Operand source = decoded.source;
        int value;
        if (FORM.fromMemory()) {
            value = OperandAccess.address(d, source);
        } else {
            value = source.isRegister() ? d.get(source.register()) : source.value();
        }
        int waits = 0;
        if (READS_SOURCE) {
            MappedWindow mapping = plain(loop, Use.READ, value);
            if (mapping == null) {
                return null;
            }
            decoded.sawRead(value);
            waits = mapping.waits(BYTES);
            value = mapping.load(value, BYTES);
        }
        if (FORM.toMemory()) {
            if (!computeInMemory(loop, decoded, value)) {
                return null;
            }
        } else {
            if (READS_SOURCE) {
                OperandAccess.step(d, source);
            }
            int register = decoded.destination.register();
            int old = d.get(register);
            int result = compute(d, decoded, value, old);
            if (WRITES) {
                d.set(register, FORM.resultBytes() == 4 ? result : d.merge(old, result, FORM.resultBytes()));
            }
        }
        loop.budget -= PackedCost.of(waits, 0);
        return goOn(loop, decoded, next);
    }

    /** Each copy has its own call here, which the JVM and the processor predict far better than the loop's. */
    private static DecodedSite goOn(HandlerLoop loop, DecodedSite decoded, DecodedSite next) {
        loop.budget -= decoded.costToFollowing;
        FormHandler handler = next.handler;
        DecodedSite last = handler == null || next.entry != null || loop.budget <= 0 || !decoded.chains
                ? null
                : handler.run(loop, next);
        return last == null ? decoded : last;
    }

    private static boolean computeInMemory(HandlerLoop loop, DecodedSite decoded, int value) {
        CpuInterpreter d = loop.interpreter;
        int address = OperandAccess.address(d, decoded.destination);
        MappedWindow from = READS_DESTINATION ? plain(loop, Use.READ, address) : null;
        MappedWindow to = WRITES ? plain(loop, Use.WRITE, address) : null;
        if ((READS_DESTINATION && from == null) || (WRITES && (to == null || to.nearCode(address)))) {
            return false;
        }
        if (READS_SOURCE) {
            OperandAccess.step(d, decoded.source);
        }
        OperandAccess.step(d, decoded.destination);
        int old = 0;
        if (from != null) {
            decoded.sawRead(address);
            loop.budget -= PackedCost.of(from.waits(BYTES), 0);
            old = from.load(address, BYTES);
        }
        int result = compute(d, decoded, value, old);
        if (to != null) {
            decoded.sawWrite(address);
            loop.budget -= PackedCost.of(to.waits(BYTES), 0);
            to.store(address, BYTES, result);
        }
        return true;
    }

    private static @Nullable MappedWindow plain(HandlerLoop loop, Use use, int address) {
        MappedWindow mapping = loop.memory.mapping(use, address);
        return mapping != null && mapping.holds(address, BYTES) ? mapping : null;
    }

    private static int compute(CpuInterpreter d, DecodedSite decoded, int source, int old) {
        return switch (OPERATION) {
            case MOVE, CLR -> Alu.logic(d, source, BYTES);
            case MOVEA, LEA -> d.signExtend(source, BYTES);
            case TST -> Alu.logic(d, old, BYTES);
            case ADD -> Alu.add(d, old, source, BYTES);
            case ADDA -> Alu.addAddress(d, old, source, BYTES);
            case SUB -> Alu.subtract(d, old, source, BYTES);
            case SUBA -> Alu.subtractAddress(d, old, source, BYTES);
            case CMP -> Alu.compare(d, old, source, BYTES);
            case CMPA -> Alu.compareAddress(d, old, source, BYTES);
            case AND -> Alu.and(d, old, source, BYTES);
            case OR -> Alu.or(d, old, source, BYTES);
            case EOR -> Alu.exclusiveOr(d, old, source, BYTES);
            case ASR -> Shifts.arithmeticRight(d, old, source, BYTES);
            case MULS, MULU -> MultiplyDivide.multiply(d, decoded.instruction, source, old);
            case NEG -> Alu.negate(d, old, BYTES);
            case LSL -> Shifts.left(d, old, source, BYTES, false);
            case LSR -> Shifts.logicalRight(d, old, source, BYTES);
            default -> Alu.compute(d, decoded.instruction, source, old);
        };
    }

    private static @Nullable DecodedSite branch(HandlerLoop loop, DecodedSite decoded) {
        if (OPERATION == Operation.BCC && ((TRUTH >> loop.interpreter.flagBits()) & 1) == 0) {
            DecodedSite next = decoded.following;
            if (next == null) {
                return null;
            }
            next.executions++;
            return goOn(loop, decoded, next);
        }
        DecodedSite next = decoded.jumpedTo;
        if (next == null || next.patience <= 0) {
            return null;
        }
        next.patience--;
        next.executions++;
        loop.branches.add(decoded.instruction.address(), decoded.destination.value());
        loop.budget -= PackedCost.of(decoded.clocks + decoded.takenExtra, 1);
        loop.jumped = true;
        return decoded;
    }
}
