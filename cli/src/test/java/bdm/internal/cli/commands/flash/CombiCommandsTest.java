package bdm.internal.cli.commands.flash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockStatic;

import bdm.internal.board.Boards;
import bdm.internal.cli.Bdm;
import bdm.internal.flash.backup.BackupFile;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.FirmwareLike;
import bdm.internal.transport.Pods;
import bdm.internal.transport.model.DeviceModel;
import bdm.internal.transport.model.ModelDevices;
import bdm.internal.transport.model.PodModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mockito.MockedStatic;

/** The order of work through a CombiAdapter 1.x, whose model takes the place of this machine's USB. */
class CombiCommandsTest {
    @TempDir
    Path folder;

    private Simulator simulator;

    private Bdm.Result bdm(Object... command) {
        DeviceModel pod = PodModel.COMBI_1.plugInto(simulator);
        Pods pods = new Pods(new ModelDevices(List.of(pod)));
        try (MockedStatic<Pods> machine = mockStatic(Pods.class)) {
            machine.when(Pods::onThisMachine).thenReturn(pods);
            return new Bdm()
                    .env("XDG_STATE_HOME", folder)
                    .env("BDM_POD", "combi")
                    .env("BDM_BOARD", "trionic5.2")
                    .run(command);
        }
    }

    @Test
    void onlyARealJobWritesAndOnlyAfterItsBackup() throws IOException {
        byte[] old = new Sector(0, 128 << 10).blank();
        System.arraycopy(FirmwareLike.bytes(1, 4096), 0, old, 8, 4096);
        simulator = new Simulator(
                Boards.load("trionic5.2"),
                SimulatorOptions.NONE.withChip("at29c512").withImage(Image.of(0, old.clone())));
        String patch = Files.write(folder.resolve("patch.bin"), new byte[] {1, 2}) + "@0x9000";

        assertThat(bdm("identify").exits(5).err()).contains("may hold Atmel");
        assertThat(bdm("flash", patch, "--dry-run").exits(0).err()).contains("is taken to hold am28f512");
        assertThat(simulator.simulation().violations()).isEmpty();
        assertThat(folder.resolve("bdm")).doesNotExist();

        String refusal = bdm("flash", patch).exits(5).err();
        assertThat(simulator.simulation().violationCount())
                .as("one write to each chip")
                .isEqualTo(2);
        try (Stream<Path> files = Files.list(folder.resolve("bdm/backups"))) {
            Path backup = files.filter(file -> file.toString().endsWith(".zip"))
                    .findFirst()
                    .orElseThrow();
            assertThat(refusal).contains("the blank page at 0x0001FC00", "bdm restore --force " + backup);
            assertThat(BackupFile.read(backup).before()).isEqualTo(Image.of(0, old));
        }
    }
}
