package bdm.internal.sim.flash;

import static bdm.internal.sim.flash.FlashBench.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import bdm.internal.board.Boards;
import bdm.internal.board.Wiring;
import bdm.internal.sim.bus.CellBytes;
import bdm.internal.sim.bus.DataLanes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardFlashTest {
    @TempDir
    Path folder;

    private static FlashBench fit(String board, String part, Path file, Long... protect) {
        return new FlashBench(
                Boards.load(board),
                new FlashOptions(Optional.ofNullable(part), Optional.ofNullable(file), List.of(protect), false));
    }

    @ParameterizedTest
    @CsvSource({
        "am28f512, X8_PAIR, 0x0101, 0x2525, 128",
        "cat28f010, X8_PAIR, 0x3131, 0xB4B4, 256",
        "a29010, X8_PAIR, 0x3737, 0xA4A4, 256",
        "sst39sf020a, X8_PAIR, 0xBFBF, 0xB6B6, 512",
        "at29c010a, X8_PAIR, 0x1F1F, 0xD5D5, 256",
        "mbm29f400tc, X16, 0x04, 0x2223, 512",
        "am29bl802c, X16, 0x01, 0x2281, 1024",
        "28f800t, X16, 0x89, 0x889C, 1024"
    })
    void theJedecSequenceIdentifiesEveryFamily(String part, Wiring wiring, int maker, int device, int kilobytes) {
        FlashBench socket = FlashBench.of(part, wiring).withVpp().command(0x90).pass(10 * MS);
        assertThat(socket.read(0)).isEqualTo(maker);
        assertThat(socket.read(2)).isEqualTo(device);
        assertThat(socket.device.size()).isEqualTo(kilobytes << 10);
        assertThat(socket.violations).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"x8-pair, 64K, 64", "x8, 8K, 32", "x8, 512K, 512", "x16, 64K, 256", "x16, 1M, 1024"})
    void aBankThatListsNoPartGetsTheSmallestThatFits(String wiring, String size, int kilobytes) throws IOException {
        Path board = Files.writeString(folder.resolve("rom.toml"), """
                format = 1
                chip = "68332"
                flash = [{ address = 0, size = "%s", wiring = "%s" }]
                """.formatted(size, wiring));
        FlashBench bank = fit(board.toString(), null, null);
        assertThat(bank.device.size()).isEqualTo(kilobytes << 10);
        int blank = bank.read(0);
        assertThat(bank.write(0, 0).pass(20 * MS).read(0)).isEqualTo(blank);
    }

    @Test
    void everyPartHasAPowerOfTwoSizeAndItsOwnIds() {
        List<DataSheet> parts = DataSheets.names().stream().map(DataSheets::get).toList();
        assertThat(parts).allMatch(part -> Integer.bitCount(part.bytes()) == 1 && part.programTime() > 0);
        // Some parts were sold under several names.
        assertThat(parts.stream()
                        .filter(part -> part.family() != DataSheet.Family.EEPROM)
                        .map(part -> Map.entry(part.maker() << 16 | part.device(), part.sectors()))
                        .distinct()
                        .map(Map.Entry::getKey))
                .doesNotHaveDuplicates();
    }

    @Test
    void everyPartThatABundledBoardAcceptsFitsIt() {
        for (String board : Boards.names()) {
            Boards.load(board)
                    .flash()
                    .forEach(bank -> assertThat(bank.parts())
                            .allMatch(part -> fit(board, part, null).device.size() >= bank.size()));
        }
    }

    @ParameterizedTest
    @CsvSource({"mx29lv400cb, X16, 2", "mx29lv400cb, X8, 2", "mx29lv040c, X8, 1", "28f160s5, X16, 2"})
    void theCfiTableDescribesThePart(String name, Wiring wiring, int step) {
        FlashBench chip = FlashBench.of(name, wiring).write(0x55 * step, 0x98);
        int[] query = new int[0x50];
        Arrays.setAll(query, i -> chip.read(i * step));
        assertThat(new String(query, 0x10, 3) + new String(query, query[0x15], 3))
                .isEqualTo("QRYPRI");
        assertThat(1 << query[0x27]).isEqualTo(chip.device.size());
        List<Integer> sectors = new ArrayList<>();
        for (int at = 0x2D; at < 0x2D + 4 * query[0x2C]; at += 4) {
            sectors.addAll(Collections.nCopies(query[at] + 1, (query[at + 2] | query[at + 3] << 8) * 256));
        }
        assertThat(sectors).isEqualTo(DataSheets.get(name).sectors());
        assertThat(chip.write(0, 0xF0).write(0, 0xFF).read(0x10 * step) & 0xFF).isEqualTo(0xFF);
    }

    @Test
    void anOlderPartIgnoresTheCfiQuery() {
        assertThat(FlashBench.of("am29f400bt", Wiring.X16).write(0xAA, 0x98).read(0x20))
                .isEqualTo(0xFFFF);
    }

    @Test
    void aLaneThatIsNotStrobedSeesNothing() {
        FlashBench pair = FlashBench.of("am28f010", Wiring.X8_PAIR).withVpp();
        pair.device.write(0, DataLanes.LOWER, 0x9090);
        assertThat(pair.read(2)).isEqualTo(0xFFA7);
    }

    @Test
    void theNoVppFaultKeepsA28fARom() {
        FlashOptions noVpp = new FlashOptions(Optional.empty(), Optional.empty(), List.of(), true);
        assertThat(new FlashBench(Boards.load("trionic5.5"), noVpp)
                        .withVpp()
                        .write(0, 0x9090)
                        .read(0))
                .isEqualTo(0xFFFF);
    }

    @Test
    void theFileHoldsWhatTheChipsHoldWithoutBeingClosed() throws IOException {
        Path file = folder.resolve("flash.bin");
        FlashBench socket = fit("hp58503a", null, file);
        assertThat(Files.readAllBytes(file)).hasSize(0x80000).containsOnly(0xFF);
        socket.flash.devices().get(1).preload(2, new byte[] {0x11});
        socket.command(0xA0).write(0x8000, 0x1234).pass(MS).read(0);
        socket.eraseSector(0).pass(MS).read(0);
        byte[] killed = Files.readAllBytes(file);
        assertThat(Arrays.copyOf(killed, 0x8000)).as("junk").contains(0x00, 0x55, 0xAA);
        assertThat(new byte[] {killed[0x8000], killed[0x8001], killed[0x40002]}).containsExactly(0x12, 0x34, 0x11);
        assertThat(CellBytes.of(fit("hp58503a", null, file).device.cells())).isEqualTo(Arrays.copyOf(killed, 0x40000));
        socket.pass(1000 * MS).flash.close();
        assertThat(Arrays.copyOf(Files.readAllBytes(file), 0x8000)).containsOnly(0xFF);
    }

    @Test
    void aFileOfTheWrongSizeIsRefusedAndKept() throws IOException {
        Path file = Files.write(folder.resolve("t5.bin"), new byte[0x40000]);
        assertThatThrownBy(() -> fit("trionic7", null, file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("holds 256 KiB, but the simulated flash chips hold 512 KiB");
        assertThat(file).hasBinaryContent(new byte[0x40000]);
    }

    @Test
    void optionsThatDoNotSuitTheBoardAreRefusedBeforeAFileIsMade() {
        Path file = folder.resolve("flash.bin");
        assertThatThrownBy(() -> fit("trionic7", "am28f010", file)).hasMessageContaining("it accepts am29f400bt");
        assertThatThrownBy(() -> fit("trionic7", null, file, 0x80000L)).hasMessageContaining("0x00000000-0x0007FFFF");
        assertThatThrownBy(() -> fit("flat", null, file)).hasMessageContaining("flat has no flash");
        assertThatThrownBy(() -> fit("trionic7", null, folder)).hasMessageContaining("not a regular file");
        assertThatThrownBy(() -> FlashBench.of("am28f010", Wiring.X16)).hasMessageContaining("cannot be wired x16");
        assertThat(file).doesNotExist();
    }
}
