package bdm.internal.sim;

import bdm.error.InputException;
import bdm.error.PodException;
import bdm.internal.protocol.Traffic;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Offers a simulated board's pins on a TCP socket, to one client at a time; others wait their turn.
 *
 * <p>Only the clients' bytes move the board's time, so that a session repeats exactly, unless it is told to
 * {@link #followWallClock}.
 */
public final class PinServer implements AutoCloseable {
    private static final int POLL_MILLIS = 10;
    private static final long SILENCE_NANOS = 500_000_000;
    private static final int BUFFER_BYTES = 1 << 16;

    private final Simulator simulator;
    private final ServerSocket socket;
    private final Consumer<String> notes;
    private final long framesBefore;
    private long roundTrips;
    private boolean followsWallClock;
    private boolean watched;
    private BooleanSupplier stopAsked = () -> false;
    private volatile @Nullable Socket lastClient;

    private PinServer(Simulator simulator, ServerSocket socket, Consumer<String> notes) {
        this.simulator = simulator;
        this.socket = socket;
        this.notes = notes;
        framesBefore = simulator.machine.port.frames();
    }

    /**
     * Starts listening. Port 0 picks a free one.
     *
     * @param notes hears of clients that send nonsense or are lost
     * @throws InputException if the address cannot be bound
     */
    public static PinServer bind(Simulator simulator, InetSocketAddress address, Consumer<String> notes) {
        try {
            return new PinServer(simulator, listen(address), notes);
        } catch (IOException e) {
            throw new InputException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage(), e);
        }
    }

    public int port() {
        return socket.getLocalPort();
    }

    /** Returns {@code HOST:PORT}, as a client would name it. */
    public String endpoint() {
        String host = socket.getInetAddress().getHostAddress();
        return (socket.getInetAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + port();
    }

    /** Returns the frames that clients have clocked into the target, and how often they were sent replies. */
    public Traffic traffic() {
        return new Traffic(simulator.machine.port.frames() - framesBefore, roundTrips);
    }

    /** Lets a running target follow the wall clock between clients, and while one is silent. */
    public void followWallClock() {
        followsWallClock = true;
    }

    /**
     * Lets the board boot without waiting for a client, as when its serial port is watched. Otherwise it stays at
     * power-on until the first one comes, so that an image of data is not run as a program.
     */
    public void runFromTheStart() {
        watched = true;
    }

    /** Has the server close once a test, which it makes every few milliseconds, has held. */
    public void closeWhen(BooleanSupplier asked) {
        stopAsked = asked;
    }

    /** Serves clients until {@link #close} is called or this thread is interrupted. The simulator is its alone. */
    public void serve() {
        simulator.host.mark();
        while (isOpen()) {
            try (Socket client = socket.accept()) {
                lastClient = client;
                watched = true;
                converse(client);
            } catch (SocketTimeoutException e) {
                if (watched && followsWallClock) {
                    simulator.host.catchUp();
                }
            } catch (IOException e) {
                if (isOpen()) {
                    notes.accept("lost the client: " + e.getMessage());
                }
            } catch (PodException e) {
                notes.accept("dropped the client: " + e.getMessage());
                simulator.replug();
            }
        }
    }

    /** Stops the server. Any thread may call it; {@link #serve} returns soon after. */
    @Override
    public void close() {
        try {
            socket.close();
            // A client that reads no replies would otherwise hold the server in a write.
            Socket client = lastClient;
            if (client != null) {
                client.close();
            }
        } catch (IOException e) {
            notes.accept("cannot close the socket: " + e.getMessage());
        }
    }

    private void converse(Socket client) throws IOException {
        client.setTcpNoDelay(true);
        client.setSoTimeout(POLL_MILLIS);
        InputStream in = client.getInputStream();
        OutputStream out = client.getOutputStream();
        PinConversation conversation = new PinConversation(simulator.header, this::isOpen, notes);
        byte[] requests = new byte[BUFFER_BYTES];
        byte[] replies = new byte[BUFFER_BYTES];
        long lastHeard = System.nanoTime();
        while (isOpen() && !conversation.hasQuit()) {
            int count = receive(in, requests);
            if (count < 0) {
                break;
            }
            if (count > 0) {
                int replied = conversation.answer(requests, count, replies);
                roundTrips += replied > 0 ? 1 : 0;
                out.write(replies, 0, replied);
                lastHeard = System.nanoTime();
            }
            if (!followsWallClock || System.nanoTime() - lastHeard < SILENCE_NANOS) {
                simulator.host.mark();
            } else {
                simulator.host.catchUp();
            }
        }
    }

    /** Returns the count of bytes, 0 if none came in time, or -1 at the end. */
    private static int receive(InputStream in, byte[] buffer) throws IOException {
        try {
            return in.read(buffer);
        } catch (SocketTimeoutException e) {
            return 0;
        }
    }

    private boolean isOpen() {
        if (stopAsked.getAsBoolean()) {
            close();
        }
        return !socket.isClosed() && !Thread.currentThread().isInterrupted();
    }

    private static ServerSocket listen(InetSocketAddress address) throws IOException {
        ServerSocket socket = new ServerSocket();
        try {
            socket.bind(address);
            socket.setSoTimeout(POLL_MILLIS);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }
}
