package bdm.internal.cli.gdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.session.Cancellation;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class SlowPodTest {
    @Test
    void aJobThatNeverReportsProgressIsKeptAlive() {
        Semaphore beats = new Semaphore(0);
        try (Heartbeat heartbeat = new Heartbeat(Duration.ofMillis(1), beats::release)) {
            assertThat(heartbeat.during(() -> {
                        beats.acquireUninterruptibly(3);
                        return "OK";
                    }))
                    .isEqualTo("OK");
        }
    }

    @Test
    void theSignOfLifeIsANotification() {
        StringBuilder sent = new StringBuilder();
        Semaphore bytes = new Semaphore(0);
        OutputStream out = new OutputStream() {
            @Override
            public void write(int next) {
                sent.append((char) next);
                bytes.release();
            }
        };
        String expected = PacketParser.frame('%', "busy:0");
        try (GdbClient client = new GdbClient(InputStream.nullInputStream(), out, new Cancellation())) {
            client.keepingAlive(() -> {
                bytes.acquireUninterruptibly(expected.length());
                return null;
            });
        }
        assertThat(sent.toString()).startsWith(expected);
    }

    @Test
    void aGreetingThatGdbRepeatedWhileThePodOpenedIsAnsweredOnce() {
        String greeting = PacketParser.frame('$', "qSupported:swbreak+");
        String read = PacketParser.frame('$', "m0,4");
        byte[] script = ("+" + greeting.repeat(3) + "+" + read + read).getBytes(ISO_8859_1);
        List<String> packets = new ArrayList<>();
        try (GdbClient client =
                new GdbClient(new ByteArrayInputStream(script), OutputStream.nullOutputStream(), new Cancellation())) {
            while (!client.isGone()) {
                String packet = client.nextPacket(Duration.ofSeconds(1));
                if (packet != null) {
                    packets.add(packet);
                }
            }
        }
        assertThat(packets).containsExactly("qSupported:swbreak+", "m0,4", "m0,4");
    }

    @Test
    void aHangUpJustBeforeAJobCancelsIt() throws InterruptedException {
        CompletableFuture<Thread> reader = new CompletableFuture<>();
        InputStream hungUp = new ByteArrayInputStream(new byte[0]) {
            @Override
            public synchronized int read(byte[] into, int start, int length) {
                reader.complete(Thread.currentThread());
                return -1;
            }
        };
        Cancellation cancellation = new Cancellation();
        try (GdbClient client = new GdbClient(hungUp, OutputStream.nullOutputStream(), cancellation)) {
            reader.join().join();
            assertThat(client.cancellably(cancellation::take)).isTrue();
        }
    }
}
