package bdm.internal.code;

import static bdm.internal.connect.PlainConnection.sessionOptions;
import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.control.RunControl;
import bdm.internal.control.Stop;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.link.FrameLink;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.Simulator;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.testkit.Outside;
import bdm.internal.testkit.Tools;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;

/** A simulated board with stepping.s in it, seen through one kind of pod. */
final class Bench implements AutoCloseable {
    /** Where the code lies, and what the pod can do. Only the simulator's own pod shows its extras. */
    enum Kind {
        RAM_SIMULATOR("flat", true, true),
        RAM_BKPT("flat", true, false),
        RAM_TRACE("flat", false, false),
        FLASH_SIMULATOR("trionic7", true, true),
        FLASH_BKPT("trionic7", true, false),
        FLASH_TRACE("trionic7", false, false);

        final String board;
        final boolean steps;
        final boolean extras;

        Kind(String board, boolean steps, boolean extras) {
            this.board = board;
            this.steps = steps;
            this.extras = extras;
        }

        long ram() {
            return board.equals("flat") ? 0x10000 : 0xF00000;
        }
    }

    private static final Map<Long, Image> IMAGES = new HashMap<>();

    final Kind kind;
    final Image image;
    final Simulator simulator;
    final Session session;
    final RunControl control;
    final List<String> warnings = new ArrayList<>();

    Bench(Kind kind) {
        this(kind, SimulatorOptions.NONE);
    }

    Bench(Kind kind, SimulatorOptions options) {
        this(kind, options, board -> {
            DebugPort port = new FrameLink(board.framePod());
            return kind.steps ? port : withoutStep(port);
        });
    }

    Bench(Kind kind, SimulatorOptions options, Function<Simulator, DebugPort> pod) {
        this.kind = kind;
        image = IMAGES.computeIfAbsent(kind.ram(), Bench::assemble);
        Board board = Boards.load(kind.board);
        simulator = new Simulator(board, options.withImage(image));
        SessionOptions defaults = sessionOptions();
        session = Session.open(
                pod.apply(simulator),
                board,
                kind.extras ? simulator.simulation() : null,
                new SessionOptions(false, OptionalInt.empty(), defaults.cancellation(), warnings::add));
        control = new RunControl(session);
    }

    long at(String symbol) {
        return image.symbols().named(symbol).orElseThrow().address();
    }

    long pc() {
        return session.registers().address(Register.PC);
    }

    int get(Register register) {
        return session.registers().get(register);
    }

    Bench from(String symbol) {
        session.registers().set(Register.PC, (int) at(symbol));
        return this;
    }

    Bench withoutWatchdog() {
        if (kind.board.equals("flat")) {
            session.memory().write(0xFFFA21, Size.BYTE, 0);
        }
        return this;
    }

    /** Starts the periodic timer, on vector 64, and lets it run on while the CPU is halted. */
    void startTimer(int level, int period) {
        session.memory().write(0xFFFA00, Size.WORD, 0x00CF);
        session.memory().write(0xFFFA22, Size.WORD, level << 8 | 64);
        session.memory().write(0xFFFA24, Size.WORD, period);
    }

    int ticks() {
        return session.memory().read(at("TICKS"), Size.LONG);
    }

    Stop run() {
        control.resume();
        return stop();
    }

    Stop stop() {
        return control.await(Duration.ofSeconds(60)).orElseThrow();
    }

    void assertCodeIsIntact() {
        assertThat(session.memory().read(0, (int) image.size()))
                .isEqualTo(image.segments().get(0).data());
    }

    @Override
    public void close() {
        control.close();
        session.close();
        assertThat(simulator.simulation().violations()).isEmpty();
    }

    private static DebugPort withoutStep(DebugPort port) {
        Set<Ability> abilities = EnumSet.copyOf(port.abilities());
        abilities.remove(Ability.STEP);
        return (DebugPort) Proxy.newProxyInstance(
                DebugPort.class.getClassLoader(), new Class<?>[] {DebugPort.class}, (proxy, method, arguments) -> {
                    assertThat(method.getName()).isNotEqualTo("step");
                    try {
                        return method.getName().equals("abilities") ? abilities : method.invoke(port, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    private static Image assemble(long ram) {
        try {
            Path elf = Files.createTempFile("stepping", ".elf");
            try {
                Tools.run(
                        "m68k-linux-gnu-gcc",
                        "-mcpu=cpu32",
                        "-nostdlib",
                        "-static",
                        "-Wa,--defsym,RAM=" + ram,
                        "-Wl,-Ttext=0,--build-id=none",
                        Outside.project("bdm-api/src/test/resources/bdm/internal/code/stepping.s"),
                        "-o",
                        elf);
                return ImageFile.read(elf).placedImage();
            } finally {
                Files.deleteIfExists(elf);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
