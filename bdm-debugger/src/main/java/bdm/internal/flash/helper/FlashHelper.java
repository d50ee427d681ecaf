package bdm.internal.flash.helper;

import bdm.error.BusErrorException;
import bdm.error.CancelledException;
import bdm.error.LinkException;
import bdm.error.PodException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.Range;
import bdm.internal.board.SetUpStep;
import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.image.Image;
import bdm.internal.memory.ImageTransfer;
import bdm.internal.protocol.Cpu32;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.session.BdmEntry;
import bdm.internal.session.Progress;
import bdm.internal.session.Registers;
import bdm.internal.session.Session;
import bdm.internal.session.WaitResult;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Loads the helper and runs its routines. It needs only GO and FREEZE. */
public final class FlashHelper {
    /** More RAM than this saves little, and all of it has to be tested. */
    private static final int MOST_RAM = 4096;

    /** A page of a pair of Atmel chips. It is asked of the largest overlay. */
    private static final int LEAST_PAYLOAD = 256;

    /** Delays are counted for this clock where the board file gives none. A pulse may be long, but never short. */
    private static final long FASTEST_CLOCK_HZ = 34_000_000;

    /** What unpacking costs for each byte that comes out. */
    private static final int UNPACKING_CLOCKS = 30;

    private static final int LEAST_CLOCKS_PER_LOOP = 8;
    private static final int ATTEMPTS = 3;
    private static final int DONE = 1;
    private static final int FAILED = 2;

    /** Puts successive tickets many bits apart, so that a flipped bit cannot make an old answer look new. */
    private static final int TICKET_STEP = 0x9E3779B8;

    private final Session session;
    private final Range ram;
    private final HelperProgram program;
    private byte[] loaded = {};
    private int ticket;

    /** What the pod took for each byte of the last long request. */
    private long nanosPerByteSent;

    private FlashHelper(Session session, Range ram) {
        this.session = session;
        this.ram = ram;
        program = new HelperProgram(session.board(), ram.address());
    }

    /** Tests the board's helper RAM, and returns nothing if there is none that works. */
    public static Optional<FlashHelper> install(Session session) {
        return install(session, reason -> warnOfAbsence(session, reason));
    }

    public static void warnOfAbsence(Session session, String reason) {
        session.options()
                .warnings()
                .accept("the flash helper cannot run at "
                        + session.board().helperRam().orElseThrow() + " (" + reason
                        + "); working from the host, which is slow");
    }

    /** As {@link #install(Session)}, and gives the reason for a failure to the caller instead of the user. */
    public static Optional<FlashHelper> install(Session session, Consumer<String> flaws) {
        Optional<Range> ram = ramOf(session.board());
        if (ram.isEmpty()) {
            return Optional.empty();
        }
        FlashHelper helper = new FlashHelper(session, ram.get());
        Optional<String> flaw = helper.room(Routine.CHECKSUM, Size.BYTE) < LEAST_PAYLOAD
                ? Optional.of("the RAM is too small")
                : helper.test();
        flaw = flaw.or(helper::tryRun);
        flaw.ifPresent(flaws);
        return flaw.isPresent() ? Optional.empty() : Optional.of(helper);
    }

    /** Returns the part of the board's helper RAM that the helper overwrites. */
    public static Optional<Range> ramOf(Board board) {
        return board.helperRam().map(offered -> {
            long start = (offered.address() + 3) & ~3L;
            return new Range(start, Math.max(0, Math.min(MOST_RAM, offered.end() - start)) & ~3L);
        });
    }

    /** Returns how many bytes of payload a routine can take. */
    public int room(Routine routine, Size unit) {
        return (int) (ram.end() - payloadAddress(routine, unit));
    }

    /** Returns the first byte of RAM that a routine is free to use. */
    public long payloadAddress(Routine routine, Size unit) {
        return ram.address() + codeFor(routine, unit).length + HelperRequest.HEADER_SIZE;
    }

    /** Returns the count for one of the helper's DBcc loops to last at least this long. */
    public long loops(Duration time) {
        long hertz = session.board().clock().systemHz().orElse(FASTEST_CLOCK_HZ);
        return time.toNanos() * (hertz / 1000 + 1) / (LEAST_CLOCKS_PER_LOOP * 1_000_000L) + 1;
    }

    /** Returns how long the CPU takes for some clocks, at the least. */
    long nanosOf(long clocks) {
        return clocks * 1_000_000_000L / session.board().clock().systemHz().orElse(FASTEST_CLOCK_HZ);
    }

    /** Tells whether the pod has proved so slow that sending half the bytes repays unpacking them. */
    public boolean gainsByUnpacking() {
        return nanosPerByteSent / 2 > nanosOf(UNPACKING_CLOCKS);
    }

    /** As {@link #loops}, for twice a time limit and a 16-bit counter. */
    public long polls(Duration limit) {
        return Math.min(0xFFFF, 2 * loops(limit));
    }

    /** Runs a routine, and returns the address at which the flash failed, if it did. */
    public OptionalLong run(HelperRequest request, Duration limit) {
        return run(request, limit, Supplier::get);
    }

