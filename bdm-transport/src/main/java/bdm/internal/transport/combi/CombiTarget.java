package bdm.internal.transport.combi;

import bdm.internal.protocol.Register;
import bdm.internal.transport.firmware.Refusal;
import bdm.internal.transport.io.HostClock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.OptionalInt;

/**
 * Run control through a pod that cannot show FREEZE.
 *
 * <p>The clones refuse a running target without a clock, so any command may ask. The CombiAdapter and the MkII have no
 * source, and their author's USB BDM clocks NOPs as it refuses, which halts the target and can hang the pod. So they
 * get only what their own host sends to a running target: a halt. If ATEMP then shows that the halt was the cause, the
 * target is started again.
 */
final class CombiTarget {
    private static final int HALT = 0x40;
    private static final int RESET_AND_RUN = 0x41;
    private static final int RUN = 0x42;
    private static final int STEP = 0x43;
    private static final int RESET_INTO_BDM = 0x44;
    private static final int RUN_2 = 0x50;
    private static final byte[] NOTHING = {};
    private static final int BY_BKPT = 0;
    private static final int BY_BGND = 1;

    /** No entry into BDM leaves this in ATEMP. It is put there before a GO that may not be sent. */
    private static final int NO_CAUSE = 0x5A5A;

    /** How long a program runs between two pauses. A flash chip's page must be loaded without one. */
    private static final Duration UNDISTURBED = Duration.ofMillis(200);

    /** The same for a program that is known to be brief, and not to mind a pause. */
    private static final Duration BRIEFLY = Duration.ofMillis(8);

    /** How long firmware 2.0 is told to wait for a program that should end in BGND. */
    private static final int WAIT_MILLIS = 1000;

    private enum State {
        /** Nothing is known, not even that the pod drives BKPT, without which its frames clock nothing. */
        UNKNOWN,
        FROZEN,
        RUNNING,
        /** It was reset to run, or would not enter BDM. BKPT may be an exception for its program. */
        OUT_OF_REACH
    }

    private final CombiLink link;
    private final HostClock clock;
    private final boolean secondGeneration;
    private final boolean stm32Clone;
    private State state = State.UNKNOWN;
    private long started;
    private OptionalInt startPc = OptionalInt.empty();
    private boolean nextIsBrief;
    private Duration undisturbed = UNDISTURBED;

    /** Where the last program began, if it ended in BGND. */
    private OptionalInt endsInBgnd = OptionalInt.empty();

    /** ATEMP as a look found it, since it can be read only once. */
    private OptionalInt entryCause = OptionalInt.empty();

    CombiTarget(CombiLink link, HostClock clock, boolean secondGeneration, boolean stm32Clone) {
        this.link = link;
        this.clock = clock;
        this.secondGeneration = secondGeneration;
        this.stm32Clone = stm32Clone;
    }

    /** The mbed clone shows itself at the first value that ends in 00. */
    boolean isClone() {
        return stm32Clone || link.dropsPayloads();
    }

    void halt() throws Refusal {
        enter(HALT, state == State.RUNNING ? State.RUNNING : State.OUT_OF_REACH);
    }

    void step() throws Refusal {
        enter(STEP, State.RUNNING);
    }

    void resetIntoBdm() throws Refusal {
        enter(RESET_INTO_BDM, State.OUT_OF_REACH);
    }

    private void enter(int code, State ifRefused) throws Refusal {
        become(ifRefused);
        link.call(code, NOTHING, 0);
        state = State.FROZEN;
    }

    /** A flash command that fails may reset the target and let it run. */
    void mayHaveBeenReset() {
        become(State.OUT_OF_REACH);
    }

    void resetAndRun() throws Refusal {
        become(State.OUT_OF_REACH);
        link.call(RESET_AND_RUN, NOTHING, 0);
    }

    void expectBgnd() {
        nextIsBrief = true;
    }

