package bdm.internal.protocol;

/** What every layer must know of the CPU: the instructions that the host writes, and the system bits of SR (CPU32RM 2.2). */
public final class Cpu32 {
    public static final int BGND = 0x4AFA;

    public static final int TRACE_ALL = 0x8000;
    public static final int TRACE_FLOW = 0x4000;
    public static final int SUPERVISOR = 0x2000;
    public static final int INTERRUPT_MASK = 0x0700;

    private Cpu32() {}

    /** Returns the opcode of MOVE for a width, with both operands' fields empty. */
    public static int move(Size size) {
        return switch (size) {
            case BYTE -> 0x1000;
            case WORD -> 0x3000;
            case LONG -> 0x2000;
        };
    }
}
