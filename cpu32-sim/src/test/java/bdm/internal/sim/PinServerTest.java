package bdm.internal.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import bdm.internal.protocol.Register;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PinServerTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    /** BKPT and RESET low, RESET released, then a wait of 256 us. */
    private static final String RESET_INTO_BDM = "D@W\0\0\1\0";

    private final List<String> notes = new CopyOnWriteArrayList<>();
    private Simulator simulator;
    private PinServer server;
    private Thread thread;

    private void start(SimulatorOptions options) {
        start(options, unchanged -> {});
    }

    private void start(SimulatorOptions options, Consumer<PinServer> setUp) {
        simulator = new Simulator(new BoardBuilder().build(), options);
        server = PinServer.bind(simulator, new InetSocketAddress(LOOPBACK, 0), notes::add);
        setUp.accept(server);
        thread = new Thread(server::serve);
        thread.start();
    }

    @AfterEach
    void stop() throws InterruptedException {
        server.close();
        thread.join();
    }

    @Test
    void boardAndPinsKeepTheirStateBetweenClients() throws IOException {
        start(BoardBench.booting(0));
        assertThat(server.endpoint()).isEqualTo(LOOPBACK.getHostAddress() + ":" + server.port());
        assertThat(session("RDR" + RESET_INTO_BDM + "RQ").chars().map(levels -> levels & ~1))
                .containsExactly(0x38, 0x3C, 0x3A);
        session(frame(0x2083) + frame(0x1234) + frame(0x5678) + "Q");
        String replies = session(frame(0x2183) + frame(0) + frame(0) + "Q");
        assertThat(word(replies, 1)).isEqualTo(0x1234);
        assertThat(word(replies, 2)).isEqualTo(0x5678);
        assertThat(notes).isEmpty();
    }

    @Test
    void drivesAndSamplesTakeEightClocksAndWaitsTheirTime() throws Exception {
        start(BoardBench.booting(0));
        try (Socket client = connect()) {
            send(client, RESET_INTO_BDM + "R");
            assertThat(client.getInputStream().read() & 2).isEqualTo(2);
            long before = simulator.simulation().clocks();
            send(client, "@RW\0\17");
            client.getInputStream().read();
            send(client, "\102\100R");
            client.getInputStream().read();
            stop();
            assertThat(simulator.simulation().clocks() - before).isEqualTo(8_388_608 + 3 * 8);
        }
    }

    @Test
    void badBytesAreIgnoredAndReportedOnce() throws IOException {
        start(BoardBench.booting(0));
        assertThat(session("\r\nR\0\377xR\nQR")).hasSize(2);
        assertThat(notes).singleElement().asString().contains("0x00");
    }

    @Test
    void droppedClientsLeaveTheServerAlive() throws IOException {
        start(BoardBench.booting(0));
        try (Socket client = connect()) {
            send(client, "RW\377\377");
            client.getInputStream().read();
        }
        try (Socket client = connect()) {
            send(client, "R".repeat(20_000));
            client.getInputStream().read();
            client.setSoLinger(true, 0);
        }
        assertThat(session("RQ")).hasSize(1);
    }

    @Test
    void secondClientWaitsItsTurn() throws IOException {
        start(BoardBench.booting(0));
        try (Socket first = connect();
                Socket second = connect()) {
            send(second, "RQ");
            send(first, RESET_INTO_BDM + "Q");
            assertThat(second.getInputStream().read() & 2).isEqualTo(2);
        }
    }

    @Test
    void closingDropsTheClient() throws IOException {
        start(BoardBench.booting(0));
        try (Socket client = connect()) {
            send(client, "R");
            client.getInputStream().read();
            server.close();
            assertThat(client.getInputStream().read()).isEqualTo(-1);
        }
        assertThat(notes).isEmpty();
    }

    @Test
    void unplugDropsOneClient() throws IOException {
        start(BoardBench.booting(0).withFault(SimFault.parse("unplug@1")));
        assertThat(session(RESET_INTO_BDM + frame(0) + frame(0) + "Q").length()).isLessThan(34);
        assertThat(session("RQ")).hasSize(1);
        assertThat(notes).singleElement().asString().contains("unplugged");
    }

    @Test
    void runningTargetGoesOnBetweenClients() throws Exception {
        // clr.b SYPCR; move.w #$4000,d0; dbra d0,*; bgnd: 20 ms
        start(
                BoardBench.booting(0x4238, 0xFA21, 0x303C, 0x4000, 0x51C8, 0xFFFE, BoardBench.BGND),
                PinServer::followWallClock);
        session(RESET_INTO_BDM + frame(0x0C00) + "RRQ");
        int sessions = 0;
        do {
            Thread.sleep(50);
            // By themselves the samples would need 20,000 sessions.
            assertThat(++sessions).isLessThan(500);
        } while ((session("RQ").charAt(0) & 2) == 0);
        stop();
        assertThat(simulator.machine.cpu.get(Register.D0)).isEqualTo(0xFFFF);
    }

    @Test
    void boardStaysAtPowerOnUntilTheFirstClient() throws InterruptedException {
        start(BoardBench.booting(BoardBench.LOOP_FOREVER), PinServer::followWallClock);
        Thread.sleep(100);
        stop();
        assertThat(simulator.simulation().time()).isEqualTo(Duration.ZERO);
    }

    @Test
    void boardCanBootWithNoClient() throws InterruptedException {
        simulator = new Simulator(new BoardBuilder().build(), BoardBench.booting(BoardBench.LOOP_FOREVER));
        CountDownLatch ran = new CountDownLatch(1);
        simulator.simulation().observe((pc, opcode, stackPointer, clocks) -> ran.countDown());
        server = PinServer.bind(simulator, new InetSocketAddress(LOOPBACK, 0), notes::add);
        server.followWallClock();
        server.runFromTheStart();
        thread = new Thread(server::serve);
        thread.start();
        assertThat(ran.await(50, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void busyPortIsRefused() {
        start(BoardBench.booting(0));
        InetSocketAddress taken = new InetSocketAddress(LOOPBACK, server.port());
        assertThatThrownBy(() -> PinServer.bind(simulator, taken, notes::add))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(":" + server.port());
    }

    private Socket connect() throws IOException {
        return new Socket(LOOPBACK, server.port());
    }

    private String session(String requests) throws IOException {
        try (Socket client = connect()) {
            send(client, requests);
            return new String(client.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
        }
    }

    private static void send(Socket client, String requests) throws IOException {
        client.getOutputStream().write(requests.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static String frame(int word) {
        StringBuilder requests = new StringBuilder();
        for (int bit = 16; bit >= 0; bit--) {
            requests.append((word >> bit & 1) == 0 ? "@RB" : "ARC");
        }
        return requests.toString();
    }

    private static int word(String replies, int frame) {
        return replies.substring(17 * frame, 17 * frame + 17).chars().reduce(0, (bits, c) -> bits << 1 | (c & 1));
    }
}
