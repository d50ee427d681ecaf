package bdm.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Size;
import bdm.internal.sim.Simulator;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class HostWorkTest {
    private final Board board = Boards.load("gm-p01");
    private final Simulator simulator = new Simulator(board);
    private final DebugPort link = new FrameLink(simulator.framePod());
    private final CompletableFuture<String> slowDisk = new CompletableFuture<>();
    private int ticksLeft;

    /** The simulator's time stands still while the host waits, so here it passes with each look at the clock. */
    private final DebugPort port = (DebugPort) Proxy.newProxyInstance(
            DebugPort.class.getClassLoader(), new Class<?>[] {DebugPort.class}, (proxy, method, arguments) -> {
                if (method.getName().equals("elapsed") && ticksLeft > 0) {
                    link.pause(Duration.ofMillis(5));
                    if (--ticksLeft == 0) {
                        slowDisk.complete("saved");
                    }
                }
                return method.invoke(link, arguments);
            });

    private final Session session = Session.open(
            port, board, null, new SessionOptions(false, OptionalInt.empty(), new Cancellation(), warning -> {}));

    @Test
    void theBoardOutlivesWorkOfFiveTimesItsWatchdogsTimeout() {
        session.memory().write(0xFF8000, Size.LONG, 0x12345678);
        ticksLeft = 100;
        assertThat(HostWork.keepingAlive(
                        session, () -> slowDisk.orTimeout(2, TimeUnit.MINUTES).join()))
                .isEqualTo("saved");
        assertThat(session.memory().read(0xFF8000, Size.LONG)).isEqualTo(0x12345678);
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    @Test
    void theWorksFailureIsThrownAsItIs() {
        InputException full = new InputException("the disk is full");
        assertThatThrownBy(() -> HostWork.keepingAlive(session, () -> {
                    throw full;
                }))
                .isSameAs(full);
    }
}
