package bdm.internal.sim.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.sim.bus.CellBytes;
import bdm.internal.sim.bus.Cells;
import bdm.internal.sim.bus.CpuBus;
import bdm.internal.sim.bus.MemoryWindow;
import bdm.internal.sim.cpu.state.RunState;
import bdm.internal.sim.jit.TranslationPolicy;
import bdm.internal.testkit.Outside;
import bdm.internal.testkit.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compiled C, interpreted and translated, against the checksum that QEMU prints. */
class WorkloadTest {
    private static final int RAM_SIZE = 0x400000;
    private static final int SYPCR = 0xFFFA21;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"-O0", "-O2", "-Os"})
    void mixPrintsItsChecksumAtTheSameClockEitherWay(String optimisation) throws IOException {
        Path elf =
                Tools.buildProgram(folder.resolve("mix.elf"), Outside.project("bench/workloads/mix.c"), optimisation);
        Tools.run("m68k-linux-gnu-objcopy", "-O", "binary", elf, folder.resolve("mix.bin"));
        byte[] image = Files.readAllBytes(folder.resolve("mix.bin"));
        Cpu interpreted = runToFirstWrite(image, TranslationPolicy.NEVER);
        Cpu translated = runToFirstWrite(image, TranslationPolicy.standard());
        assertThat(translated.clocks()).isEqualTo(interpreted.clocks());
        assertThat(translated.instructions()).isEqualTo(interpreted.instructions());
        assertThat(interpreted.translatedInstructions()).isZero();
        assertThat(translated.translatedInstructions()).isGreaterThan(translated.instructions() / 2);
    }

    private static Cpu runToFirstWrite(byte[] image, TranslationPolicy policy) {
        Cells ram = new Cells(RAM_SIZE);
        ram.put(0, image);
        Cpu cpu = new Cpu(new Ram(ram), policy);
        cpu.releaseReset(true);
        cpu.run(1_000_000_000);
        assertThat(cpu.state()).isEqualTo(RunState.BACKGROUND);
        int arguments = cpu.get(Register.D1);
        byte[] text = CellBytes.of(ram, ram.load(arguments + 4, 4), ram.load(arguments + 8, 4));
        assertThat(new String(text, StandardCharsets.US_ASCII)).isEqualTo("mix 739affd6\n");
        return cpu;
    }

    private static final class Ram implements CpuBus {
        private final MemoryWindow window;

        Ram(Cells data) {
            window = new MemoryWindow(0, data.size(), data, 0, 0, 0);
        }

        @Override
        public MemoryWindow window(int address, boolean write, boolean supervisor) {
            return address < RAM_SIZE ? window : null;
        }

        @Override
        public int read(int address, Size size, int functionCode) {
            return BUS_ERROR;
        }

        @Override
        public int write(int address, Size size, int functionCode, int value) {
            return address == SYPCR ? DONE : BUS_ERROR;
        }

        @Override
        public int acknowledgeInterrupt(int level) {
            return BUS_ERROR;
        }

        @Override
        public void resetDevices() {}
    }
}
