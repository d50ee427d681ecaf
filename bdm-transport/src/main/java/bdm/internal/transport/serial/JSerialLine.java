package bdm.internal.transport.serial;

import bdm.error.PodException;
import com.fazecast.jSerialComm.SerialPort;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** An open jSerialComm port. */
final class JSerialLine implements SerialLine {
    /** jSerialComm rounds time-outs up to about this, so it is set once and longer waits are several reads. */
    static final int READ_MILLIS = 100;

    private final SerialPort port;
    private final String path;
    private final byte[] buffer = new byte[8192];

    /** jSerialComm has write time-outs only on Windows, and a pod that drops CTS would block a write for ever. */
    private final ExecutorService writer = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "bdm-serial-writer");
        thread.setDaemon(true);
        return thread;
    });

    JSerialLine(SerialPort port, String path) {
        this.port = port;
        this.path = path;
    }

    @Override
    public void write(byte[] data, Duration limit) {
        if (writer.isShutdown()) {
            throw new PodException(path + " has been closed");
        }
        Future<Boolean> written = writer.submit(() -> writeAll(data));
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    if (!written.get(limit.toNanos(), TimeUnit.NANOSECONDS)) {
                        throw unplugged();
                    }
                    return;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } catch (TimeoutException | ExecutionException e) {
            written.cancel(true);
            throw new PodException("the pod on " + path + " takes no data. Replug it", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private boolean writeAll(byte[] data) {
        for (int done = 0; done < data.length; ) {
            int count = port.writeBytes(data, data.length - done, done);
            if (count < 0 || Thread.currentThread().isInterrupted()) {
                return false;
            }
            done += count;
        }
        return true;
    }

    @Override
    public byte[] read(Duration limit) {
        long start = System.nanoTime();
        int count;
        do {
            count = port.readBytes(buffer, buffer.length);
            // After a hang-up isOpen() stays true: this is the only sign.
            if (count < 0) {
                throw unplugged();
            }
            // A host that was held up past the limit may find the answer waiting.
        } while (count == 0 && (System.nanoTime() - start < limit.toNanos() || port.bytesAvailable() > 0));
        return Arrays.copyOf(buffer, count);
    }

    private PodException unplugged() {
        return new PodException("the pod on " + path + " has been unplugged. Plug it in again");
    }

    @Override
    public void close() {
        if (!writer.isShutdown()) {
            writer.shutdownNow();
            // Closing waits for unsent bytes, which a stuck pod never takes.
            port.flushIOBuffers();
            port.closePort();
        }
    }
}
