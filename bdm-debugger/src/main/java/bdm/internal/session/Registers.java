package bdm.internal.session;

import bdm.error.InputException;
import bdm.internal.board.SetUpStep;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.ResetMark;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The registers of a halted CPU as its program sees them. Each is read once a halt, and writes ride along with the
 * next command.
 *
 * <p>BDM's memory accesses use SFC and DFC, which belong to the program. They are borrowed, and put back before GO.
 */
public final class Registers {
    /** ATEMP is scratch for every command, and FAR for every bus cycle (CPU32RM 7.2.5), so they come first. */
    private static final List<Register> ON_ENTRY =
            List.of(Register.ATEMP, Register.FAR, Register.DFC, Register.PC, Register.PCC, Register.SFC);

    /** How many of those a write to memory destroys. */
    private static final int FRAGILE = 3;

    private final DebugPort port;
    private final Runnable requireHalted;
    private final Map<Register, Integer> values = new EnumMap<>(Register.class);
    /** What the CPU's own SFC and DFC hold. */
    private final Map<Register, Integer> spaces = new EnumMap<>(Register.class);

    private boolean pccWouldShowReset;
    private long writes;

    Registers(DebugPort port, Runnable requireHalted) {
        this.port = port;
        this.requireHalted = requireHalted;
    }

    public int get(Register register) {
        requireHalted.run();
        if (!values.containsKey(register)) {
            fetch(batchesCheaply() ? withMissing(List.of()) : List.of(register));
        }
        return known(register);
    }

    /** Returns a register as an address. */
    public long address(Register register) {
        return Integer.toUnsignedLong(get(register));
    }

    public void set(Register register, int value) {
        if (isRecordOfEntry(register)) {
            throw new InputException(register.label() + " is a record of the entry into BDM, and cannot be set");
        }
        requireHalted.run();
        writes++;
        Integer old = values.put(register, value & register.mask());
        switch (register) {
            case SFC, DFC -> {
                return;
            }
            case A7 -> values.keySet().removeAll(List.of(Register.USP, Register.SSP));
            case USP, SSP -> values.remove(Register.A7);
            case SR -> {
                if (old == null || ((old ^ value) & Cpu32.SUPERVISOR) != 0) {
                    values.remove(Register.A7);
                }
            }
            default -> {}
        }
        port.queueRegisters(List.of(new RegisterValue(register, value & register.mask())));
    }

    /** Returns those whose setting puts all of a program's registers back. A7 is one of the two stack pointers. */
    public static List<Register> restored() {
        return Arrays.stream(Register.values())
                .filter(register -> register != Register.A7 && !isRecordOfEntry(register))
                .toList();
    }

    private static boolean isRecordOfEntry(Register register) {
        return register == Register.ATEMP || register == Register.FAR || register == Register.PCC;
    }

    Map<Register, Integer> all() {
        fetch(withMissing(List.of()));
        return new EnumMap<>(values);
    }

    /** Puts back what {@link #all} gave after a reset, and the {@link ResetMark}. */
    void putBackAsReset(Map<Register, Integer> saved) {
        restored().forEach(register -> set(register, Objects.requireNonNull(saved.get(register))));
        port.writeRegisters(List.of(ResetMark.WRITE));
        values.putAll(saved);
    }

    /** Counts the calls of {@link #set}. */
    long writes() {
        return writes;
    }

    /** Makes sure that the CPU has taken every value that was set. */
    public void flush() {
        requireHalted.run();
        port.writeRegisters(List.of());
    }

    /** Starts afresh after an entry into BDM. In a hurry, as with the watchdog running, it reads only what it must. */
    void readOnEntry(boolean hurry) {
        values.clear();
        fetch(hurry || !batchesCheaply() ? ON_ENTRY : withMissing(ON_ENTRY));
        noteEntry(known(Register.DFC));
    }

    /** Starts afresh after a reset, and gets writes that cannot wait to the target as early as the pod can. */
    void readOnReset(List<SetUpStep.Write> urgent) {
        values.clear();
        int space = urgent.get(0).space();
        // Where each register costs a round trip, only those that the writes would destroy go first.
        List<Register> first = batchesCheaply() ? ON_ENTRY : ON_ENTRY.subList(0, FRAGILE);
        keep(first, port.readThenWriteAll(first, space, TargetMemory.forPort(urgent)));
        if (!batchesCheaply()) {
            fetch(ON_ENTRY.subList(FRAGILE, ON_ENTRY.size()));
        }
        noteEntry(space);
    }

    private void noteEntry(int dfcInUse) {
        spaces.put(Register.SFC, known(Register.SFC));
        spaces.put(Register.DFC, dfcInUse);
        pccWouldShowReset = !ResetMark.showsReset(known(Register.PCC));
    }

    /** Leaves the {@link ResetMark}, as a link that makes its own frames does by itself. */
    void markReset(boolean hurry) {
        if (!batchesCheaply()) {
            port.writeRegisters(List.of(ResetMark.WRITE));
            pccWouldShowReset = !hurry && port.readRegisters(List.of(Register.PCC))[0] == ResetMark.WRITE.value();
        }
    }

    /** Tells whether PCC is known to hold something that a reset would change. */
    boolean pccWouldShowReset() {
        return pccWouldShowReset;
    }

    int known(Register register) {
        return Objects.requireNonNull(values.get(register));
    }

    /** Points SFC or DFC at an address space, for BDM's own accesses. */
    void borrow(Register register, int space) {
        requireHalted.run();
        if (!Integer.valueOf(space).equals(spaces.get(register))) {
            port.queueRegisters(List.of(new RegisterValue(register, space)));
            spaces.put(register, space);
        }
    }

    /** Returns what the CPU's own SFC or DFC holds. */
    int spaceInUse(Register register) {
        return Objects.requireNonNull(spaces.get(register));
    }

    void putSpacesBack() {
        borrow(Register.SFC, known(Register.SFC));
        borrow(Register.DFC, known(Register.DFC));
    }

    private boolean batchesCheaply() {
        return port.abilities().contains(Ability.ALL_COMMANDS);
    }

    private List<Register> withMissing(List<Register> first) {
        List<Register> wanted = new ArrayList<>(first);
        for (Register register : Register.values()) {
            if (!values.containsKey(register) && !first.contains(register)) {
                wanted.add(register);
            }
        }
        return wanted;
    }

    private void fetch(List<Register> wanted) {
        keep(wanted, port.readRegisters(wanted));
    }

    private void keep(List<Register> wanted, int[] found) {
        for (int i = 0; i < found.length; i++) {
            values.put(wanted.get(i), found[i] & wanted.get(i).mask());
        }
    }
}
