package bdm.internal.discovery.probe;

import bdm.error.LinkException;
import bdm.error.TargetException;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.WaitResult;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A few bus cycles, compiled for the target's CPU to make. A pod is too slow: an Atmel chip takes a command with gaps
 * of over 150 us for page data, and an EEPROM may finish a write before the pod looks.
 */
final class BusScript {
    private static final int RESULTS = 0x300;
    private static final int DATA = 0x400;
    private static final int MOST_DATA = 0x200;
    private static final Duration LIMIT = Duration.ofSeconds(20);
    /** In a longer wait, pods look at FREEZE too seldom for a script to be timed. */
    private static final Duration POLL = Duration.ofMillis(1);

    private static final int MOVE_IMMEDIATE_TO_ABSOLUTE = 0x03FC;
    private static final int MOVE_ABSOLUTE_TO_ABSOLUTE = 0x03F9;
    private static final int MOVE_FROM_A1_TO_A0 = 0x00D9;
    private static final int MOVE_WORD_TO_D0 = 0x303C;
    private static final int LEA_TO_A0 = 0x41F9;
    private static final int LEA_TO_A1 = 0x43F9;
    private static final int TST_BYTE_AT_A0 = 0x4A10;
    private static final int DBF_D0 = 0x51C8;

    private final long ram;
    private final Size unit;
    private final ByteBuffer code = ByteBuffer.allocate(RESULTS);
    private byte[] data = {};
    private int results;

    /** Takes 1.5K of RAM, and the width of the device. */
    BusScript(long ram, Size unit) {
        this.ram = ram;
        this.unit = unit;
    }

    void writeRegisters(Map<Long, Integer> words) {
        words.forEach((address, value) -> write(Size.WORD, address, value));
    }

    void write(long address, int value) {
        write(unit, address, value);
    }

    /** Writes bytes as fast as a page is loaded. A script can do this once. */
    void writeRun(long address, byte[] bytes) {
        if (data.length > 0 || bytes.length > MOST_DATA) {
            throw new IllegalArgumentException("no room for " + bytes.length + " bytes");
        }
        data = bytes;
        word(LEA_TO_A1).putInt((int) ram + DATA);
        word(LEA_TO_A0).putInt((int) address);
        repeat(bytes.length / unit.bytes(), () -> word(Cpu32.move(unit) | MOVE_FROM_A1_TO_A0));
    }

    /** Adds a read to the results. */
    void read(long address) {
        word(Cpu32.move(unit) | MOVE_ABSOLUTE_TO_ABSOLUTE)
                .putInt((int) address)
                .putInt((int) ram + RESULTS + 2 * results++);
    }

    /** Waits for at least six clocks a loop. */
    void delay(int loops) {
        repeat(loops, () -> {});
    }

    /** Reads a byte over and over, and drops it. */
    void readOften(long address, int loops, int readsInLoop) {
        word(LEA_TO_A0).putInt((int) address);
        repeat(loops, () -> IntStream.range(0, readsInLoop).forEach(each -> word(TST_BYTE_AT_A0)));
    }

    /** Puts the script in RAM, proves it there, and points the CPU at it. */
    void load(Session session) {
        word(Cpu32.BGND);
        byte[] used = Arrays.copyOf(code.array(), code.position());
        Image image = data.length == 0
                ? Image.of(ram, used)
                : Image.of(List.of(new Segment(ram, used), new Segment(ram + DATA, data)));
        ImageTransfer.load(session.memory(), image, Progress.NONE).ifPresent(difference -> {
            throw new TargetException("the test's code does not read back: " + difference.describe());
        });
        session.registers().set(Register.SR, Cpu32.SUPERVISOR | Cpu32.INTERRUPT_MASK);
        // With an odd stack pointer, any exception ends in BDM and not in the firmware's handler.
        session.registers().set(Register.SSP, (int) ram | 1);
        session.registers().set(Register.PC, (int) ram);
        if (session.port().readRegisters(List.of(Register.PC))[0] != (int) ram) {
            throw new LinkException("PC does not read back; check the cable, or try a slower --clock");
        }
    }

    /** Runs what {@link #load} has loaded, and returns what it read. */
    int[] run(Session session) {
        session.go();
        Duration deadline = session.port().elapsed().plus(LIMIT);
        WaitResult result = session.await(POLL);
        while (result instanceof WaitResult.StillRunning
                && session.port().elapsed().compareTo(deadline) < 0) {
            result = session.await(POLL);
        }
        if (!(result instanceof WaitResult.Entered entered) || entered.entry().pc() != ram + code.position()) {
            throw new TargetException("a test did not run to its end: the target was reset, as by a watchdog or a dip"
                    + " in its supply, or a bus cycle failed");
        }
        ByteBuffer read = ByteBuffer.wrap(session.memory().readChecked(ram + RESULTS, 2 * results, Progress.NONE));
        return IntStream.range(0, results)
                .map(i -> unit == Size.BYTE ? read.get(2 * i) & 0xFF : read.getChar(2 * i))
                .toArray();
    }

    private void write(Size size, long address, int value) {
        word(Cpu32.move(size) | MOVE_IMMEDIATE_TO_ABSOLUTE);
        word(value & size.mask()).putInt((int) address);
    }

    private void repeat(int count, Runnable body) {
        word(MOVE_WORD_TO_D0);
        word(count - 1);
        int start = code.position();
        body.run();
        word(DBF_D0);
        word(start - code.position());
    }

    private ByteBuffer word(int value) {
        return code.putShort((short) value);
    }
}