    void go() throws Refusal {
        boolean brief = nextIsBrief;
        nextIsBrief = false;
        undisturbed = brief ? BRIEFLY : UNDISTURBED;
        if (secondGeneration) {
            startPc = brief ? OptionalInt.empty() : OptionalInt.of(readSystem(Register.PC));
            if (brief || startPc.equals(endsInBgnd)) {
                runUntilBgnd();
                return;
            }
        } else if (!isClone()) {
            byte[] request = ByteBuffer.allocate(5)
                    .put((byte) Register.ATEMP.number())
                    .putInt(NO_CAUSE)
                    .array();
            link.call(CombiFirmware.WRITE_SYSTEM, request, 0);
        }
        resume();
    }

    /**
     * Lets the pod watch FREEZE, which neither pauses the program nor loses time, as a flash helper needs. The pod then
     * uses ATEMP up and could hide a double bus fault, so this is only for a program that is known to end in BGND.
     */
    private void runUntilBgnd() throws Refusal {
        try {
            link.call(
                    RUN_2, ByteBuffer.allocate(8).putInt(0).putInt(WAIT_MILLIS).array(), 4);
            entryCause = OptionalInt.of(BY_BGND);
        } catch (Refusal late) {
            // The pod may have halted it. A look starts it again if so.
            become(State.RUNNING);
            hasStoppedByItself();
        }
    }

    /** Address 0 keeps the PC, and a wait of 0 returns at once. */
    private void resume() throws Refusal {
        link.call(secondGeneration ? RUN_2 : RUN, new byte[secondGeneration ? 8 : 4], 0);
        become(State.RUNNING);
        started = clock.nanos();
    }

    private void become(State next) {
        state = next;
        entryCause = OptionalInt.empty();
    }

    /** Sends a command that needs a frozen target, and returns the reply's payload. */
    byte[] call(int code, byte[] request, int replyLength) throws Refusal {
        requireFrozen();
        OptionalInt cause = entryCause;
        entryCause = OptionalInt.empty();
        if (cause.isPresent() && code == CombiFirmware.READ_SYSTEM && request[0] == Register.ATEMP.number()) {
            return ByteBuffer.allocate(4)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(cause.getAsInt())
                    .array();
        }
        return link.call(code, request, replyLength);
    }

    /** Refuses unless the target has been seen in BDM since it was last started. */
    void requireFrozen() throws Refusal {
        if (state == State.FROZEN) {
            return;
        }
        if (state == State.UNKNOWN || isClone()) {
            // Only a connection that attaches finds the state unknown, and that is about to halt the target anyway.
            int cause = readSystem(Register.ATEMP);
            if (state != State.RUNNING) {
                // To a frozen target this does nothing but make the pod drive BKPT.
                halt();
            }
            state = State.FROZEN;
            entryCause = OptionalInt.of(cause);
        } else if (state == State.OUT_OF_REACH || !hasStoppedByItself()) {
            throw new Refusal(Refusal.Reason.NOT_FROZEN, "");
        }
    }

    private boolean hasStoppedByItself() throws Refusal {
        Duration left = undisturbed.minus(clock.since(started));
        if (!left.isNegative()) {
            clock.sleep(left);
        }
        try {
            halt();
        } catch (Refusal asleep) {
            return false;
        }
        int cause = readCause();
        if (cause == BY_BKPT) {
            resume();
            return false;
        }
        entryCause = OptionalInt.of(cause);
        endsInBgnd = cause == BY_BGND ? startPc : OptionalInt.empty();
        return true;
    }

    /** A first reply with its status bit set makes the pod refuse the read that uses ATEMP up. The target then stays. */
    private int readCause() throws Refusal {
        try {
            return readSystem(Register.ATEMP);
        } catch (Refusal refusal) {
            // This takes the result, if the pod has left it in the CPU.
            readSystem(Register.DFC);
            return NO_CAUSE;
        }
    }

    /** The mbed clone is asked only for ATEMP, which has no value but 0 that ends in a zero byte. */
    private int readSystem(Register register) throws Refusal {
        try {
            byte[] reply = link.call(CombiFirmware.READ_SYSTEM, new byte[] {(byte) register.number()}, 4);
            return ByteBuffer.wrap(reply).order(ByteOrder.LITTLE_ENDIAN).getInt();
        } catch (Refusal refusal) {
            if (refusal.reason() == Refusal.Reason.VALUE_LOST) {
                return 0;
            }
            throw refusal;
        }
    }
}
