package bdm.internal.flash.driver;

import bdm.error.FlashException;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.FlashPart;
import bdm.internal.board.Wiring;
import bdm.internal.flash.part.FittedBank;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.protocol.PodFlashCommands;
import bdm.internal.protocol.PodFlashCommands.Chips;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/** Leaves a whole bank to the commands of a pod that cannot run the helper. */
public final class PodAlgorithm extends FlashAlgorithm {
    /** Each takes five or six exchanges, and a pass of the pod about a thousand. */
    private static final int MOST_WORDS_BY_HOST = 500;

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
        byte[] sent = chips == Chips.PAIR_OF_28F ? change.firstPass() : change.after();
        byte[] byHost = leftToHost(sent, change.after());
        boolean again = !Arrays.equals(byHost, change.after());
        IntConsumer overall = done -> progress.accept(erased == 0 ? done : (erased + done) / 2);
        send(sent, done -> overall.accept(again ? done / 2 : done));
        own.program(new SectorChange(change.sector(), SectorChange.Action.PROGRAM, sent, byHost), done -> {});
        if (again) {
            send(change.after(), done -> overall.accept((sent.length + done) / 2));
        }
    }

    /**
     * Returns the contents after the host's turn. Where it would have many words to do, it takes only those with a 40 for
     * both chips. A second pass of the pod is safe for the rest, since a word is no longer repeated once its 40 is in.
     */
    private static byte[] leftToHost(byte[] sent, byte[] wanted) {
        byte[] withPairs = sent.clone();
        int singles = 0;
        for (int at = 0; at < sent.length; at += 2) {
            boolean even = sent[at] != wanted[at];
            boolean odd = sent[at + 1] != wanted[at + 1];
            if (even && odd) {
                System.arraycopy(wanted, at, withPairs, at, 2);
            } else if (even || odd) {
                singles++;
            }
        }
        return singles > MOST_WORDS_BY_HOST ? withPairs : wanted;
    }

    private void send(byte[] contents, IntConsumer progress) {
        toReadMode();
        int firstData = Arrays.mismatch(contents, new Sector(0, contents.length).blank());
        boolean programmed = commands.program(chips, contents, done -> {
            access.checkCancelled();
            if (firstData >= 0 && done > firstData) {
                progress.accept(done);
            }
        });
        if (!programmed) {
            throw failure("program");
        }
        toReadMode();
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
