package bdm.internal.discovery;

import bdm.error.BusErrorException;
import bdm.error.InputException;
import bdm.error.TargetException;
import bdm.internal.board.Board;
import bdm.internal.board.BoardClock;
import bdm.internal.board.Boards;
import bdm.internal.board.Range;
import bdm.internal.board.SetUpStep;
import bdm.internal.mcu.Chip;
import bdm.internal.mcu.ChipFiles;
import bdm.internal.mcu.ChipModule;
import bdm.internal.protocol.Ability;
import bdm.internal.protocol.DebugPort;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.RegisterValue;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.simulation.Simulation;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a chip shows of itself just after a reset, before any board's set-up.
 *
 * @param chips those whose modules fit best; several if nothing tells them apart
 * @param byteBoot whether D0 was strapped for an 8-bit boot memory; known only with the 6833x SIM
 * @param session halted at the reset vector, with the boot memory at 0
 */
public record ChipSurvey(List<Chip> chips, boolean hasSim, boolean byteBoot, Session session) {
    /** CSBOOT's block out of reset. */
    public static final Range BOOT_BLOCK = new Range(0, 1 << 20);

    private static final long SIMCR = 0xFFFA00;
    private static final long CSPAR0 = 0xFFFA44;
    /** No chip has a module here, so it shows how an absent one reads. */
    private static final long NO_MODULE = 0xFFF000;

    private static final int SIMCR_AT_RESET = 0x00CF;
    /** Without FRZSW and FRZBM, on which sources disagree, and SLVEN, which is a strap. */
    private static final int SIMCR_CERTAIN_BITS = 0x97FF;

    private static final int MCR_OF_68377 = 0x7E4F;

    /** A watchdog outside the chip cannot be fed until the board is known, so a reset starts its time afresh. */
    private static final Duration LONGEST_UNFED = Duration.ofMillis(30);

    private static final String QUIET_6833X = """
            format = 1
            chip = "68332"
            setup.steps = [{ at = "sim.sypcr", byte = %d }, { at = "sim.simcr", word = 0x40CF }]
            """.formatted(OutsideReset.QUIET_SYPCR);

    /** Refuses a connection that would not leave the board's firmware unrun, unless the user has agreed to that. */
    public static void requireHarmless(DebugPort port, SessionOptions options, boolean mayRunFirmware, String remedy) {
        if (options.attach()) {
            throw new InputException("a board can be examined only just after a reset; leave out --attach");
        }
        // The one pod that cannot halt without a reset has only a slow way to reset with BKPT low. Under a watchdog
        // that will not wait it lets the firmware run, and nothing tells beforehand which way a board will need.
        if (!mayRunFirmware && !port.abilities().contains(Ability.HALT_WITHOUT_RESET)) {
            throw new InputException(port.name() + " cannot be sure to connect without running the board's firmware,"
                    + " which may change battery-backed RAM or switch outputs; " + remedy);
        }
    }

    /** Resets the target. Its only writes stop a 6833x's watchdog and start its bus monitor. */
    public static ChipSurvey take(DebugPort port, @Nullable Simulation simulation, SessionOptions options) {
        Board quiet = Boards.parse("an unknown board", QUIET_6833X);
        List<Chip> known = ChipFiles.all();
        int mcr = firstRegister(port, simulation, options);
        if ((mcr & SIMCR_CERTAIN_BITS) != SIMCR_AT_RESET) {
            boolean is68377 = mcr != 0xFFFF && (mcr & MCR_OF_68377) == MCR_OF_68377;
            List<Chip> others = known.stream()
                    .filter(chip -> !chip.hasSim() && is68377 == hasModel(chip, "sim-68377"))
                    .toList();
            return new ChipSurvey(
                    others, false, false, Session.openByReset(port, Boards.bare(), simulation, options, false));
        }
        Session session = Session.openByReset(port, quiet, simulation, options, true);
        boolean byteBoot;
        List<Chip> chips;
        session.simulation().ifPresent(simulated -> simulated.overlookStandIns(true));
        try {
            byteBoot = (word(session, CSPAR0) & 1) == 0;
            chips = byModules(session, known.stream().filter(Chip::hasSim).toList());
        } catch (TargetException e) {
            throw OutsideReset.warnOf(e);
        } finally {
            session.simulation().ifPresent(simulated -> simulated.overlookStandIns(false));
        }
        if (chips.isEmpty()) {
            throw new TargetException("a 6833x SIM answers, but the other modules are those of no known chip");
        }
        return new ChipSurvey(chips, true, byteBoot, session);
    }

