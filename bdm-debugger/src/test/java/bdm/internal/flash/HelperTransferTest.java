package bdm.internal.flash;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.CancelledException;
import bdm.error.LinkException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.board.Range;
import bdm.internal.doctor.Doctor;
import bdm.internal.doctor.Finding;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.dump.MemoryDump;
import bdm.internal.image.Image;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Cancellation;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimFault;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.FirmwareLike;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dumps that the helper sums, and data that it packs and unpacks on a slow link. */
class HelperTransferTest {
    private static final int FAST = 6_000_000;
    private static final int SLOW = 250_000;
    private static final int RAM = 0x100000;
    private static final int SIZE = 80 << 10;
    private static final Range WHOLE = new Range(0, SIZE);
    private static final List<Register> KEPT = Arrays.stream(Register.values())
            .filter(register -> register != Register.ATEMP && register != Register.FAR)
            .toList();

    private final List<String> warnings = new ArrayList<>();
    private final Cancellation cancellation = new Cancellation();
    private byte[] contents = FirmwareLike.bytes(1, SIZE);
    private BiConsumer<Long, byte[]> onBlock = (address, data) -> {};
    private Runnable onGo = () -> {};
    private Consumer<String> onCall = name -> {};
    private boolean answersWrongly;
    private Simulator simulator;
    private Session session;
    private long bytesRead;
    private long bytesSent;
    private int runs;

    @TempDir
    Path folder;

    private void connect(Board board, int hertz) {
        simulator = new Simulator(board, SimulatorOptions.NONE.withImage(Image.of(0, contents)));
        open(board, hertz, false);
    }

