package bdm.internal.source;

import static bdm.internal.source.PlainMemory.UNKNOWN;
import static bdm.internal.source.PlainMemory.plus;

import bdm.internal.image.Symbol;
import bdm.internal.isa.Instruction;
import bdm.internal.isa.Operand;
import bdm.internal.isa.Operation;
import bdm.internal.semihost.HostTrap;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongPredicate;

/** Finds a function's frame by reading its code: onwards to a return, or from its start to where it stands. */
final class CodePaths {
    /** Where the function's caller left its return address, and A6 as the caller had it. */
    record Exit(long slot, long frame, boolean byRte, boolean linked) {}

    private record Position(long pc, StackTrack track) {}

    /** Bounds the reading for one question to some thousands of bytes. */
    private static final int MOST_INSTRUCTIONS = 1500;

    private static final int LONGEST_EPILOGUE = 12;
    /** Stand for A7 and A6 at a function's start. They are far apart, so that what comes of each is known. */
    private static final long ENTRY_STACK = 0x4000_0000L;

    private static final long ENTRY_FRAME = 0xC000_0000L;
    private static final long LARGEST_FRAME = 1 << 24;
    private static final List<Integer> CALL_LENGTHS = List.of(6, 4, 2, 8);

    private final PlainMemory memory;
    private final DebugInfo info;

    CodePaths(PlainMemory memory, DebugInfo info) {
        this.memory = memory;
        this.info = info;
    }

    /** Returns the call that ends at an address, if one does. */
    Optional<Instruction> callBefore(long address) {
        return callBefore(address, memory::holds);
    }

    /** The same, where a call to a fixed address counts only if that passes a test. */
    Optional<Instruction> callBefore(long address, LongPredicate leadsTo) {
        if (!memory.holds(address)) {
            return Optional.empty();
        }
        return CALL_LENGTHS.stream()
                .flatMap(length ->
                        memory.instruction(address - length).filter(found -> found.length() == length).stream())
                .filter(Instruction::isCall)
                .filter(call -> target(call) == UNKNOWN || leadsTo.test(target(call)))
                .findFirst();
    }

    /** Returns where a branch, jump or call leads, unless that depends on a register. */
    static long target(Instruction instruction) {
        Operand destination = instruction.destination();
        return destination.isFixed() ? Integer.toUnsignedLong(destination.value()) : UNKNOWN;
    }

    /** Follows code that leads straight to a return, with no branch or call on the way. */
    Optional<Exit> throughEpilogue(long pc, long stack, long frame) {
        StackTrack track = new StackTrack(stack, frame, memory::longAt);
        for (long at = pc, count = 0; count < LONGEST_EPILOGUE; count++) {
            Instruction instruction = memory.instruction(at).orElse(null);
            if (instruction == null || instruction.isUnassigned()) {
                break;
            } else if (instruction.isReturn() || leavesFunction(instruction)) {
                return exit(instruction, track, stack);
            } else if (instruction.isJumpOrCall() || isBranch(instruction)) {
                break;
            }
            track.apply(instruction);
            at = plus(at, instruction.length());
        }
        return Optional.empty();
    }

    /** Follows the paths from an instruction until one returns in a way that the judge accepts. */
    <T> Optional<T> toReturn(long pc, long stack, long frame, Function<Exit, Optional<T>> judge) {
        return search(
                new Position(pc, new StackTrack(stack, frame, memory::longAt)),
                position -> memory.instruction(position.pc)
                        .filter(Instruction::isReturn)
                        .flatMap(instruction -> exit(instruction, position.track, stack))
                        .flatMap(judge));
    }

    /** Follows the paths from a function's start to one of its instructions, which serves where it never returns. */
    Optional<Exit> fromStart(long start, long pc, long stack, long frame) {
        Position first = new Position(start, new StackTrack(ENTRY_STACK, ENTRY_FRAME, address -> UNKNOWN));
        return search(
                first,
                position -> memory.same(position.pc, pc) ? entryOf(position.track, stack, frame) : Optional.empty());
    }

    private Optional<Exit> entryOf(StackTrack track, long stack, long frame) {
        boolean linked = frame != UNKNOWN && isInFrame(track.frame());
        if (!linked && !isInFrame(track.stack())) {
            return Optional.empty();
        }
        long slot = linked ? plus(frame, ENTRY_STACK - track.frame()) : plus(stack, ENTRY_STACK - track.stack());
        long saved = track.placeOf(ENTRY_FRAME);
        long callers = track.frame() == ENTRY_FRAME
                ? frame
                : saved == UNKNOWN ? UNKNOWN : memory.longAt(plus(slot, saved - ENTRY_STACK));
        return Optional.of(new Exit(slot, callers, false, linked)).filter(exit -> slot >= stack);
    }

    private static boolean isInFrame(long address) {
        return address <= ENTRY_STACK && address > ENTRY_STACK - LARGEST_FRAME;
    }

    /** A return to what the path itself has pushed is a jump. */
    private static Optional<Exit> exit(Instruction last, StackTrack track, long stack) {
        long slot = plus(track.stack(), last.operation() == Operation.RTR ? 2 : 0);
        return Optional.of(new Exit(slot, track.frame(), last.operation() == Operation.RTE, track.hasUnlinked()))
                .filter(exit -> slot >= stack);
    }

    private <T> Optional<T> search(Position first, Function<Position, Optional<T>> goal) {
        Deque<Position> open = new ArrayDeque<>(List.of(first));
        Set<Long> seen = new HashSet<>();
        while (!open.isEmpty() && seen.size() < MOST_INSTRUCTIONS) {
            Position position = open.pop();
            if (seen.add(position.pc)) {
                Optional<T> found = goal.apply(position);
                if (found.isPresent()) {
                    return found;
                }
                memory.instruction(position.pc).ifPresent(instruction -> advance(position, instruction, open));
            }
        }
        return Optional.empty();
    }

    /** A branch forwards is tried first, as it skips code that would have to be read. */
    private void advance(Position position, Instruction instruction, Deque<Position> open) {
        long next = plus(position.pc, instruction.length());
        Operation operation = instruction.operation();
        if (HostTrap.isTrapWord(instruction.opcode()) && memory.longAt(next) == HostTrap.MARKER) {
            open.push(new Position(plus(next, 4), position.track));
        } else if (operation == Operation.BRA || operation == Operation.JMP) {
            open.push(new Position(target(instruction), position.track));
        } else if (isBranch(instruction)) {
            long target = target(instruction);
            open.push(new Position(Math.min(target, next), position.track.copy()));
            open.push(new Position(Math.max(target, next), position.track));
        } else if (!instruction.isReturn() && !instruction.isUnassigned() && operation != Operation.ILLEGAL) {
            position.track.apply(instruction);
            // Only a call that never returns is followed by another function.
            open.push(new Position(startsFunction(next) ? UNKNOWN : next, position.track));
        }
    }

    private boolean leavesFunction(Instruction instruction) {
        return (instruction.operation() == Operation.BRA || instruction.operation() == Operation.JMP)
                && startsFunction(target(instruction))
                && !info.symbolAt(Integer.toUnsignedLong(instruction.address()))
                        .equals(info.symbolAt(target(instruction)));
    }

    private boolean startsFunction(long address) {
        return info.symbolAt(address)
                .filter(symbol -> symbol.address() == address && symbol.kind() == Symbol.Kind.FUNCTION)
                .isPresent();
    }

    private static boolean isBranch(Instruction instruction) {
        return instruction.operation() == Operation.BCC || instruction.operation() == Operation.DBCC;
    }
}
