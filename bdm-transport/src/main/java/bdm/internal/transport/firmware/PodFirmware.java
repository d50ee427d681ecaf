package bdm.internal.transport.firmware;

import bdm.internal.protocol.Ability;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.PodStatus;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The commands of a pod that makes its own frames, one for one. {@link FirmwarePort} builds a dependable port on them.
 *
 * <p>A pod that is lost, silent or out of step throws {@link bdm.error.PodException}.
 */
public interface PodFirmware extends AutoCloseable {
    /** What is said of DSCLK where the firmware chooses it. */
    int ESTIMATED_HERTZ = 1_000_000;

    /** Returns the pod's model and firmware version. */
    String name();

    Set<Ability> abilities();

    /** Reads the pins, if the firmware can. Otherwise FREEZE is judged by whether a register can be read. */
    default Optional<PodStatus> pins() {
        return Optional.empty();
    }

    /** Holds BKPT low for as long as the firmware cares to. */
    void halt() throws Refusal;

    void resetIntoBdm() throws Refusal;

    void resetAndRun() throws Refusal;

    /** Sends GO. A firmware that watches FREEZE may refuse when the target is back too soon for it to see. */
    void go() throws Refusal;

    /** Tells whether the firmware may accept its run command and yet send no GO. */
    default boolean mayIgnoreGo() {
        return false;
    }

    /** See {@link bdm.internal.protocol.DebugPort#expectBgnd}. */
    default void expectBgnd() {}

    /** Tells whether the firmware waits for ever to see FREEZE fall after GO. */
    default boolean hangsOnShortRun() {
        return false;
    }

    /** Needs {@link Ability#STEP}. */
    default void step() throws Refusal {
        throw new Refusal(Refusal.Reason.UNSTATED, "it has no step command");
    }

    /** Needs {@link Ability#END_BUS_CYCLE}. */
    default void endBusCycle() throws Refusal {
        throw new Refusal(Refusal.Reason.UNSTATED, "it has no BERR line");
    }

    default int setClock(int hertz) {
        return ESTIMATED_HERTZ;
    }

    int[] readRegisters(List<Register> registers) throws Refusal;

    void writeRegisters(List<RegisterValue> values) throws Refusal;

    int read(long address, Size size) throws Refusal;

    void write(long address, Size size, int value) throws Refusal;

    /**
     * Reads a first part of the buffer's remaining bytes in the pod's fastest way, and moves the position past those
     * that are known to be right, also when it refuses. The address and the length are multiples of 4, and the range
     * ends below 2^32.
     */
    void readLongs(long address, ByteBuffer into) throws Refusal;

    /** As {@link #readLongs}, for writing. */
    void writeLongs(long address, ByteBuffer from) throws Refusal;

    /** As {@link #writeLongs}, for RAM to which no write can fail, so that requests may go ahead of their replies. */
    default void writeProvenLongs(long address, ByteBuffer from) throws Refusal {
        writeLongs(address, from);
    }

    default Optional<PodFlashCommands> flashCommands() {
        return Optional.empty();
    }

    /** Returns how often the host has waited for the pod. */
    long exchanges();

    @Override
    void close();
}
