package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import org.jspecify.annotations.Nullable;

/** A loopback port for one terminal at a time. It never blocks the simulator, and keeps output until a client takes it. */
final class SerialSocket {
    private static final int KEPT_BYTES = 1 << 20;

    private final ServerSocketChannel server;
    private final ByteBuffer unsent = ByteBuffer.allocate(KEPT_BYTES);
    private final ByteBuffer received = ByteBuffer.allocate(1);
    private @Nullable SocketChannel client;

    SerialSocket(String port) {
        try {
            InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(port));
            server = ServerSocketChannel.open().bind(address);
            server.configureBlocking(false);
        } catch (IllegalArgumentException e) {
            throw new InputException("--sim-sci tcp: takes a port from 0 to 65535, not '" + port + "'", e);
        } catch (IOException e) {
            throw new InputException("cannot listen on port " + port + ": " + e.getMessage(), e);
        }
    }

    String address() {
        return server.socket().getInetAddress().getHostAddress() + ":"
                + server.socket().getLocalPort();
    }

    /** Sends a character. As on a real line, it is lost if nobody takes it for long enough. */
    void write(int character) {
        if (unsent.hasRemaining()) {
            unsent.put((byte) character);
        }
        serve();
    }

    int poll() {
        serve();
        try {
            int count = client == null ? 0 : client.read(received.clear());
            if (count < 0) {
                drop();
            }
            return count > 0 ? received.get(0) & 0xFF : -1;
        } catch (IOException e) {
            drop();
            return -1;
        }
    }

    void close() throws IOException {
        serve();
        drop();
        server.close();
    }

    private void serve() {
        try {
            if (client == null) {
                client = server.accept();
                if (client != null) {
                    client.configureBlocking(false);
                }
            }
            if (client != null && unsent.position() > 0) {
                try {
                    client.write(unsent.flip());
                } finally {
                    unsent.compact();
                }
            }
        } catch (IOException e) {
            drop();
        }
    }

    private void drop() {
        try {
            if (client != null) {
                client.close();
            }
        } catch (IOException e) {
            // The client has gone either way.
        }
        client = null;
    }
}
