package bdm.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.image.Image;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.session.UsualOptions;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.EcuImages;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BoardDetectorTest {
    private static final byte[] BLANK = {-1, -1};
    private static final byte[] T52 = EcuImages.trionic5(128 << 10, "A", "1");
    private static final byte[] T55 = EcuImages.trionic5(256 << 10, "A", "1");
    private static final byte[] T7 = EcuImages.trionic7("A", "1");

    private static SimulatorOptions holding(long address, byte[] image) {
        return SimulatorOptions.NONE.withImage(Image.of(address, image));
    }

    private static Detection detect(String board, byte[] image) {
        return detect(Boards.load(board), holding(0, image));
    }

    private static Detection detect(Board board, SimulatorOptions options) {
        try (Simulator simulator = new Simulator(board, options)) {
            DebugPort port = new FrameLink(simulator.framePod());
            port.resetIntoBdm();
            long instructions = simulator.simulation().instructions();
            Detection detection = new BoardDetector(port, null, UsualOptions.session()).detect(false);
            assertThat(simulator.simulation().instructions()).isEqualTo(instructions);
            assertThat(simulator.simulation().violations()).isEmpty();
            return detection;
        }
    }

    private static byte[] vectors(int stack, int entry) {
        return ByteBuffer.allocate(8).putInt(stack).putInt(entry).array();
    }

    private static byte[] filled(byte[] image, int from, int to, int value) {
        byte[] copy = image.clone();
        Arrays.fill(copy, from, to, (byte) value);
        return copy;
    }

    private static void assertCandidates(Detection detection, String... names) {
        assertThat(detection.board()).isEmpty();
        assertThat(detection.candidates()).extracting(Board::name).containsExactlyInAnyOrder(names);
    }

    @Test
    void namesEachBoardByItsFirmware() {
        Map.of(
                        "trionic5.2",
                        T52,
                        "trionic5.5",
                        T55,
                        "trionic7",
                        T7,
                        "trionic8",
                        EcuImages.trionic8("A", "1", true),
                        "gm-p01",
                        EcuImages.gm(512 << 10, 1, 1),
                        "gm-p59",
                        EcuImages.gm(1 << 20, 1, 1),
                        "hp58503a",
                        vectors(0x10FFFE, 0x400))
                .forEach((board, image) ->
                        assertThat(detect(board, image).require().name()).isEqualTo(board));
    }

    @Test
    void aBoardWithNoSignatureIsNamedByItsVectors() {
        Board mrm = Boards.load("mrm332");
        Detection found = detect(mrm, holding(0x80000, vectors(0x2FFC, 0x80400)));
        assertThat(found.require().name()).isEqualTo("mrm332");
        assertThat(found.remarks()).singleElement().asString().contains("no signature");
        assertCandidates(detect(mrm, holding(0x80000, vectors(0x200000, 0x400))), "mrm332");
    }

    @Test
    void aTrionic52WithLargerChipsIsStillOne() {
        SimulatorOptions larger = holding(0, T52).withChip("am29f010");
        for (SimulatorOptions options : List.of(larger, larger.withImage(Image.of(128 << 10, T52)))) {
            assertThat(detect(Boards.load("trionic5.2"), options).require().name())
                    .isEqualTo("trionic5.2");
        }
    }

    @Test
    void blankAndHalfErasedBoardsGetCandidates() {
        Detection blank = detect("trionic5.5", BLANK);
        assertCandidates(blank, "trionic5.2", "trionic5.5", "bcc332");
        assertThat(blank.explain()).contains("it is blank", "128 KiB in two AM28F512", "256 KiB in two AM28F010");
        assertCandidates(detect("hp58503a", BLANK), "hp58503a");

        byte[] zeroedInPart = filled(filled(T55, 0, 0x8000, 0), 0x3F000, 0x40000, 0xFF);
        assertCandidates(detect("trionic5.5", zeroedInPart), "trionic5.2", "trionic5.5");
    }

    @Test
    void whatIsLeftOfAnImageOrAChipOfItsOwnStillTells() {
        assertThat(detect("trionic5.5", filled(T55, 0, 0x8000, 0xFF)).require().name())
                .isEqualTo("trionic5.5");
        assertThat(detect("trionic5.5", filled(T55, 0x20000, 0x40000, 0xFF))
                        .require()
                        .name())
                .isEqualTo("trionic5.5");
        Detection blank = detect("trionic7", BLANK);
        assertThat(blank.require().name()).isEqualTo("trionic7");
        assertThat(blank.remarks()).singleElement().asString().contains("holds no firmware");
    }

    @Test
    void anImageInOtherHardwareNamesNothing() {
        Board other = Boards.parse("other", Boards.source("trionic7").replace("\"68339\"", "\"68336\""));
        Detection found = detect(other, holding(0, T7));
        assertCandidates(found);
        assertThat(found.explain()).contains("68336 or 68376", "begins like firmware for trionic7", "probe");
    }

    @Test
    void aNewBoardFileNeedsNoCode() {
        Board added = Boards.parse(
                "added",
                Boards.source("hp58503a").replace("\"hp58503a\"", "\"added\"").replace("0x0010FFFE", "0x00108000"));
        try (Simulator simulator = new Simulator(added, holding(0, vectors(0x108000, 0x400)))) {
            BoardDetector detector =
                    new BoardDetector(new FrameLink(simulator.framePod()), null, UsualOptions.session());
            assertThat(detector.among(List.of(Boards.load("hp58503a"), added)).board())
                    .contains(added);
        }
    }

    @Test
    void outrunsAWatchdogThatCountsWhileHalted() {
        SimulatorOptions options =
                holding(0, T55).withFault(SimFault.parse("simcr-00cf")).withLatency(Duration.ofMillis(1));
        assertThat(detect(Boards.load("trionic5.5"), options).require().name()).isEqualTo("trionic5.5");
    }

    @Test
    void aPodThatMayRunTheFirmwareIsRefusedUntouched() {
        DebugPort toy = (DebugPort) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DebugPort.class},
                (proxy, method, arguments) -> switch (method.getName()) {
                    case "abilities" -> Set.of(Ability.SET_CLOCK);
                    case "name" -> "the toy";
                    default -> throw new AssertionError(method.getName());
                });
        assertThatThrownBy(() -> new BoardDetector(toy, null, UsualOptions.session()).detect(false))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("the toy", "--yes");
    }
}
