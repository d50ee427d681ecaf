package bdm.internal.flash.helper;

import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** One job for the helper. helper.s says what each routine wants in its registers. */
public final class HelperRequest {
    static final int HEADER_SIZE = 48;

    /** In the order of the core's MOVEM. */
    private static final List<Register> ARGUMENTS = List.of(
            Register.D2, Register.D3, Register.D4, Register.D5, Register.D6, Register.A0, Register.A2, Register.A3);

    final Routine routine;
    final Size unit;
    private final Map<Register, Long> arguments = new EnumMap<>(Register.class);
    private byte[] payload = {};
    private boolean packed;
    private boolean brief;

    public HelperRequest(Routine routine, Size unit) {
        this.routine = routine;
        this.unit = unit;
    }

    public HelperRequest with(Register register, long value) {
        arguments.put(register, value);
        return this;
    }

    public HelperRequest payload(byte[] bytes) {
        payload = bytes;
        return this;
    }

    /** Takes what {@link PackedPayload} has made. */
    HelperRequest packedPayload(byte[] bytes) {
        packed = true;
        return payload(bytes);
    }

    /** Marks a job that takes milliseconds and does not write to the flash. */
    HelperRequest brief() {
        brief = true;
        return this;
    }

    boolean isBrief() {
        return brief;
    }

    boolean isPacked() {
        return packed;
    }

    /** Returns the bytes that go after {@code code}. Their sum covers the code too, since a bad link can hit either. */
    byte[] encode(byte[] code, long routineAddress, int ticket) {
        byte[] padded = Arrays.copyOf(payload, (payload.length + 3) & ~3);
        ByteBuffer out = ByteBuffer.allocate(HEADER_SIZE + padded.length);
        out.putInt((code.length + out.capacity()) / 4 - 1).putInt(0).putInt(ticket);
        for (Register register : ARGUMENTS) {
            out.putInt(arguments.getOrDefault(register, 0L).intValue());
        }
        out.putInt((int) routineAddress).put(padded);
        return out.putInt(4, -sum(code) - sum(out.array())).array();
    }

    private static int sum(byte[] longs) {
        int sum = 0;
        for (ByteBuffer rest = ByteBuffer.wrap(longs); rest.hasRemaining(); ) {
            sum += rest.getInt();
        }
        return sum;
    }
}
