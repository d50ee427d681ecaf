package bdm.internal.flash.driver;

import bdm.error.BdmException;
import bdm.internal.board.Board;
import bdm.internal.board.Decode;
import bdm.internal.board.FlashBank;
import bdm.internal.board.FlashFamily;
import bdm.internal.board.Select;
import bdm.internal.chip.SelectSettings;
import bdm.internal.flash.part.CodelessParts;
import bdm.internal.protocol.Size;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Keeps stray writes from Atmel chips and EEPROMs. One that has never been protected takes any write as a page to rewrite, and a
 * stray clock can turn data for the helper into such a write. So the write selects of a bank that may hold them are on
 * only while the helper runs, when the link is silent, until the chips are known to be safe.
 */
public final class WriteGate {

    /** With no byte lane chosen, a select is off, as it is out of reset. */
    private static final int BYTE_FIELD = 0x6000;

    private final Session session;

    /** For each guarded bank's address, the option registers of its write selects and their values when on. */
    private final Map<Long, Map<Long, Integer>> guarded = new HashMap<>();

    /** Turns the selects off. A board with no set-up is left alone, as no closing reset would put them back. */
    public WriteGate(Session session) {
        this.session = session;
        Board board = session.board();
        for (FlashBank bank : board.flash()) {
            if (hasGates(board) && needsGuard(bank)) {
                Map<Long, Integer> options = new LinkedHashMap<>();
                for (Select select : ownWriteSelects(board, bank)) {
                    long address = SelectSettings.optionRegister(select);
                    byte[] value = session.memory().readChecked(address, 2, Progress.NONE);
                    options.put(address, (int) ByteBuffer.wrap(value).getChar());
                }
                guarded.put(bank.address(), options);
                set(options, false);
            }
        }
    }

    /**
     * Keeps the selects off during work that must not change the flash, if they are as the set-up left them. Even
     * reading needs that: DUMP and FILL differ in one bit.
     */
    public static <T> T closedDuring(Session session, Supplier<T> work) {
        if (!session.isAsSetUp()) {
            return work.get();
        }
        return session.borrowSelects(() -> {
            WriteGate gate = new WriteGate(session);
            T result;
            try {
                result = work.get();
            } catch (RuntimeException e) {
                try {
                    gate.releaseAll();
                } catch (BdmException alsoFailed) {
                    e.addSuppressed(alsoFailed);
                }
                throw e;
            }
            gate.releaseAll();
            return result;
        });
    }

    /** Tells whether a gate keeps every write from every bank that may hold such chips. */
    public static boolean isTight(Board board) {
        return board.flash().stream()
                .filter(WriteGate::needsGuard)
                .allMatch(bank -> hasGates(board)
                        && bank.decode() instanceof Decode.Selected own
                        && own.write().isPresent()
                        && lanes(own.write().get()).allMatch(ownWriteSelects(board, bank)::contains));
    }

    private static boolean hasGates(Board board) {
        return board.chip().hasSim() && !board.setup().isEmpty();
    }

    private static boolean needsGuard(FlashBank bank) {
        return ChipIdentifier.mayHold(bank, FlashFamily.PAGE) || CodelessParts.isNamedBy(bank);
    }

    /** Turns a bank's selects on for a piece of work. If that fails, the closing reset sees to them. */
    <T> T openFor(long bank, Supplier<T> work) {
        Map<Long, Integer> options = guarded.getOrDefault(bank, Map.of());
        set(options, true);
        T result = work.get();
        set(options, false);
        return result;
    }

    /** Turns a bank's selects on for good: its chips are of another family, or now protected. */
    public void release(long bank) {
        set(guarded.getOrDefault(bank, Map.of()), true);
        guarded.remove(bank);
    }

    /** Leaves all selects as they were found. */
    public void releaseAll() {
        List.copyOf(guarded.keySet()).forEach(this::release);
    }

    private void set(Map<Long, Integer> options, boolean on) {
        options.forEach(
                (address, value) -> session.memory().write(address, Size.WORD, on ? value : value & ~BYTE_FIELD));
    }

    /** Leaves out a select that also reads the bank, or that serves anything else. */
    private static Set<Select> ownWriteSelects(Board board, FlashBank bank) {
        Set<Select> selects = EnumSet.noneOf(Select.class);
        if (bank.decode() instanceof Decode.Selected own) {
            own.write().ifPresent(write -> lanes(write).forEach(selects::add));
            lanes(own.read()).forEach(selects::remove);
        }
        Stream.concat(
                        board.memories().stream().map(memory -> memory.decode()),
                        board.flash().stream()
                                .filter(other -> !other.equals(bank))
                                .map(FlashBank::decode))
                .forEach(decode -> {
                    if (decode instanceof Decode.Selected other) {
                        lanes(other.read()).forEach(selects::remove);
                        other.write().ifPresent(write -> lanes(write).forEach(selects::remove));
                    }
                });
        return selects;
    }

    private static Stream<Select> lanes(Decode.Strobes strobes) {
        return Stream.of(strobes.even(), strobes.odd());
    }
}
