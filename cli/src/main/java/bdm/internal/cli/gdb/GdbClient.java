package bdm.internal.cli.gdb;

import bdm.internal.session.Cancellation;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The line to one GDB. A thread of its own reads it, so that Ctrl-C and a hang-up are seen while the target runs. */
final class GdbClient implements AutoCloseable {
    /** What GDB has asked for. */
    static final class Modes {
        /** Whether it stays connected after the program has ended. */
        boolean extended;
        /** Whether it wants to be told which stops are breakpoints, so that it does not move PC back over one. */
        boolean namesBreakpoints;
    }

    private static final int BACKLOG = 64;
    /** A web page can make a browser post anything to a local port, and {@code monitor} reaches the user's files. */
    private static final String WEB_REQUEST = "POST ";
    /** GDB gives up on a reply after 2 seconds, unless told otherwise. */
    private static final Duration QUIET_TIME = Duration.ofSeconds(1);

    private final OutputStream out;
    private final Cancellation cancellation;
    private final Thread reader;
    private final Heartbeat heartbeat;
    private final BlockingQueue<Incoming> arrived = new ArrayBlockingQueue<>(BACKLOG);
    private final Queue<Incoming> deferred = new ArrayDeque<>();
    private final Modes modes = new Modes();
    private final Pace pace = new Pace();
    private final Object cancelLock = new Object();
    private boolean cancels;
    private boolean acknowledges = true;
    private String lastPacket = "";
    private volatile boolean gone;

    GdbClient(InputStream in, OutputStream out, Cancellation cancellation) {
        this.out = out;
        this.cancellation = cancellation;
        // GDB ignores a notification that it does not know, but starts its wait afresh.
        heartbeat = new Heartbeat(QUIET_TIME, () -> write(PacketParser.frame('%', "busy:0")));
        reader = new Thread(() -> read(new BufferedInputStream(in)), "gdb client");
        reader.setDaemon(true);
        reader.start();
    }

    Modes modes() {
        return modes;
    }

    Pace pace() {
        return pace;
    }

    /** Tells whether the client has hung up, or the server is ending. */
    boolean isGone() {
        return gone || cancellation.isTerminating();
    }

    /** Returns the next sound packet's payload, or null if none comes in time. An unsound one is answered here. */
    @Nullable
    String nextPacket(Duration patience) {
        Incoming next = deferred.isEmpty() ? take(patience) : deferred.remove();
        if (next instanceof Incoming.Packet packet) {
            acknowledge("+");
            return packet.payload();
        } else if (next == Incoming.Signal.WRONG_CHECKSUM && acknowledges) {
            write("-");
        } else if (next == Incoming.Signal.WRONG_CHECKSUM || next == Incoming.Signal.OVERSIZED) {
            acknowledge("+");
            send(GdbReplies.MALFORMED);
        } else if (next == Incoming.Signal.REPEAT) {
            acknowledge(lastPacket);
        } else if (next == Incoming.Signal.CLOSED) {
            gone = true;
        }
        return null;
    }

    /** Tells whether Ctrl-C has come while the target runs. Packets are kept until it has stopped. */
    boolean takeInterrupt(Duration patience) {
        for (Incoming next = take(patience); next != null; next = take(Duration.ZERO)) {
            if (next == Incoming.Signal.INTERRUPT) {
                return true;
            } else if (next == Incoming.Signal.CLOSED) {
                gone = true;
            } else if (deferred.size() < BACKLOG) {
                deferred.add(next);
            }
        }
        return false;
    }

    /** Does a job that Ctrl-C or a hang-up cancels. */
    <T> T cancellably(Supplier<T> job) {
        boolean nested;
        synchronized (cancelLock) {
            nested = cancels;
            cancels = true;
            if (arrived.contains(Incoming.Signal.INTERRUPT) || arrived.contains(Incoming.Signal.CLOSED)) {
                cancellation.cancel();
            }
        }
        try {
            return job.get();
        } finally {
            synchronized (cancelLock) {
                cancels = nested;
                if (!nested) {
                    cancellation.take();
                }
            }
        }
    }

    void send(String payload) {
        lastPacket = PacketParser.frame('$', payload);
        write(lastPacket);
    }

    /** Works a reply out, and keeps GDB waiting for as long as that takes. */
    @Nullable
    String keepingAlive(Supplier<@Nullable String> job) {
        return heartbeat.during(job);
    }

    void stopAcknowledging() {
        acknowledges = false;
    }

    @Override
    public void close() {
        synchronized (cancelLock) {
            cancels = false;
        }
        heartbeat.close();
        reader.interrupt();
    }

    private @Nullable Incoming take(Duration patience) {
        try {
            return arrived.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Incoming.Signal.CLOSED;
        }
    }

    private void acknowledge(String text) {
        if (acknowledges) {
            write(text);
        }
    }

    private synchronized void write(String text) {
        try {
            out.write(text.getBytes(StandardCharsets.ISO_8859_1));
            out.flush();
        } catch (IOException e) {
            gone = true;
        }
    }

    private void read(InputStream in) {
        try {
            readToEnd(in);
            deliver(Incoming.Signal.CLOSED);
        } catch (InterruptedException closedByServer) {
            Thread.currentThread().interrupt();
        }
    }

    private void readToEnd(InputStream in) throws InterruptedException {
        PacketParser parser = new PacketParser();
        StringBuilder opening = new StringBuilder();
        Greeting greeting = new Greeting();
        try {
            for (int next = in.read(); next >= 0; next = in.read()) {
                if (opening.length() < WEB_REQUEST.length() && WEB_REQUEST.contentEquals(opening.append((char) next))) {
                    return;
                }
                Incoming incoming = parser.accept(next);
                if (!greeting.isRepeated(next, incoming) && incoming != null) {
                    deliver(incoming);
                }
            }
        } catch (IOException hungUp) {
            // A reset connection is one more way to end.
        }
    }

    private void deliver(Incoming incoming) throws InterruptedException {
        arrived.put(incoming);
        synchronized (cancelLock) {
            if (cancels && (incoming == Incoming.Signal.INTERRUPT || incoming == Incoming.Signal.CLOSED)) {
                cancellation.cancel();
            }
        }
    }
}
