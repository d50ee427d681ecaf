package bdm.internal.flash.driver;

import bdm.error.LinkException;
import bdm.internal.flash.helper.FlashHelper;
import bdm.internal.flash.helper.HelperProgram.Routine;
import bdm.internal.flash.helper.HelperRequest;
import bdm.internal.flash.helper.PackedReader;
import bdm.internal.flash.part.ChipBus;
import bdm.internal.flash.part.ChipBus.Cycle;
import bdm.internal.flash.part.Sector;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Bus cycles to flash chips: through the helper where there is one, and otherwise from the host. */
public final class FlashAccess {
    /** What one write takes of the helper's payload: an address and a word. */
    static final int CYCLE_BYTES = 6;

    private static final Duration POLL_PAUSE = Duration.ofMillis(2);
    private static final int READINGS = 5;

    private final Session session;
    private final Optional<FlashHelper> helper;
    private final List<String> flaws = new ArrayList<>();
    private final WriteGate gate;
    private final Optional<PackedReader> reader;

    public FlashAccess(Session session) {
        this.session = session;
        gate = new WriteGate(session);
        // A pod's own flash commands may yet do the work.
        helper = session.port().flashCommands().isPresent()
                ? FlashHelper.install(session, flaws::add)
                : FlashHelper.install(session);
        reader = helper.map(installed -> new PackedReader(session, installed));
    }

    /** Says that a bank will be programmed word by word, if that has been held back. */
    public void warnIfSlow() {
        flaws.forEach(reason -> FlashHelper.warnOfAbsence(session, reason));
        flaws.clear();
    }

    public WriteGate gate() {
        return gate;
    }

    public Session session() {
        return session;
    }

    public Optional<FlashHelper> helper() {
        return helper;
    }

    /** Makes writes. The helper checks them first, and leaves no pause in which an Atmel chip would time out. */
    void send(ChipBus bus, List<Cycle> cycles) {
        if (helper.isEmpty()) {
            gate.openFor(bus.base(), () -> {
                cycles.forEach(cycle -> session.memory().write(cycle.address(), bus.unit(), cycle.value()));
                return cycles;
            });
            return;
        }
        ByteBuffer payload = ByteBuffer.allocate(CYCLE_BYTES * cycles.size());
        for (Cycle cycle : cycles) {
            payload.putInt((int) cycle.address()).putShort((short) cycle.value());
        }
        HelperRequest request = new HelperRequest(Routine.COMMANDS, bus.unit())
                .with(Register.D2, cycles.size() - 1)
                .payload(payload.array());
        helper.get().run(request, Duration.ZERO, work -> gate.openFor(bus.base(), work));
    }

    /** Reads a unit once, as a status that changes with each read needs. */
    int readOnce(ChipBus bus, long address) {
        return session.memory().read(address, bus.unit()) & bus.unit().mask();
    }

    /** Reads a unit until it is the same twice in a row. */
    public int read(ChipBus bus, long address) {
        int last = readOnce(bus, address);
        for (int reading = 0; reading < READINGS; reading++) {
            int next = readOnce(bus, address);
            if (next == last) {
                return next;
            }
            last = next;
        }
        throw new LinkException("the flash at " + Hex.address(address)
                + " reads differently each time: a chip is stuck busy, or the link needs a slower --clock");
    }

    public byte[] read(long address, int length) {
        return session.memory().readChecked(address, length, Progress.NONE);
    }

    /** Reads a sector in the quickest way, for a caller that has its CRC. */
    public byte[] readOnce(Sector sector, Progress progress) {
        return reader.isPresent()
                ? reader.get().read(sector.address(), sector.size(), progress)
                : session.memory().read(sector.address(), sector.size(), progress);
    }

    /** Tests a condition twice, so that one flipped bit on the link cannot make it true. */
    static boolean surely(BooleanSupplier condition) {
        boolean first = condition.getAsBoolean();
        return first && condition.getAsBoolean();
    }

    /** Polls until a condition surely holds, and tells whether it did within twice a part's limit. */
    boolean await(Duration limit, BooleanSupplier condition) {
        Duration deadline = session.port().elapsed().plus(limit.multipliedBy(2));
        while (true) {
            boolean late = session.port().elapsed().compareTo(deadline) > 0;
            boolean holds = surely(condition);
            if (holds || late) {
                return holds;
            }
            pause(limit.compareTo(POLL_PAUSE) < 0 ? limit.dividedBy(16) : POLL_PAUSE);
        }
    }

    void pause(Duration time) {
        session.pause(time);
    }

    public void checkCancelled() {
        session.options().cancellation().check();
    }

    public void warn(String warning) {
        session.options().warnings().accept(warning);
    }
}
