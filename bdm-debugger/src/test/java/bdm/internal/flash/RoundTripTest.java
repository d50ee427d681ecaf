package bdm.internal.flash;

import static bdm.internal.flash.Bench.random;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashPart;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.FlashParts;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import bdm.internal.memory.Placement;
import bdm.internal.sim.SimulatorOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RoundTripTest {
    @TempDir
    Path folder;

    private Bench bench(Board board, byte[] old) {
        return new Bench(
                board,
                SimulatorOptions.NONE.withImage(Image.of(board.flash().get(0).address(), old)),
                folder);
    }

    private static byte[] with(byte[] old, Image image) {
        byte[] contents = old.clone();
        image.copyInto(0, contents);
        return contents;
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @CsvSource({
        "am28f512,x8,64",
        "28f512,x8-pair,128",
        "am29f010,x8,128",
        "am29f010,x8-pair,256",
        "am29f400bb,x16,512",
        "am29f400bt,x8,512",
        "sst39sf010a,x8,128",
        "sst39sf010a,x8-pair,256",
        "at29c512,x8,64",
        "at29c512,x8-pair,128",
        "at29c020,x8-pair,512",
        "w29ee011,x8-pair,256",
        "en29f512,x8-pair,128",
        "w39l512,x8-pair,128",
        "at28c64b,x8,8",
        "at28c256,x8-pair,64",
        "at28c16,x8-pair,4",
        "28f200b,x16,256",
        "28f200t,x8,256"
    })
    void eachAlgorithmInEachWiring(String part, String wiring, int kib) {
        Bench bench = bench(Bench.board(folder, part, wiring, kib << 10, Bench.helperRam("2K")), random(1, kib << 10));
        byte[] image = random(2, kib << 10);
        FlashResult result = bench.flash(Image.of(0, image));
        bench.assertHolds(image);
        assertThat(result.backup()).isPresent();
        assertThat(bench.warnings).isEmpty();
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @CsvSource({
        "mx29lv040c,x8,512",
        "mx29lv400cb,x16,512",
        "mx29lv400ct,x16,512",
        "mx29lv400ct,x8,512",
        "28f160s5,x16,1024"
    })
    void partsKnownOnlyByCfiKeepTheirNeighbours(String part, String wiring, int kib) {
        byte[] old = random(3, kib << 10);
        Bench bench = bench(Bench.board(folder, part, wiring, kib << 10, Bench.helperRam("2K")), old);
        Image image =
                Image.of(List.of(new Segment(0x4321, random(4, 99)), new Segment(old.length - 0x5001, random(5, 99))));
        bench.flash(image);
        bench.assertHolds(with(old, image));
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @CsvSource({"28f512,x8-pair,128", "am29f010,x8,128", "sst39sf010a,x8-pair,256", "28f200b,x16,256"})
    void aBoardWithNoRamIsProgrammedFromTheHost(String part, String wiring, int kib) {
        byte[] old = new byte[kib << 10];
        Arrays.fill(old, Sector.ERASED);
        System.arraycopy(random(6, 500), 0, old, 0x4000, 500);
        Bench bench = bench(Bench.board(folder, part, wiring, old.length, ""), old);
        Image image = Image.of(0x4101, random(7, 1000));
        assertThat(bench.flash(image).plan().sectorsToErase()).isEqualTo(1);
        bench.assertHolds(with(old, image));
    }

    /** The router's card is too large to fill here, and has a test of its own. */
    static Stream<String> boardsWithFlash() {
        return Boards.names().stream()
                .filter(name -> !Boards.load(name).flash().isEmpty() && !name.equals("cisco1600r"));
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @MethodSource("boardsWithFlash")
    void eachBuiltInBoard(String name) {
        Board board = Boards.load(name);
        long size = board.flash().stream().mapToLong(bank -> bank.size()).sum();
        Bench bench = bench(board, random(8, size));
        byte[] image = random(9, size);
        bench.flash(Image.of(board.flash().get(0).address(), image));
        bench.assertHolds(image);
        assertThat(bench.warnings).isEmpty();
    }

    static List<FlashPart> parts() {
        return FlashParts.all();
    }

    /** The simulator has a table of its own, so each is a check on the other. */
    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @MethodSource("parts")
    void eachPartIsIdentifiedAndHasTheRightSectors(FlashPart part) {
        // A chip select reaches 1M at most.
        byte[] old = new byte[(int) Math.min(part.size(), 1 << 20)];
        Arrays.fill(old, Sector.ERASED);
        Board board = Bench.board(folder, part.name(), part.wide() ? "x16" : "x8", old.length, Bench.helperRam("2K"));
        FlashBank first = board.flash().get(0);
        ChipBus bus = new ChipBus(first.address(), first.wiring(), false);
        List<Sector> sectors = new FittedBank(first, bus, Collections.nCopies(bus.chips(), part)).sectors();
        byte[] image = old.clone();
        for (int i = 0; i < sectors.size(); i++) {
            for (long edge :
                    new long[] {sectors.get(i).address() + 9, sectors.get(i).end() - 1}) {
                old[(int) edge] = 0x0F;
                image[(int) edge] = (byte) (i % 2 == 0 && i < 40 ? 0xF0 : 0x0F);
            }
        }
        Bench bench = bench(board, old);
        try (Flasher flasher = Flasher.open(bench.connect(), bench.store, FlashListener.SILENT)) {
            assertThat(flasher.banks().get(0).chips()).containsExactly(part);
            flasher.execute(flasher.plan(Image.of(0, image)));
        }
        bench.assertHolds(image);
    }

    @Test
    void oneChangedByteErasesOneSectorAndAnUnchangedImageNone() {
        byte[] image = random(10, 512 << 10);
        Bench bench = bench(Boards.load("trionic7"), image.clone());
        assertThat(bench.flash(Image.of(0, image)).plan().changes()).isEmpty();
        image[0x7A123] &= 0x0F;
        assertThat(bench.flash(Image.of(0, image)).plan().bytesToProgram()).isEqualTo(1);
        assertThat(bench.simulator.sectorsErased()).isZero();
        image[0x7A123] |= 0x70;
        bench.flash(Image.of(0, image));
        assertThat(bench.simulator.sectorsErased()).isEqualTo(1);
        bench.assertHolds(image);
    }

    @Test
    void largerChipsGetCopiesOfAnImageLinkedForItsRunAddress() {
        Bench bench = new Bench(Boards.load("trionic5.2"), SimulatorOptions.NONE.withChip("sst39sf020a"), folder);
        byte[] code = random(11, 3000);
        bench.flash(Placement.place(bench.board, "code", Image.of(0x60400, code)));
        for (long copy = 0; copy < 512 << 10; copy += 128 << 10) {
            assertThat(bench.connect().memory().read(copy + 0x400, code.length)).isEqualTo(code);
        }
    }

    @ParameterizedTest
    @Execution(ExecutionMode.CONCURRENT)
    @CsvSource({"am28f512,x8,64", "at29c512,x8,64", "28f200b,x16,256", "am29f010,x8,128"})
    void bothWatchdogsAreFed(String part, String wiring, int kib) throws IOException {
        Bench.board(folder, part, wiring, kib << 10, Bench.helperRam("2K") + """
                [[memory]]
                name = "watchdog"
                kind = "io"
                address = 0xFFD000
                size = 16
                [keep-alive]
                period = "20ms"
                timeout = "25ms"
                steps = [{ at = 0xFFD006, byte = 0x80, op = "toggle" }]
                """);
        String watchdogOn = Files.readString(folder.resolve("bench.toml"))
                .replace("\"sim.sypcr\", byte = 0x04", "\"sim.sypcr\", byte = 0x84");
        byte[] old = random(12, kib << 10);
        Bench bench = bench(Bench.load(folder, watchdogOn), old);
        Image image = Image.of(0x100, random(13, 5000));
        bench.flash(image);
        bench.assertHolds(with(old, image));
    }

    @Test
    void oneKibOfRamIsEnough() {
        byte[] old = random(14, 64 << 10);
        Bench bench = bench(Bench.board(folder, "at29c512", "x8", old.length, Bench.helperRam("1K")), old);
        Image image = Image.of(0x1F3, random(15, 300));
        bench.flash(image);
        bench.assertHolds(with(old, image));
    }
}
