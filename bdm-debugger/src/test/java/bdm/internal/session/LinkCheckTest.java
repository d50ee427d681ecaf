package bdm.internal.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.LinkException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.image.Image;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.sim.Simulator;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinkCheckTest {
    private final Board board = Boards.load("flat");
    private final Simulator simulator = new Simulator(board);
    private final PoorPod pod = new PoorPod(simulator);
    private final Session session = Session.open(pod.port, board, null, UsualOptions.session());
    private final TargetMemory memory = session.memory();

    @ParameterizedTest
    @ValueSource(ints = {0x80008000, 0x00010001, 0, -1, 0x55555555, 0x0000FFFF, 5})
    void twoEqualReadingsOfJunkAreNotEnough(int junk) {
        session.registers().set(Register.PC, 0x400);
        pod.junk = junk;
        pod.junkFrom = 0x1000;
        assertThatThrownBy(() -> memory.readChecked(0x1000, 64, Progress.NONE))
                .isInstanceOf(LinkException.class)
                .hasMessageContaining("0x00001000");
    }

    @Test
    void oneReadingNamesTheAddressWhereTheJunkBegins() {
        memory.write(0x1000, "sixteen good ones".getBytes(StandardCharsets.US_ASCII));
        pod.junkFrom = 0x1010;
        assertThatThrownBy(() -> memory.read(0x1000, 64))
                .isInstanceOf(LinkException.class)
                .hasMessageContaining("0x00001010");
    }

    @Test
    void anImageThatEqualsTheJunkIsNotVerified() {
        pod.junkFrom = 0x1000;
        Image image = Image.of(0x1000, ByteBuffer.allocate(4).putInt(pod.junk).array());
        assertThatThrownBy(() -> ImageTransfer.compare(memory, image, Progress.NONE))
                .isInstanceOf(LinkException.class);
    }

    @ParameterizedTest
    @EnumSource
    void aSingleReadOfNotReadyFails(Size size) {
        pod.junkFrom = 0x1000;
        assertThatThrownBy(() -> memory.read(0x1000, size)).isInstanceOf(LinkException.class);
    }

    @Test
    void memoryMayHoldWhatLooksLikeJunk() {
        byte[] data = ByteBuffer.allocate(8).putLong(0x8000800080008000L).array();
        memory.write(0x1000, data);
        assertThat(memory.readChecked(0x1000, 8, Progress.NONE)).isEqualTo(data);
        assertThat(memory.read(0x1000, Size.LONG)).isEqualTo(0x80008000);
    }
}
