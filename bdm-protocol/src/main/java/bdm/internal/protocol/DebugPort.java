package bdm.internal.protocol;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Registers, memory and run control on a frozen target.
 *
 * <p>Addresses are unsigned and below 2^32. Reads use the address space in SFC and writes the one in DFC; setting those
 * is the caller's job. An access that fails throws {@link bdm.error.BusErrorException} with the first failing address,
 * after which the port is usable again. A target that is not frozen gives {@link bdm.error.TargetException}.
 */
public interface DebugPort extends Pod {
    /** Reads registers in the order given. ATEMP means something only as the first read after BDM is entered. */
    int[] readRegisters(List<Register> registers);

    /** Writes registers in the order given. */
    void writeRegisters(List<RegisterValue> values);

    /** As {@link #writeRegisters}, but the port may hold the writes back and send them ahead of its next command. */
    default void queueRegisters(List<RegisterValue> values) {
        writeRegisters(values);
    }

    /** Makes exactly one read of this width, as a device register needs. */
    int read(long address, Size size);

    /** Makes exactly one write of this width. */
    void write(long address, Size size, int value);

    /**
     * Makes each write exactly once, in order, and in one round trip if the port can. All but the last must be to
     * on-chip registers, which answer at once. Those after one that fails may still be made.
     */
    default void writeAll(List<MemoryWrite> writes) {
        for (MemoryWrite write : writes) {
            write(write.address(), write.size(), write.value());
        }
    }

    /**
     * Reads registers, sets DFC to {@code space} and then does {@link #writeAll}, all in one round trip if the port can.
     * That is how a watchdog is stopped in time without losing ATEMP.
     */
    default int[] readThenWriteAll(List<Register> registers, int space, List<MemoryWrite> writes) {
        int[] values = readRegisters(registers);
        writeRegisters(List.of(new RegisterValue(Register.DFC, space)));
        writeAll(writes);
        return values;
    }

    /** Reads any range, odd ones too, and nothing outside it. */
    byte[] readBlock(long address, int length);

    /** Writes any range, odd ones too, and nothing outside it. */
    void writeBlock(long address, byte[] data);

    /**
     * As {@link #writeBlock}, for RAM of which the caller has written and read back every byte since the memory map
     * last changed. No access to it can fail, so the port may stream it faster.
     */
    default void writeProvenBlock(long address, byte[] data) {
        writeBlock(address, data);
    }

    /** Returns the pod's own flash commands, if it cannot start the CPU and so has no better way. */
    default Optional<PodFlashCommands> flashCommands() {
        return Optional.empty();
    }

    /** Leaves BDM and runs from PC. */
    void go();

    /**
     * Says that the next {@link #go} starts a program that ends in BGND within milliseconds, may be paused meanwhile, and
     * proves its own success. A pod that cannot show FREEZE then waits less.
     */
    default void expectBgnd() {}

    /** Tells whether the pod hangs if the CPU is back in BDM within a microsecond or so of {@link #go}. */
    default boolean hangsOnShortRun() {
        return false;
    }

    /** Runs one instruction and tells whether FREEZE came back in time. Needs {@link Ability#STEP}. */
    boolean step(Duration limit);

    /** Pushes PC and runs from the address. Needs {@link Ability#ALL_COMMANDS}. */
    void call(long address);

    /** Takes note that the CPU may have left BDM with no command from here, as when a simulator goes back in time. */
    default void forgetEntry() {}

    /** Sends RST, which resets the peripherals but not the CPU. Needs {@link Ability#ALL_COMMANDS}. */
    void resetPeripherals();

    /** Checks, without retrying, that NOP is answered with "complete". Needs {@link Ability#ALL_COMMANDS}. */
    void ping();
}