    private void open(Board board, int hertz, boolean attach) {
        DebugPort link = new FrameLink(simulator.framePod());
        DebugPort watched = (DebugPort) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {DebugPort.class}, (proxy, method, arguments) -> {
                    onCall.accept(method.getName());
                    if (method.getName().equals("go")) {
                        runs++;
                        onGo.run();
                    }
                    if (method.getName().equals("writeProvenBlock")) {
                        bytesSent += ((byte[]) arguments[1]).length;
                    }
                    Object result;
                    try {
                        result = method.invoke(link, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    if (result instanceof byte[] data) {
                        bytesRead += data.length;
                        onBlock.accept((Long) arguments[0], data);
                    } else if (result instanceof int[] values && answersWrongly) {
                        Arrays.fill(values, 0x80008000);
                    }
                    return result;
                });
        session = Session.open(
                watched,
                board,
                simulator.simulation(),
                new SessionOptions(attach, OptionalInt.of(hertz), cancellation, warnings::add));
    }

    private void assertDumps(Range range) {
        assertReads(range);
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    private void assertReads(Range range) {
        Image image =
                MemoryDump.read(session, List.of(range), true, Progress.NONE).image();
        assertThat(image.start()).isEqualTo(range.address());
        assertThat(Arrays.mismatch(MemoryDump.bytesOf(image), Arrays.copyOfRange(contents, (int) range.address(), (int)
                        range.end())))
                .isEqualTo(-1);
    }

    /** The helper RAM, the chip selects, and the registers as the CPU itself has them. */
    private List<String> state() {
        byte[] ram = session.memory().read(RAM, 2048);
        byte[] selects = session.memory().read(0xFFFA44, 0x34);
        session.beforeTravel();
        return List.of(
                Arrays.toString(ram),
                Arrays.toString(selects),
                Arrays.toString(session.port().readRegisters(KEPT)),
                KEPT.stream().map(session.registers()::get).toList().toString(),
                session.entry() + " " + session.isUntouched());
    }

    private List<String> connectWithMarkedRam(String board, int hertz) {
        connect(Boards.load(board), hertz);
        session.memory().write(RAM, Bench.random(2, 2048));
        session.registers().set(Register.D3, 0x12345678);
        session.reset(true);
        List<String> state = state();
        bytesRead = 0;
        return state;
    }

    @ParameterizedTest
    @CsvSource({"trionic7, 6000000, 1.0, 1.2", "trionic7, 250000, 0.4, 0.8", "trionic5.5, 250000, 0.4, 0.8"})
    void readsOnceAndLeavesTheBoardAsItWas(String board, int hertz, double least, double most) {
        List<String> before = connectWithMarkedRam(board, hertz);
        assertDumps(WHOLE);
        assertThat((double) bytesRead / SIZE).isBetween(least, most);
        assertThat(state()).isEqualTo(before);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {FAST, SLOW})
    void takesOddRangesOfDataThatDoesNotPack(int hertz) {
        contents = Bench.random(3, SIZE);
        Arrays.fill(contents, 0, 3000, (byte) 0);
        connect(Boards.load("trionic7"), hertz);
        assertDumps(new Range(1, 70_004));
        assertThat(runs).isBetween(1, 30);
    }

    @Test
    void aFaultAnywhereInPuttingThingsBackLosesNothing() {
        Range range = new Range(0, 32 << 10);
        List<String> calls = new ArrayList<>();
        connectWithMarkedRam("trionic5.5", FAST);
        onCall = calls::add;
        assertDumps(range);
        List<String> all = List.copyOf(calls);
        int lastRun = all.lastIndexOf("go");
        int tried = 0;
        for (int at = lastRun + 1; at < all.size(); at++) {
            if (all.get(at).startsWith("write")) {
                onCall = name -> {};
                List<String> before = connectWithMarkedRam("trionic5.5", FAST);
                int[] left = {at};
                onCall = name -> {
                    if (left[0]-- == 0) {
                        throw new LinkException("a frame slipped");
                    }
                };
                assertDumps(range);
                assertThat(state()).as("call %d, %s", at, all.get(at)).isEqualTo(before);
                tried++;
            }
        }
        assertThat(tried).isGreaterThan(3);
    }

    @Test
    void readsAgainOnlyTheBlockThatDiffers() {
        connect(Boards.load("trionic7"), FAST);
        boolean[] flipped = {false};
        onBlock = (address, data) -> {
            if (!flipped[0] && address > 64_000 && address < SIZE) {
                data[5] ^= 4;
                flipped[0] = true;
            }
        };
        assertDumps(WHOLE);
        assertThat((double) bytesRead / SIZE).isBetween(1.15, 1.25);
        assertThat(warnings).isEmpty();
    }

    @Test
    void readsADamagedChunkAgain() {
        connect(Boards.load("trionic7"), SLOW);
        int[] chunks = {0};
        onBlock = (address, data) -> {
            if (data.length == 1024 && ++chunks[0] % 7 == 0) {
                data[100] ^= 1;
            }
        };
        assertDumps(WHOLE);
        assertThat(chunks[0]).isGreaterThan(20);
        assertThat(bytesRead).isLessThan(SIZE);
    }

    /** A chunk's own sum does not change when its longs change places. */
    @ParameterizedTest
    @CsvSource({"100, 200", "1016, 1020"})
    void aChunkThatPassesItsOwnSumWronglyGivesNoWrongData(int one, int other) {
        List<String> before = connectWithMarkedRam("trionic7", SLOW);
        int[] chunks = {0};
        onBlock = (address, data) -> {
            if (data.length == 1024 && ++chunks[0] == 3) {
                ByteBuffer longs = ByteBuffer.wrap(data);
                int held = longs.getInt(one);
                longs.putInt(one, longs.getInt(other)).putInt(other, held);
            }
        };
        assertDumps(WHOLE);
        assertThat(chunks[0]).isGreaterThan(3);
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void aFaultThatReadsTheSameEachTimeIsNeverVerified() {
        List<String> before = connectWithMarkedRam("trionic7", FAST);
        onBlock = (address, data) -> {
            if (address <= 5000 && address + data.length > 5000) {
                data[(int) (5000 - address)] ^= 4;
            }
        };
        assertThatThrownBy(() -> MemoryDump.read(session, List.of(WHOLE), true, Progress.NONE))
                .isInstanceOf(TargetException.class)
                .hasMessageContaining("read 0x00000000-0x00001FFF differently");
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void warnsWhenThePodIsLost() {
        connect(Boards.load("trionic7"), SLOW);
        onBlock = (address, data) -> {
            if (runs > 5) {
                throw new PodException("unplugged");
            }
        };
        assertThatThrownBy(() -> assertDumps(WHOLE)).isInstanceOf(PodException.class);
        assertThat(warnings).singleElement().asString().contains("may not have been put back");
    }

    @ParameterizedTest
    @ValueSource(ints = {FAST, SLOW})
    void needsTheKnownAnswersAfterTheLastRead(int hertz) {
        connect(Boards.load("trionic7"), hertz);
        onBlock = (address, data) -> answersWrongly |= address + data.length == SIZE;
        assertThatThrownBy(() -> assertDumps(WHOLE)).isInstanceOf(TargetException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flip", "slip", "reset"})
    void aFaultOnTheLinkNeverGivesWrongData(String kind) {
        Board board = Boards.load("trionic5.5");
        Range range = new Range(0, 32 << 10);
        connect(board, SLOW);
        assertDumps(range);
        long frames = session.port().traffic().frames();
        int positions = 8;
        int right = 0;
        for (int i = 1; i < positions; i++) {
            simulator = new Simulator(
                    board,
                    SimulatorOptions.NONE
                            .withImage(Image.of(0, contents))
                            .withFault(SimFault.parse(kind + "@" + frames * i / positions)));
            try {
                open(board, SLOW, false);
                assertReads(range);
                right++;
            } catch (TargetException honest) {
                assertThat(kind).isNotEqualTo("flip");
            }
        }
        assertThat(right).isGreaterThan(positions / 2);
    }

    @Test
    void putsEverythingBackWhenCancelled() {
        List<String> before = connectWithMarkedRam("trionic5.5", SLOW);
        onGo = () -> {
            if (runs == 10) {
                cancellation.cancel();
            }
        };
        assertThatThrownBy(() -> assertDumps(WHOLE)).isInstanceOf(CancelledException.class);
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void readsTwiceAndPutsEverythingBackWhenTheHelperFails() {
        List<String> before = connectWithMarkedRam("trionic5.5", SLOW);
        onGo = () -> {
            if (runs == 10) {
                throw new LinkException("noise");
            }
        };
        assertDumps(WHOLE);
        assertThat(warnings).singleElement().asString().contains("noise", "reading twice");
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void keepsTheWriteSelectsOfPossibleAtmelChipsOff() {
        connect(Boards.load("trionic5.5"), FAST);
        onGo = () -> assertThat((session.port().read(0xFFFA52, Size.WORD)
                                | session.port().read(0xFFFA56, Size.WORD))
                        & 0x6000)
                .isZero();
        assertDumps(WHOLE);
        assertThat(runs).isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepsThemOffWithoutTheHelperToo(boolean verify) {
        connect(Boards.load("trionic5.5"), FAST);
        session.registers().set(Register.D0, 1);
        List<String> before = state();
        List<Integer> lanes = new ArrayList<>();
        onBlock = (address, data) -> {
            if (address < SIZE) {
                lanes.add((session.port().read(0xFFFA52, Size.WORD)
                                | session.port().read(0xFFFA56, Size.WORD))
                        & 0x6000);
            }
        };
        MemoryDump.read(session, List.of(WHOLE), verify, Progress.NONE);
        assertThat(lanes).containsOnly(0);
        assertThat(session.isAsSetUp()).isTrue();
        assertThat(state()).isEqualTo(before);
    }

    @Test
    void theDoctorKeepsThemOffWhileItTriesClocks() {
        connect(Boards.load("trionic5.5"), FAST);
        List<Integer> lanes = new ArrayList<>();
        onBlock = (address, data) -> {
            if (address == 0 && data.length == 256) {
                lanes.add(session.port().read(0xFFFA52, Size.WORD) & 0x6000);
            }
        };
        List<Integer> duringClock = new ArrayList<>();
        Doctor.examine(session.port(), session.board(), simulator.simulation(), session.options(), finding -> {
            if (finding.step() == Finding.Step.MEMORY) {
                lanes.clear();
            } else if (finding.step() == Finding.Step.CLOCK) {
                duringClock.addAll(lanes);
                assertThat(session.port().read(0xFFFA52, Size.WORD)).isEqualTo(0x3030);
            }
        });
        assertThat(duringClock).containsOnly(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"attached", "edited", "loaded", "no set-up", "no helper RAM", "no gate"})
    void runsNothingInAnyOtherCase(String how) {
        String text = Boards.source("trionic5.5");
        Board board = Bench.load(
                folder,
                switch (how) {
                    case "no helper RAM" -> text.replaceAll("\\[helper-ram]\n.*\n.*\n", "");
                    case "no gate" -> text.replace("write = { even = \"CS2\", odd = \"CS1\" }", "write = \"CSBOOT\"");
                    default -> text;
                });
        connect(board, FAST);
        switch (how) {
            case "attached" -> open(board, FAST, true);
            case "edited" -> session.registers().set(Register.D0, 1);
            case "loaded" -> session.memory().write(RAM, new byte[16]);
            case "no set-up" -> {
                open(board, 1_000_000, false);
                session.reset(false);
            }
            default -> {}
        }
        assertDumps(WHOLE);
        assertThat(runs).isZero();
        assertThat(bytesRead).isGreaterThanOrEqualTo(2L * SIZE);
    }

    @ParameterizedTest
    @CsvSource({"am29f010, x8", "am29f400bb, x16", "28f200b, x16", "28f200b, x8", "am28f010, x8-pair"})
    void aSlowLinkSendsFlashDataPacked(String part, String wiring) {
        Board board = Bench.board(
                folder, part, wiring, wiring.equals("x8-pair") ? 256 << 10 : 128 << 10, Bench.helperRam("2K"));
        byte[] image = FirmwareLike.bytes(4, 40_001);
        System.arraycopy(Bench.random(5, 3000), 0, image, 20_000, 3000);
        // Part of it is there already, and so is left out of what is programmed.
        contents = new byte[9001];
        Arrays.fill(contents, (byte) 0xFF);
        System.arraycopy(image, 5000, contents, 5003, 3998);
        connect(board, SLOW);
        Bench.flash(session, Image.of(3, image), BackupStore.NONE, FlashListener.SILENT);
        assertThat(Arrays.mismatch(session.memory().read(3, image.length), image))
                .isEqualTo(-1);
        assertThat(simulator.simulation().violations()).isEmpty();
        assertThat(bytesSent).isLessThan(image.length * 8L / 10);
    }
}
