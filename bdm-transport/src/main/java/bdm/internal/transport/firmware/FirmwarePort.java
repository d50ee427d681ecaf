package bdm.internal.transport.firmware;

import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.PodStatus;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import bdm.internal.protocol.Traffic;
import bdm.internal.transport.io.Deadline;
import bdm.internal.transport.io.HostClock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A debug port on a pod's command firmware. It checks what the firmware leaves unchecked. */
public final class FirmwarePort implements DebugPort {
    private final PodFirmware firmware;
    private final FirmwareRegisters registers;
    private final FirmwareMemory memory;
    private final HostClock clock;
    private final long opened;
    private boolean seenToRun;

    public FirmwarePort(PodFirmware firmware, HostClock clock) {
        this.firmware = firmware;
        this.registers = new FirmwareRegisters(firmware);
        this.memory = new FirmwareMemory(firmware, registers);
        this.clock = clock;
        this.opened = clock.nanos();
    }

    @Override
    public String name() {
        return firmware.name();
    }

    @Override
    public Set<Ability> abilities() {
        return firmware.abilities();
    }

    @Override
    public PodStatus status() {
        return registers.status();
    }

    @Override
    public boolean halt(Duration limit) {
        if (status().frozen()) {
            return true;
        }
        if (!new Deadline(clock, limit).await(this::tryHalt)) {
            return false;
        }
        if (!abilities().contains(Ability.HALT_WITHOUT_RESET)) {
            requireNotReset();
        }
        return true;
    }

    private boolean tryHalt() {
        try {
            firmware.halt();
            return true;
        } catch (Refusal refusal) {
            return false;
        }
    }

    /** PCC is odd until the first instruction after a reset has run. */
    private void requireNotReset() {
        registers.probe();
        if ((readRegister(Register.PCC) & 1) != 0) {
            throw new TargetException(
                    "the target did not halt, so the " + name() + " reset it. Later firmware halts without resetting");
        }
    }

    @Override
    public boolean resetIntoBdm() {
        registers.left();
        try {
            firmware.resetIntoBdm();
            return true;
        } catch (Refusal refusal) {
            return false;
        }
    }

    @Override
    public void resetAndRun() {
        registers.left();
        try {
            firmware.resetAndRun();
        } catch (Refusal refusal) {
            throw new TargetException("the target did not start after the reset" + refusal.inBrackets()
                    + "; check its power, and that nothing holds RESET low");
        }
    }

    @Override
    public boolean awaitFreeze(Duration limit) {
        return new Deadline(clock, limit).await(() -> status().frozen());
    }

    @Override
    public void go() {
        requireFrozen();
        if (firmware.mayIgnoreGo() && !seenToRun) {
            goWithProof();
            return;
        }
        try {
            registers.left();
            firmware.go();
        } catch (Refusal refusal) {
            if (!registers.probe().frozen() || !cameBack()) {
                throw new TargetException("the target did not start" + refusal.inBrackets());
            }
        }
    }

    @Override
    public Optional<PodFlashCommands> flashCommands() {
        return firmware.flashCommands();
    }

    @Override
    public void expectBgnd() {
        firmware.expectBgnd();
    }

    @Override
    public boolean hangsOnShortRun() {
        return firmware.hangsOnShortRun();
    }

    private void goWithProof() {
        int before = readRegister(Register.PC);
        registers.left();
        boolean accepted = true;
        try {
            firmware.go();
        } catch (Refusal refusal) {
            accepted = false;
        }
        seenToRun = accepted && (!registers.probe().frozen() || cameBack() || readRegister(Register.PC) != before);
        if (!seenToRun) {
            throw new PodException("the " + name() + " did not start the target: this firmware sends no GO."
                    + " Update it, or use `reset --run`");
        }
    }

    /** Tells whether ATEMP shows a new entry: 1 for BGND, or FFFF below the status word of a double fault. */
    private boolean cameBack() {
        int cause = registers.entryCause().orElse(0);
        return cause == 1 || (cause & 0xFFFF) == 0xFFFF;
    }

    @Override
    public boolean step(Duration limit) {
        if (!abilities().contains(Ability.STEP)) {
            throw lacks("single-step");
        }
        requireFrozen();
        registers.left();
        try {
            firmware.step();
            return true;
        } catch (Refusal refusal) {
            return halt(limit);
        }
    }

    /** Some firmwares clock GO into a running target without looking. */
    private void requireFrozen() {
        if (!registers.seenFrozen() && !status().frozen()) {
            throw new TargetException("the target is not halted");
        }
    }

    private int readRegister(Register register) {
        return registers.read(List.of(register))[0];
    }

    @Override
    public int[] readRegisters(List<Register> wanted) {
        return wanted.isEmpty() ? new int[0] : registers.read(wanted);
    }

    @Override
    public void writeRegisters(List<RegisterValue> values) {
        if (!values.isEmpty()) {
            registers.write(values);
        }
    }

    @Override
    public int read(long address, Size size) {
        return memory.read(address, size);
    }

    @Override
    public void write(long address, Size size, int value) {
        memory.write(address, size, value);
    }

    @Override
    public byte[] readBlock(long address, int length) {
        return memory.readBlock(address, length);
    }

    @Override
    public void writeBlock(long address, byte[] data) {
        memory.writeBlock(address, data);
    }

    @Override
    public void writeProvenBlock(long address, byte[] data) {
        memory.writeProvenBlock(address, data);
    }

    @Override
    public void call(long address) {
        throw lacks("send CALL");
    }

    @Override
    public void resetPeripherals() {
        throw lacks("send RST");
    }

    @Override
    public void ping() {
        throw lacks("send NOP");
    }

    private PodException lacks(String what) {
        return new PodException("the " + name() + " cannot " + what);
    }

    @Override
    public void pause(Duration time) {
        clock.sleep(time);
    }

    @Override
    public Duration elapsed() {
        return clock.since(opened);
    }

    @Override
    public int setClock(int hertz) {
        return firmware.setClock(hertz);
    }

    @Override
    public Traffic traffic() {
        return new Traffic(0, firmware.exchanges());
    }

    @Override
    public void close() {
        firmware.close();
    }
}
