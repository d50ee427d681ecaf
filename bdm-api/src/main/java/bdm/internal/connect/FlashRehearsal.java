package bdm.internal.connect;

import bdm.internal.board.Board;
import bdm.internal.firmware.FirmwareInfo;
import bdm.internal.firmware.FirmwareInspector;
import bdm.internal.flash.FlashListener;
import bdm.internal.flash.Flasher;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.job.FlashPreview;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.session.Progress;
import bdm.internal.session.Session;
import bdm.internal.session.SessionOptions;
import bdm.internal.sim.SimulatorOptions;
import bdm.internal.transport.trace.Trace;
import java.util.List;
import java.util.OptionalInt;

/**
 * What came of a planned job on a simulated copy of its board, with the same chips and the same contents.
 *
 * @param firmware what the copy held afterwards
 * @param violations the rules of the chips or the link that were broken; none in a sound job
 */
public record FlashRehearsal(FirmwareInfo firmware, List<String> violations) {
    /** Runs the job. {@code contents} is the board's flash; the board itself and its backups are not touched. */
    public static FlashRehearsal run(
            Board board, Image contents, FlashPreview job, SessionOptions options, FlashListener listener) {
        SimulatorOptions copy = SimulatorOptions.NONE.withImage(contents);
        // The simulator fits one kind of part, and else the first that each bank lists.
        List<String> parts = job.banks().stream()
                .map(bank -> bank.chips().get(0).name())
                .distinct()
                .toList();
        if (parts.size() == 1) {
            copy = copy.withChip(parts.get(0));
        }
        SessionOptions byReset = new SessionOptions(false, OptionalInt.empty(), options.cancellation(), warning -> {});
        try (Connection connection = Connection.toSimulator(board, copy, Trace.OFF);
                Session session = Session.open(
                        connection.port(), board, connection.simulation().orElseThrow(), byReset)) {
            try (Flasher flasher = Flasher.open(session, BackupStore.NONE, listener)) {
                flasher.execute(flasher.plan(newContents(board, job)));
            }
            return new FlashRehearsal(
                    new FirmwareInspector(board).inspect(session, Progress.NONE),
                    connection.simulation().orElseThrow().violations());
        }
    }

    /** Leaves out the copies that larger chips need, which planning adds again. */
    private static Image newContents(Board board, FlashPreview job) {
        Image changed = SectorChange.imageAfter(job.plan().changes());
        return Image.of(board.flash().stream()
                .flatMap(bank -> changed.slice(bank.address(), bank.size()).segments().stream())
                .toList());
    }
}
