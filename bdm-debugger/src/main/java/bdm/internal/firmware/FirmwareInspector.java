package bdm.internal.firmware;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.board.FlashBank;
import bdm.internal.board.ImageStart;
import bdm.internal.ecu.EcuFamily;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.driver.WriteGate;
import bdm.internal.image.ByteLanes;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.NotFirmware;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.text.Numbers;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Identifies firmware by an ECU's own description of itself, or else by the size and first longs that boards list. */
public final class FirmwareInspector {
    private static final String SWAPPED = "its bytes are swapped, as chip programmers save 16-bit flash";

    /** A file that spans more is no board's whole flash. */
    private static final int LARGEST_FLASH = 16 << 20;

    private final Board chosen;
    private @Nullable List<Board> candidates;

    /** Takes the user's board, which is preferred to a built-in one that fits as well. */
    public FirmwareInspector(Board chosen) {
        this.chosen = chosen;
    }

    public FirmwareInfo inspect(ImageFile file) {
        byte[] flash = flashContents(file);
        return EcuFamily.identifyAny(flash)
                .map(ecu -> named(ecu, flash))
                .or(() -> swappedEcu(flash))
                .or(() -> byStart(flash, !file.carriesAddresses()))
                .or(() ->
                        byStart(ByteLanes.swap(flash), !file.carriesAddresses()).map(info -> info.withRemark(SWAPPED)))
                .or(() -> NotFirmware.describe(flash)
                        .map(what -> FirmwareInfo.unknown(Optional.empty()).withRemark("it is " + what)))
                .orElse(FirmwareInfo.unknown(Optional.empty()));
    }

    /** Refuses a board whose flash cannot be found. It needs no target. */
    public void requireFlash() {
        if (chosen.flash().isEmpty()) {
            throw new InputException("board " + chosen.name()
                    + " has no flash; name an image file, or choose a board with --board (`bdm boards` lists them),"
                    + " or let --board auto detect it");
        }
    }

    /** Reads the whole flash twice, so that a fault of the link does not pass for a bad checksum. */
    public FirmwareInfo inspect(Session session, Progress progress) {
        requireFlash();
        ByteArrayOutputStream banks = new ByteArrayOutputStream();
        for (FlashBank bank : chosen.flash()) {
            long address =
                    session.isAsSetUp() ? bank.address() : bank.runAddress().orElse(bank.address());
            banks.writeBytes(WriteGate.closedDuring(
                    session, () -> session.memory().readChecked(address, Math.toIntExact(bank.size()), progress)));
        }
        return inspectFlash(banks.toByteArray());
    }

    /** Takes what was read from the board's banks, one after the other. */
    public FirmwareInfo inspectFlash(byte[] flash) {
        Optional<FirmwareInfo> ecu =
                EcuFamily.identifyAny(flash).map(found -> named(found, flash)).or(() -> swappedEcu(flash));
        if (ecu.isPresent()) {
            boolean foreign = chosen.ecu().isPresent() && !ecu.get().board().equals(Optional.of(chosen.name()));
            return foreign ? ecu.get().withRemark("this is not firmware for " + chosen.name()) : ecu.get();
        }
        FirmwareInfo unknown = FirmwareInfo.unknown(Optional.of(chosen.name()));
        return Arrays.equals(flash, erased(flash.length)) ? unknown.withRemark("the flash is blank") : unknown;
    }

    private FirmwareInfo named(EcuIdentity ecu, byte[] flash) {
        boolean forChosen = flashSize(chosen) == flash.length
                && !Boards.names().contains(chosen.name())
                && chosen.ecu().flatMap(family -> family.identify(flash)).isPresent();
        return forChosen ? FirmwareInfo.of(ecu).withBoard(chosen.name()) : FirmwareInfo.of(ecu);
    }

    /** As the bytes stand, no checksum holds. */
    private static Optional<FirmwareInfo> swappedEcu(byte[] flash) {
        return EcuFamily.identifyAny(ByteLanes.swap(flash))
                .map(ecu ->
                        FirmwareInfo.of(new EcuIdentity(ecu.board(), ecu.software(), ecu.part(), List.of(SWAPPED))));
    }

    private Optional<FirmwareInfo> byStart(byte[] flash, boolean sizeTells) {
        List<Board> alike =
                candidates().stream().filter(board -> startsAs(board, flash)).toList();
        Optional<Board> fitting = alike.stream()
                .filter(board -> sizeTells ? flashSize(board) == flash.length : flashSize(board) >= flash.length)
                .findFirst();
        if (fitting.isPresent()) {
            return Optional.of(FirmwareInfo.unknown(fitting.map(Board::name)));
        }
        List<String> sizes = alike.stream()
                .map(board -> board.name() + " (" + Numbers.formatSize(flashSize(board)) + ")")
                .distinct()
                .toList();
        return sizes.isEmpty()
                ? Optional.empty()
                : Optional.of(FirmwareInfo.unknown(Optional.empty())
                        .withRemark("it begins like firmware for " + String.join(" or ", sizes) + ", but has "
                                + Numbers.formatSize(flash.length)));
    }

    private List<Board> candidates() {
        if (candidates == null) {
            candidates = Stream.concat(
                            Stream.of(chosen), Boards.names().stream().map(Boards::load))
                    .toList();
        }
        return candidates;
    }

    /** A file with addresses may leave erased flash out, also at its end. A flash's size is a power of two. */
    private static byte[] flashContents(ImageFile file) {
        Image image = file.image();
        long span = image.end() - image.start();
        if (!file.carriesAddresses() || span > LARGEST_FLASH) {
            return image.segments().get(0).data();
        }
        byte[] flash = erased((int) Long.highestOneBit(2 * span - 1));
        image.copyInto(image.start(), flash);
        return flash;
    }

    private static byte[] erased(int size) {
        byte[] bytes = new byte[size];
        Arrays.fill(bytes, (byte) 0xFF);
        return bytes;
    }

    private static boolean startsAs(Board board, byte[] flash) {
        return board.imageStarts().stream()
                .map(ImageStart::bytes)
                .anyMatch(start -> Arrays.equals(start, Arrays.copyOf(flash, Math.min(flash.length, start.length))));
    }

    private static long flashSize(Board board) {
        return board.flash().stream().mapToLong(FlashBank::size).sum();
    }
}
