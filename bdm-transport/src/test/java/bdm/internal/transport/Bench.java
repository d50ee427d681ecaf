package bdm.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.image.Image;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import bdm.internal.session.Cancellation;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.PodModel;
import bdm.internal.transport.trace.Trace;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;

/** A simulated board with a small program, and a pod model on its header. Closing checks that neither was misused. */
public final class Bench implements AutoCloseable {
    /** The flat board's RAM ends here, and every access above is a bus error. */
    public static final long RAM_END = 8 << 20;

    /** Where the reset vector leads: ADDQ.L #1,D0; BRA back. No address here ends in a zero byte. */
    public static final int LOOP = 0x1010;

    /** MOVEQ #$11,D1; MOVEQ #$22,D1; BGND. */
    public static final int TO_BGND = 0x1020;

    /** STOP #$2700. */
    public static final int STOP = 0x1030;

    /** Holds 12345678. */
    public static final int KNOWN_LONG = 0x400;

    /** Holds {@link #pattern}. */
    public static final int DATA = 0x2000;

    /** Writing 0 here turns the watchdog and the bus monitor off. */
    public static final int SYPCR = 0xFFFA21;

    private static final int DATA_BYTES = 0x3000;

    public final Simulator simulator;
    public final DeviceModel device;
    private final PodModel model;

    public Bench(PodModel model, SimFault... faults) {
        this(model, Boards.flat(), faults);
    }

    public Bench(PodModel model, Board board, SimFault... faults) {
        SimulatorOptions options = SimulatorOptions.NONE
                .withImage(code(0, "00008010 00001010"))
                // BKPT with BDM disabled takes vector 12 over and over; this handler keeps the stack from growing.
                .withImage(code(0x30, "00001040"))
                .withImage(code(0x1040, "4FF9 00008010 60F8"))
                .withImage(code(KNOWN_LONG, "12345678"))
                .withImage(code(LOOP, "5280 60FC"))
                .withImage(code(TO_BGND, "7211 7222 4AFA"))
                .withImage(code(STOP, "4E72 2700"))
                .withImage(Image.of(DATA, pattern(DATA_BYTES)));
        for (SimFault fault : faults) {
            options = options.withFault(fault);
        }
        this.model = model;
        simulator = new Simulator(board, options);
        device = model.plugInto(simulator);
    }

    private static Image code(long address, String hex) {
        return Image.of(address, HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    /** Returns random bytes among which stand the opcodes and control characters that could upset a link or a pod. */
    public static byte[] pattern(int length) {
        byte[] awkward = HexFormat.of().parseHex("0C00040018400D0A071B000000006572722011130D0D");
        byte[] data = new byte[length];
        Random random = new Random(1);
        for (int i = 0; i < length; i++) {
            data[i] = i % 64 >= 8 && i % 64 < 8 + awkward.length ? awkward[i % 64 - 8] : (byte) random.nextInt();
        }
        return data;
    }

    public DebugPort open() {
        return device.open(model.spec(), Trace.OFF);
    }

    public DebugPort halted() {
        return prepare(open());
    }

    /** Resets into BDM, chooses supervisor data space, and turns the watchdog and the bus monitor off. */
    public static DebugPort prepare(DebugPort port) {
        assertThat(port.resetIntoBdm()).isTrue();
        get(port, Register.ATEMP);
        port.writeRegisters(List.of(new RegisterValue(Register.SFC, 5), new RegisterValue(Register.DFC, 5)));
        port.write(SYPCR, Size.BYTE, 0);
        return port;
    }

    public static int get(DebugPort port, Register register) {
        return port.readRegisters(List.of(register))[0];
    }

    public static void set(DebugPort port, Register register, int value) {
        port.writeRegisters(List.of(new RegisterValue(register, value)));
    }

    @Override
    public void close() {
        assertThat(device.misuses()).isEmpty();
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    /** Returns the options for a reset and the board's set-up, with warnings dropped. */
    public static SessionOptions sessionOptions() {
        return new SessionOptions(false, OptionalInt.empty(), new Cancellation(), warning -> {});
    }
}
