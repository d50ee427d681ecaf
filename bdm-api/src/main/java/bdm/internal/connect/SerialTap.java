package bdm.internal.connect;

import bdm.error.InputException;
import bdm.error.PodException;
import bdm.internal.transport.serial.JSerialPorts;
import bdm.internal.transport.serial.SerialLine;
import bdm.internal.transport.serial.SerialPorts;
import java.io.ByteArrayOutputStream;
import java.time.Duration;

/** A serial port of this machine, wired to a real board's SCI. BDM cannot see what the SCI sends. */
public final class SerialTap implements AutoCloseable {
    private static final int DEFAULT_BAUD = 9600;
    private static final Duration GLANCE = Duration.ofMillis(1);
    /** Longer than the last characters take through the SCI and a USB adapter's buffer. */
    private static final Duration TAIL = Duration.ofMillis(100);

    private static final Duration WRITE_LIMIT = Duration.ofSeconds(10);

    private final SerialLine line;

    public SerialTap(String port, int baud) {
        if (baud <= 0) {
            throw new InputException("a serial port's speed must be above zero");
        }
        try {
            line = new JSerialPorts().open(port, new SerialPorts.Settings(baud, false));
        } catch (PodException e) {
            throw new InputException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Opens {@code PORT[@BAUD]}. */
    public static SerialTap open(String spec) {
        int at = spec.lastIndexOf('@');
        if (at < 0) {
            return new SerialTap(spec, DEFAULT_BAUD);
        }
        try {
            return new SerialTap(spec.substring(0, at), Integer.parseInt(spec.substring(at + 1)));
        } catch (NumberFormatException e) {
            throw new InputException("'" + spec + "' is no PORT@BAUD, such as " + SerialPorts.EXAMPLE + "@19200", e);
        }
    }

    /** Returns what has come. */
    public byte[] read() {
        return line.read(GLANCE);
    }

    /** Returns the rest, once the program has stopped. */
    public byte[] readTail() {
        ByteArrayOutputStream tail = new ByteArrayOutputStream();
        long end = System.nanoTime() + TAIL.toNanos();
        while (true) {
            boolean late = System.nanoTime() - end >= 0;
            byte[] more = line.read(TAIL.dividedBy(4));
            tail.writeBytes(more);
            // Only a read that began after the end, or found nothing, shows that a host that was held up has it all.
            if (late || (more.length == 0 && System.nanoTime() - end >= 0)) {
                return tail.toByteArray();
            }
        }
    }

    public void write(byte[] bytes) {
        line.write(bytes, WRITE_LIMIT);
    }

    @Override
    public void close() {
        line.close();
    }
}
