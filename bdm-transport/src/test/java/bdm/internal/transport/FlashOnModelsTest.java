package bdm.internal.transport;

import static bdm.internal.transport.Bench.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.PodException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.image.Image;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.Session;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.transport.model.PodModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FlashOnModelsTest {
    private static final int SIZE = 32 << 10;

    @TempDir
    Path folder;

    /** Trionic 7 with a bottom-boot chip, cut down to its first three sectors so that the slowest pod is quick. */
    @ParameterizedTest
    @EnumSource
    void updatesPartOfASector(PodModel model) throws IOException {
        String text = Boards.source("trionic7")
                .replace("size = \"512K\"", "size = \"32K\"")
                .replace("repeat-image = true", "");
        Board board = Boards.load(
                Files.writeString(folder.resolve("board.toml"), text).toString());
        Random random = new Random(1);
        byte[] contents = new byte[SIZE];
        random.nextBytes(contents);
        // An odd reset vector, since one pod lets the firmware run before it halts it.
        contents[7] |= 1;
        byte[] update = new byte[3000];
        random.nextBytes(update);
        Image image = Image.of(0x4321, update);
        SimulatorOptions options =
                SimulatorOptions.NONE.withChip("am29f400bb").withImage(Image.of(0, contents.clone()));
        try (Simulator simulator = new Simulator(board, options);
                DebugPort port = model.open(simulator)) {
            if (model == PodModel.COMBI_MBED_CLONE) {
                // Its firmware loses every value that ends in 00, such as the VBR that proves a reset.
                assertThatThrownBy(() -> Session.open(port, board, null, sessionOptions()))
                        .isInstanceOf(PodException.class)
                        .hasMessageContaining("--pod just4trionic");
                return;
            }
            Session session = Session.open(port, board, null, sessionOptions());
            try (Flasher flasher = Flasher.open(session, BackupStore.in(folder, true), FlashListener.SILENT)) {
                flasher.execute(flasher.plan(image));
            }
            image.copyInto(0, contents);
            assertThat(session.memory().read(0, SIZE)).isEqualTo(contents);
            assertThat(simulator.sectorsErased()).isEqualTo(1);
            assertThat(simulator.simulation().violations()).isEmpty();
        }
    }
}
