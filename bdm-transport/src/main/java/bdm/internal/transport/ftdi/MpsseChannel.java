package bdm.internal.transport.ftdi;

import bdm.error.PodException;
import bdm.internal.transport.io.Deadline;
import bdm.internal.transport.io.HostClock;
import bdm.internal.transport.usb.UsbDevice;
import bdm.internal.transport.usb.UsbInfo;
import java.io.ByteArrayOutputStream;
import java.time.Duration;

/** One MPSSE engine as a pipe: opcodes in, reply bytes out. */
final class MpsseChannel implements AutoCloseable {
    private static final int REQUEST_RESET = 0x00;
    private static final int REQUEST_EVENT_CHARACTER = 0x06;
    private static final int REQUEST_ERROR_CHARACTER = 0x07;
    private static final int REQUEST_LATENCY = 0x09;
    private static final int REQUEST_MODE = 0x0B;
    private static final int MODE_MPSSE = 0x0200;

    /** Every batch ends with "send now", so a long timer costs nothing and keeps packets full. */
    private static final int LATENCY_MILLIS = 16;

    private static final int STATUS_BYTES = 2;

    /** The smallest FIFO of any of the chips. The engine cannot stall on this many reply bytes. */
    private static final int SMALLEST_FIFO = 128;

    private static final int READ_BYTES = 16 * 1024;
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final byte[] BAD_OPCODE = {(byte) 0xAA, (byte) 0x87};
    private static final int BAD_OPCODE_ECHO = 0xFAAA;

    private final UsbDevice device;
    private final String name;
    private final HostClock clock;
    private final UsbInfo.Endpoint in;
    private final int out;
    private long exchanges;
    private boolean outOfStep;

    MpsseChannel(UsbDevice device, UsbInfo info, FtdiOptions.Channel channel, String name, HostClock clock) {
        this.device = device;
        this.name = name;
        this.clock = clock;
        in = info.endpoint(channel == FtdiOptions.Channel.A ? 0x81 : 0x83);
        out = channel == FtdiOptions.Channel.A ? 0x02 : 0x04;
    }

    /** Claims the channel and starts its engine, with every pin an input. */
    void start() {
        // The kernel's driver would make the channel a UART again, whose outputs lie on DSO and RESET.
        device.claim(in.interfaceNumber(), UsbDevice.KernelDriver.KEEP_OFF);
        int index = in.interfaceNumber() + 1;
        device.control(REQUEST_RESET, 0, index);
        device.control(REQUEST_LATENCY, LATENCY_MILLIS, index);
        device.control(REQUEST_EVENT_CHARACTER, 0, index);
        device.control(REQUEST_ERROR_CHARACTER, 0, index);
        // Turning the mode off first, as is usual, would bring the UART back and drive RESET high.
        device.control(REQUEST_MODE, MODE_MPSSE, index);
        // Libraries disagree on which flush is which, so both are sent.
        device.control(REQUEST_RESET, 1, index);
        device.control(REQUEST_RESET, 2, index);
        awaitEcho();
    }

    /** Finds the start of the replies by the echo of a bad opcode, which stray bytes may precede. */
    private void awaitEcho() {
        exchanges++;
        device.write(out, BAD_OPCODE, PATIENCE);
        Deadline deadline = new Deadline(clock, PATIENCE);
        int lastTwo = 0;
        for (boolean late = false; lastTwo != BAD_OPCODE_ECHO; ) {
            if (late) {
                throw new PodException("the " + name + " did not enter MPSSE mode. Replug it");
            }
            late = deadline.passed();
            for (byte each : readPayload()) {
                lastTwo = (lastTwo << 8 | (each & 0xFF)) & 0xFFFF;
            }
        }
    }

    /** Runs opcodes that take about {@code busy}, and returns their reply bytes. */
    byte[] exchange(byte[] opcodes, int replyBytes, Duration busy) {
        if (outOfStep) {
            throw new PodException("the " + name + " was lost in an earlier transfer. Replug it");
        }
        outOfStep = true;
        exchanges++;
        Duration limit = PATIENCE.plus(busy);
        // The engine stalls while its reply FIFO is full, so a long batch is read while it is written.
        if (replyBytes <= SMALLEST_FIFO) {
            device.write(out, opcodes, limit);
        } else {
            device.startWrite(out, opcodes, limit);
        }
        byte[] replies = receive(replyBytes, limit);
        device.finishWrite();
        outOfStep = false;
        return replies;
    }

    private byte[] receive(int count, Duration limit) {
        byte[] replies = new byte[count];
        Deadline deadline = new Deadline(clock, limit);
        for (int done = 0; done < count; ) {
            // The clock is read first, so that a host that was held up does not blame the chip.
            boolean late = deadline.passed();
            byte[] payload = readPayload();
            if (payload.length > count - done) {
                throw new PodException("the " + name + " sent more bytes than were asked for. Replug it");
            }
            if (payload.length == 0 && late) {
                throw new PodException("the " + name + " does not answer. Replug it");
            }
            System.arraycopy(payload, 0, replies, done, payload.length);
            done += payload.length;
        }
        return replies;
    }

    /** Every packet starts with status bytes, and one with nothing else means "nothing yet". */
    private byte[] readPayload() {
        byte[] packets = device.read(in.address(), READ_BYTES, PATIENCE);
        ByteArrayOutputStream payload = new ByteArrayOutputStream(packets.length);
        for (int start = 0; start + STATUS_BYTES < packets.length; start += in.packetSize()) {
            int length = Math.min(in.packetSize(), packets.length - start);
            payload.write(packets, start + STATUS_BYTES, length - STATUS_BYTES);
        }
        return payload.toByteArray();
    }

    long exchanges() {
        return exchanges;
    }

    /** The engine stays on, so that the pins keep their levels. */
    @Override
    public void close() {
        device.close();
    }
}