    /** Lets the caller act just before the CPU starts, once the request has been sent, and after it stops. */
    public OptionalLong run(HelperRequest request, Duration limit, Function<Supplier<BdmEntry>, BdmEntry> around) {
        byte[] code = codeFor(request.routine, request.unit);
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            if (attempt > 0 || !Arrays.equals(code, loaded)) {
                load(code);
            }
            ticket += TICKET_STEP;
            long routine =
                    request.isPacked() ? program.unpackingAddress() : program.address(request.routine, request.unit);
            send(ram.address() + code.length, request.encode(code, routine, ticket));
            BdmEntry entry = around.apply(() -> runToBgnd(limit, request.isBrief()));
            if (session.registers().get(Register.D0) == ticket + DONE) {
                return OptionalLong.empty();
            }
            int outcome = steady(Register.D0) - ticket;
            if (outcome == DONE || outcome == FAILED) {
                return outcome == DONE
                        ? OptionalLong.empty()
                        : OptionalLong.of(Integer.toUnsignedLong(steady(Register.A0)));
            }
            requireNotRun(entry);
        }
        throw new LinkException("data for the flash helper arrives damaged; check the cable, or try a slower --clock");
    }

    private void send(long address, byte[] request) {
        Duration started = session.port().elapsed();
        session.memory().writeProven(address, request);
        if (request.length >= LEAST_PAYLOAD) {
            nanosPerByteSent = session.port().elapsed().minus(started).toNanos() / request.length;
        }
    }

    /** Only a request that was refused, or whose GO was lost, may be sent again. */
    private void requireNotRun(BdmEntry entry) {
        if (entry.cause() == BdmEntry.Cause.RESET) {
            throw wasReset();
        }
        if (entry.cause() == BdmEntry.Cause.DOUBLE_BUS_FAULT || steady(Register.PC) != (int) start()) {
            throw new TargetException("the flash helper stopped on a bus error or an interrupt, at "
                    + Hex.address(entry.pcc()) + " with A0 = "
                    + Hex.address(Integer.toUnsignedLong(steady(Register.A0)))
                    + "; check the chip selects in the board's set-up");
        }
    }

    private byte[] codeFor(Routine routine, Size unit) {
        return program.isInCore(routine) && loaded.length > 0 ? loaded : program.code(routine, unit);
    }

    private Optional<String> test() {
        byte[] pattern = new byte[(int) ram.size()];
        new Random(0).nextBytes(pattern);
        try {
            return writeAndReadBack(pattern);
        } catch (BusErrorException e) {
            return Optional.of("nothing answers at " + Hex.address(e.address()));
        }
    }

    /** Some pod firmware has no GO. A pod that is lost fails again at its next command. */
    private Optional<String> tryRun() {
        byte[] harmlessWrite =
                ByteBuffer.allocate(6).putInt((int) ram.end() - 2).array();
        try {
            run(
                    new HelperRequest(Routine.COMMANDS, Size.WORD)
                            .payload(harmlessWrite)
                            .brief(),
                    Duration.ZERO);
            return Optional.empty();
        } catch (PodException e) {
            session.port().readRegisters(List.of(Register.PC));
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    private Optional<String> writeAndReadBack(byte[] bytes) {
        Image image = Image.of(ram.address(), bytes);
        return ImageTransfer.load(session.memory(), image, Progress.NONE)
                .flatMap(first -> ImageTransfer.load(session.memory(), image, Progress.NONE))
                .map(ImageTransfer.Difference::describe);
    }

    private void load(byte[] code) {
        loaded = new byte[0];
        Optional<String> flaw = writeAndReadBack(code);
        if (flaw.isPresent()) {
            throw new TargetException("the flash helper does not read back: " + flaw.get());
        }
        loaded = code;
        Registers registers = session.registers();
        registers.set(Register.SR, Cpu32.SUPERVISOR | Cpu32.INTERRUPT_MASK);
        registers.set(Register.SSP, (int) ram.address() | 1);
        registers.set(Register.SFC, SetUpStep.SUPERVISOR_DATA);
        registers.set(Register.DFC, SetUpStep.SUPERVISOR_DATA);
        registers.set(Register.PC, (int) start());
    }

    /** A cancellation waits for the routine to end, so that no chip is left in the middle of a command. */
    private BdmEntry runToBgnd(Duration limit, boolean brief) {
        if (session.registers().address(Register.PC) != start()) {
            session.registers().set(Register.PC, (int) start());
        }
        if (brief) {
            session.port().expectBgnd();
        }
        session.go();
        boolean cancelled = false;
        WaitResult result = null;
        while (result == null) {
            try {
                result = session.await(limit.plusSeconds(1));
            } catch (CancelledException e) {
                cancelled = true;
            }
        }
        if (cancelled) {
            session.options().cancellation().cancel();
        }
        if (result instanceof WaitResult.Entered entered) {
            return entered.entry();
        }
        throw result instanceof WaitResult.WasReset
                ? wasReset()
                : new TargetException("the flash helper did not come back: the target was reset, as by a watchdog"
                        + " or a dip in its supply, or a bus cycle hangs");
    }

    private static TargetException wasReset() {
        return new TargetException(
                "the target was reset while the flash helper ran, as by a watchdog or a dip in its supply");
    }

    private int steady(Register register) {
        int[] read = session.port().readRegisters(List.of(register, register, register));
        return read[0] == read[1] ? read[0] : read[2];
    }

    private long start() {
        return ram.address() + HelperProgram.START;
    }
}
