package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.board.Wiring;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.PodFlashCommands.Chips;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/** Leaves a whole bank to the commands of a pod that cannot run the helper. */
public final class PodAlgorithm extends FlashAlgorithm {
    private final PodFlashCommands commands;
    private final Chips chips;
    private final FlashAlgorithm own;

    PodAlgorithm(FlashAccess access, FittedBank bank, FlashAlgorithm own) {
        super(access, bank);
        this.own = own;
        commands = access.session().port().flashCommands().orElseThrow();
        chips = chipsOf(bank).orElseThrow();
    }

    /** The commands may ignore their range, so the bank must be the chips from 0 to their end. */
    public static boolean suits(FlashAccess access, FittedBank bank) {
        return isOffered(access, bank.bank().address())
                && bank.end() == bank.size()
                && chipsOf(bank).isPresent();
    }

    /** Nothing feeds an outside watchdog while the pod works. */
    public static boolean isOffered(FlashAccess access, long bankAddress) {
        return access.helper().isEmpty()
                && access.session().port().flashCommands().isPresent()
                && access.session().board().keepAlive().isEmpty()
                && bankAddress == 0;
    }

    private static Optional<Chips> chipsOf(FittedBank bank) {
        Wiring wiring = bank.bank().wiring();
        if (wiring == Wiring.X8_PAIR && allAre(bank, "(am|cat)?28f(512|010)")) {
            return Optional.of(Chips.PAIR_OF_28F);
        }
        if (wiring == Wiring.X8_PAIR && allAre(bank, "a?m29f010")) {
            return Optional.of(Chips.PAIR_OF_29F010);
        }
        return wiring == Wiring.X16 && allAre(bank, "(am|mbm)29f400(b[bt]|[bt]c)")
                ? Optional.of(Chips.ONE_29F400)
                : Optional.empty();
    }

    private static boolean allAre(FittedBank bank, String names) {
        return bank.chips().stream().map(FlashPart::name).allMatch(name -> name.matches(names));
    }

    @Override
    public void requireWritable(List<SectorChange> changes) {
        own.requireWritable(changes);
    }

    @Override
    public void erase(SectorChange change, IntConsumer progress) {
        toReadMode();
        if (!commands.erase(chips, change.sector().size(), done -> progress.accept(done / 2))) {
            throw failure("erase");
        }
    }

    @Override
    public void program(SectorChange change, IntConsumer progress) {
        int erased =
                change.erases() && chips == Chips.PAIR_OF_28F ? change.sector().size() : 0;
        toReadMode();
        byte[] sent = chips == Chips.PAIR_OF_28F ? change.firstPass() : change.after();
        boolean programmed = commands.program(chips, sent, done -> {
            access.checkCancelled();
            progress.accept(erased == 0 ? done : (erased + done) / 2);
        });
        if (!programmed) {
            throw failure("program");
        }
        toReadMode();
        own.program(new SectorChange(change.sector(), SectorChange.Action.PROGRAM, sent, change.after()), done -> {});
    }

    /** It also leaves SFC and DFC as the pod's own bus cycles need them. */
    private void toReadMode() {
        access.send(
                bus,
                bank.family() == FlashFamily.PULSE
                        ? bus.commands(bus.base(), PulseAlgorithm.READ)
                        : bus.unlocked(JedecAlgorithm.READ));
        access.read(bus, bus.base());
    }

    private FlashException failure(String job) {
        return new FlashException(
                bus.base(),
                "the " + access.session().port().name() + " could not " + job + " " + bank.partNames()
                        + ", and does not say where: "
                        + (bank.family() == FlashFamily.PULSE ? "Vpp is not a steady 12 V, or " : "") + WORN_OUT);
    }
}