    /** Returns a phrase such as "68332 with a 16-bit boot memory". */
    String describe() {
        if (!hasSim && chips.size() != 1) {
            return "chip without the 6833x SIM";
        }
        return chips.stream().map(Chip::label).collect(Collectors.joining(" or "))
                + (!hasSim ? "" : byteBoot ? " with an 8-bit boot memory" : " with a 16-bit boot memory");
    }

    private static int word(Session session, long address) {
        return ByteBuffer.wrap(session.memory().readChecked(address, 2, Progress.NONE))
                .getChar();
    }

    /**
     * On a chip without this SIM, a write here could reach the flash, so the watchdog has to run until the register is
     * read. That takes fewer round trips without a session, which is left to explain any failure.
     */
    private static int firstRegister(DebugPort port, @Nullable Simulation simulation, SessionOptions options) {
        port.setClock(
                (int) Math.min(BoardClock.CAUTIOUS_DSCLK_HZ, options.clockHz().orElse(Integer.MAX_VALUE)));
        try {
            if (port.resetIntoBdm()) {
                port.queueRegisters(List.of(new RegisterValue(Register.SFC, SetUpStep.SUPERVISOR_DATA)));
                int mcr = port.read(SIMCR, Size.WORD);
                if ((mcr & SIMCR_CERTAIN_BITS) == SIMCR_AT_RESET) {
                    return mcr;
                }
            }
        } catch (TargetException e) {
            // The slower way follows.
        }
        Session session = Session.openByReset(port, Boards.bare(), simulation, options, false);
        try {
            return word(session, SIMCR);
        } catch (BusErrorException e) {
            return 0;
        }
    }

    /** Reads each module's first register, which configures it and is not changed by a read. */
    private static List<Chip> byModules(Session session, List<Chip> family) {
        Duration lastReset = session.port().elapsed();
        OptionalInt absent = answer(session, NO_MODULE);
        Set<Long> present = new HashSet<>();
        for (long address : family.stream()
                .flatMap(chip -> chip.modules().stream())
                .map(ChipModule::address)
                .distinct()
                .toList()) {
            if (session.port().elapsed().minus(lastReset).compareTo(LONGEST_UNFED) > 0) {
                session.reset(true);
                lastReset = session.port().elapsed();
            }
            OptionalInt answer = answer(session, address);
            if (address == SIMCR || (answer.isPresent() && !answer.equals(absent))) {
                present.add(address);
            }
        }
        List<Chip> possible = family.stream()
                .filter(chip -> chip.modules().stream().allMatch(module -> present.contains(module.address())))
                .toList();
        int most =
                possible.stream().mapToInt(chip -> chip.modules().size()).max().orElse(0);
        return possible.stream().filter(chip -> chip.modules().size() == most).toList();
    }

    private static OptionalInt answer(Session session, long address) {
        try {
            return OptionalInt.of(word(session, address));
        } catch (BusErrorException e) {
            return OptionalInt.empty();
        } catch (TargetException e) {
            // Some pods cannot tell a bus error from a broken link. A link that is broken fails the reset too.
            if (session.port().abilities().contains(Ability.REPORT_BUS_ERROR)) {
                throw e;
            }
            session.reset(true);
            return OptionalInt.empty();
        }
    }

    private static boolean hasModel(Chip chip, String model) {
        return chip.modules().stream().anyMatch(module -> module.model().equals(model));
    }
}
