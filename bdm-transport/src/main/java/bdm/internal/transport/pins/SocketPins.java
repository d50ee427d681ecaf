package bdm.internal.transport.pins;

import bdm.error.PodException;
import bdm.internal.protocol.BdmPins;
import bdm.internal.protocol.Hex;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The client of the pin socket. It reads while it writes, so that no batch is too big for the socket's buffers. */
public final class SocketPins implements BdmPins {
    private static final Duration CONNECT_LIMIT = Duration.ofSeconds(5);
    private static final Duration SILENCE_LIMIT = Duration.ofSeconds(20);

    /** A simulator may need this many times longer than the target time that it is asked to let pass. */
    private static final int SLOWEST_SERVER = 20;

    private static final int DRIVE = 0x40;
    private static final int SENSE = 0x30;
    private static final long LONGEST_WAIT_MICROS = 0xFFFF_FFFFL;

    private final PinAddress address;
    private final SocketChannel channel;
    private final Selector selector;
    private final SelectionKey key;
    private final Duration silenceLimit;

    /** The waits that no reply has yet shown to be over. */
    private Duration waitsUnderWay = Duration.ZERO;

    private boolean answered;

    private SocketPins(PinAddress address, SocketChannel channel, Duration silenceLimit) throws IOException {
        this.address = address;
        this.channel = channel;
        this.silenceLimit = silenceLimit;
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
        selector = Selector.open();
        key = channel.register(selector, 0);
    }

    public static BdmPins connect(PinAddress address) {
        return connect(address, SILENCE_LIMIT);
    }

    static BdmPins connect(PinAddress address, Duration silenceLimit) {
        InetSocketAddress remote = new InetSocketAddress(address.host(), address.port());
        if (remote.isUnresolved()) {
            throw new PodException("cannot find the pin server's host '" + address.host() + "'; check its name");
        }
        try {
            SocketChannel channel = SocketChannel.open();
            try {
                channel.socket().connect(remote, (int) CONNECT_LIMIT.toMillis());
                return new SocketPins(address, channel, silenceLimit);
            } catch (IOException e) {
                channel.close();
                throw e;
            }
        } catch (IOException e) {
            throw new PodException(
                    "cannot reach a pin server at " + address + ": " + e.getMessage()
                            + ". Start one with `bdm --pod sim serve --port " + address.port() + "`",
                    e);
        }
    }

    @Override
    public List<Sense> play(List<Step> steps) {
        ByteArrayOutputStream request = new ByteArrayOutputStream(steps.size());
        int samples = 0;
        for (Step step : steps) {
            if (step instanceof Drive drive) {
                request.write(DRIVE
                        | (drive.dsi() ? 1 : 0)
                        | (drive.dsclk() ? 2 : 0)
                        | (drive.reset() ? 4 : 0)
                        | (drive.berr() ? 8 : 0));
            } else if (step instanceof Wait wait) {
                encodeWait(wait.time(), request);
            } else {
                request.write('R');
                samples++;
            }
        }
        ByteBuffer replies = ByteBuffer.allocate(samples);
        try {
            transfer(ByteBuffer.wrap(request.toByteArray()), replies);
        } catch (IOException e) {
            disconnect();
            throw lost(e);
        }
        if (samples > 0) {
            answered = true;
            waitsUnderWay = Duration.ZERO;
        }
        return decode(replies.array());
    }

    private void encodeWait(Duration time, ByteArrayOutputStream request) {
        waitsUnderWay = waitsUnderWay.plus(time);
        for (long micros = (time.toNanos() + 999) / 1000; micros > 0; micros -= LONGEST_WAIT_MICROS) {
            request.write('W');
            request.writeBytes(ByteBuffer.allocate(4)
                    .putInt((int) Math.min(micros, LONGEST_WAIT_MICROS))
                    .array());
        }
    }

    private void transfer(ByteBuffer request, ByteBuffer replies) throws IOException {
        long patience =
                silenceLimit.plus(waitsUnderWay.multipliedBy(SLOWEST_SERVER)).toMillis();
        long lastProgress = System.nanoTime();
        boolean interrupted = false;
        try {
            while (request.hasRemaining() || replies.hasRemaining()) {
                long silent = (System.nanoTime() - lastProgress) / 1_000_000;
                int written = channel.write(request);
                int read = channel.read(replies);
                if (read < 0) {
                    throw new EOFException("it closed the connection");
                }

                if (written + read > 0) {
                    lastProgress = System.nanoTime();
                } else if (silent >= patience) {
                    throw new SocketTimeoutException();
                } else {
                    key.interestOps((request.hasRemaining() ? SelectionKey.OP_WRITE : 0)
                            | (replies.hasRemaining() ? SelectionKey.OP_READ : 0));
                    interrupted |= Thread.interrupted();
                    selector.select(patience - silent);
                    selector.selectedKeys().clear();
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private List<Sense> decode(byte[] replies) {
        List<Sense> senses = new ArrayList<>(replies.length);
        for (byte reply : replies) {
            if ((reply & 0xF0) != SENSE) {
                disconnect();
                throw new PodException(
                        address + " is not a pin server: it answered a sample with 0x" + Hex.digits(reply, 2));
            }
            senses.add(new Sense((reply & 1) != 0, (reply & 2) != 0, (reply & 4) != 0, (reply & 8) != 0));
        }
        return senses;
    }

    private PodException lost(IOException cause) {
        String hint = answered ? "" : ". It takes one client at a time: check that no other is connected";
        if (cause instanceof SocketTimeoutException) {
            return new PodException("the pin server at " + address + " does not answer" + hint, cause);
        }
        String reason = cause.getMessage() == null ? "the connection is closed" : cause.getMessage();
        return new PodException("lost the pin server at " + address + ": " + reason + hint, cause);
    }

    @Override
    public void close() {
        if (!channel.isOpen()) {
            return;
        }
        try {
            // The sample shows that every earlier step has been taken, before another client can connect.
            transfer(ByteBuffer.wrap(new byte[] {'R', 'Q'}), ByteBuffer.allocate(1));
        } catch (IOException e) {
            // The server has gone, so there is nobody to take leave of.
        }
        disconnect();
    }

    private void disconnect() {
        try {
            selector.close();
            channel.close();
        } catch (IOException e) {
            // Nothing is left to flush, and the descriptors are gone either way.
        }
    }
}
