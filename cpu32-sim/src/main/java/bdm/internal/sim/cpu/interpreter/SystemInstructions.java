package bdm.internal.sim.cpu.interpreter;

import bdm.internal.isa.ExceptionVectors;
import bdm.internal.isa.Instruction;
import bdm.internal.isa.InstructionDecoder;
import bdm.internal.isa.Operand;
import bdm.internal.isa.Operation;
import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.Size;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.semantics.OperandAccess;
import bdm.internal.sim.cpu.state.CpuState;
import bdm.internal.sim.cpu.state.RunState;
import bdm.internal.sim.cpu.state.SswBits;

/** The instructions that are never translated. */
final class SystemInstructions {
    private static final int ENTERED_BY_BGND = 1;
    private static final int LOW_POWER_BROADCAST = 0x3FFFE;

    private final CpuState core;
    private final CpuBus bus;
    private final CpuInterpreter interpreter;

    SystemInstructions(CpuInterpreter interpreter) {
        core = interpreter.core;
        bus = interpreter.bus;
        this.interpreter = interpreter;
    }

    void execute(Instruction instruction) {
        switch (isHostTrap(instruction) ? Operation.BGND : instruction.operation()) {
            case TBL -> TableLookup.execute(interpreter, instruction);
            case DIVS_64, DIVU_64 -> WideDivision.execute(interpreter, instruction);
            case TRAP ->
                core.raise(ExceptionVectors.TRAP_0 + instruction.source().value());
            case ILLEGAL -> core.raise(ExceptionVectors.ILLEGAL);
            case LINE_A -> core.raise(ExceptionVectors.LINE_A);
            case LINE_F -> core.raise(ExceptionVectors.LINE_F);
            case BKPT -> softwareBreakpoint(instruction);
            case BGND -> {
                if (core.bdmEnabled) {
                    core.enterBackground(ENTERED_BY_BGND);
                } else {
                    core.raise(ExceptionVectors.ILLEGAL);
                }
            }
            default -> {
                if (core.supervisor()) {
                    executePrivileged(instruction);
                } else {
                    core.raise(ExceptionVectors.PRIVILEGE);
                }
            }
        }
    }

    /** Knows {@code bkpt #0} and ColdFire's {@code halt} between the NOP and the marker of a semihosting call. */
    private boolean isHostTrap(Instruction instruction) {
        int at = instruction.address();
        return (instruction.opcode() == 0x4848 || instruction.opcode() == 0x4AC8)
                && core.hostTrapsEnterBdm
                && core.bdmEnabled
                && (at & 3) == 2
                && peek(at - 2) == 0x4E71
                && peek(at + 2) == 0x4E7B
                && peek(at + 4) == 0xF000;
    }

    private int peek(int address) {
        int onBus = address & bus.addressMask();
        MemoryWindow window = bus.window(onBus, false, core.supervisor());
        return window == null ? -1 : window.data().load(window.offset() + onBus - window.start(), 2);
    }

    private void executePrivileged(Instruction instruction) {
        Operand source = instruction.source();
        switch (instruction.operation()) {
            case MOVE_FROM_SR -> OperandAccess.store(interpreter, instruction.destination(), core.sr());
            case MOVE_TO_SR -> core.setSr(OperandAccess.load(interpreter, source));
            case AND_TO_SR -> core.setSr(core.sr() & source.value());
            case OR_TO_SR -> core.setSr(core.sr() | source.value());
            case EOR_TO_SR -> core.setSr(core.sr() ^ source.value());
            case MOVE_USP, MOVEC -> moveControl(source, instruction.destination());
            case MOVES -> moveSpace(source, instruction.destination());
            case RESET -> bus.resetDevices();
            case RTE -> new ExceptionReturn(interpreter).execute();
            case STOP, LPSTOP -> stop(source.value(), instruction.operation() == Operation.LPSTOP);
            default -> throw new IllegalArgumentException(instruction.operation() + " is no system instruction");
        }
    }

    private void moveControl(Operand source, Operand destination) {
        if (destination.isRegister()) {
            core.slots[destination.register()] = switch (source.value()) {
                case InstructionDecoder.SFC -> core.sfc;
                case InstructionDecoder.DFC -> core.dfc;
                case InstructionDecoder.VBR -> core.vbr;
                default -> core.stackPointer(false);
            };
            return;
        }
        int value = core.slots[source.register()];
        switch (destination.value()) {
            case InstructionDecoder.SFC -> core.sfc = value & SswBits.FUNCTION_CODE;
            case InstructionDecoder.DFC -> core.dfc = value & SswBits.FUNCTION_CODE;
            case InstructionDecoder.VBR -> core.vbr = value;
            default -> core.setStackPointer(false, value);
        }
    }

    private void moveSpace(Operand source, Operand destination) {
        int bytes = source.bytes();
        if (destination.inMemory()) {
            int address = OperandAccess.address(interpreter, destination);
            OperandAccess.step(interpreter, destination);
            interpreter.memory.writeReleasedIn(core.dfc, address, bytes, core.slots[source.register()]);
            return;
        }
        int value = interpreter.memory.readIn(core.sfc, OperandAccess.address(interpreter, source), bytes);
        OperandAccess.step(interpreter, source);
        if (destination.register() >= Operand.A0) {
            core.slots[destination.register()] = interpreter.signExtend(value, bytes);
        } else {
            OperandAccess.store(interpreter, destination, value);
        }
    }

    private void stop(int sr, boolean lowPower) {
        if (lowPower && (sr & Cpu32.SUPERVISOR) == 0) {
            core.raise(ExceptionVectors.PRIVILEGE);
            return;
        }
        boolean traced = core.traceMode() != 0;
        core.setSr(sr);
        if (traced) {
            return;
        }
        if (lowPower) {
            bus.write(LOW_POWER_BROADCAST, Size.WORD, CpuBus.CPU_SPACE, (sr & Cpu32.INTERRUPT_MASK) >> 8);
        }
        core.state = lowPower ? RunState.LOW_POWER_STOPPED : RunState.STOPPED;
    }

    /** Whatever answers the acknowledge cycle supplies a word to run in BKPT's place (CPU32RM 6.2.5). */
    private void softwareBreakpoint(Instruction breakpoint) {
        int reply = bus.read(4 * breakpoint.source().value(), Size.WORD, CpuBus.CPU_SPACE);
        if (reply == CpuBus.HANG) {
            interpreter.exceptions.hang(() -> core.raise(ExceptionVectors.ILLEGAL));
            return;
        }
        if (reply < 0) {
            core.raise(ExceptionVectors.ILLEGAL);
            return;
        }
        Instruction replacement = InstructionDecoder.decode(breakpoint.address(), reply, interpreter.fetcher);
        if (replacement.operation() == Operation.BKPT) {
            // It starts over, which lets time pass where a device answers so for ever.
            core.pc = breakpoint.address();
            return;
        }
        core.pc = replacement.next();
        interpreter.substitute(replacement);
    }
}
