package bdm.internal.cli.kit.connection;

import bdm.error.InputException;
import bdm.internal.board.Range;
import bdm.internal.board.SetUpStep;
import bdm.internal.memory.Placement;
import bdm.internal.session.LiveMap;
import java.util.OptionalLong;

/** Keeps the commands that write memory away from the flash, for a front end that promises a backup and a preview. */
public final class FlashLock {
    /** The address line by which SIMCR's MM bit moves the modules. It is high after a reset. */
    private static final long UPPER_MODULE_PAGE = 0x80_0000;

    private final TargetAccess target;
    private boolean locked;

    FlashLock(TargetAccess target) {
        this.target = target;
    }

    public void lock() {
        locked = true;
    }

    public void checkWrite(Range range) {
        checkWrite(range, SetUpStep.SUPERVISOR_DATA);
    }

    /** Goes by the chip selects of this moment, since a command or the firmware may have moved the flash. */
    public void checkWrite(Range range, int space) {
        if (!locked || target.board().flash().isEmpty() || isMbar(range, space)) {
            return;
        }
        LiveMap map = LiveMap.read(target.session());
        if (isInModule(map, range)) {
            return;
        }
        if (map.strobesFlash(range) || Placement.touchesFlash(target.board(), map, range)) {
            throw new InputException(
                    range + " reaches the flash, which the page changes only after a preview: use its Flash step");
        }
    }

    /** A module answers before any chip select. Between the modules, a cycle may go out to one. */
    private boolean isInModule(LiveMap map, Range range) {
        long first = (range.address() & target.board().chip().addressMask()) | UPPER_MODULE_PAGE;
        return map.holding(range.address(), range.size())
                        .filter(area -> area.contents() == LiveMap.Contents.REGISTERS)
                        .isPresent()
                && target.board().chip().modules().stream()
                        .anyMatch(module ->
                                module.address() <= first && first + range.size() <= module.address() + module.size());
    }

    private boolean isMbar(Range range, int space) {
        return space == SetUpStep.CPU_SPACE
                && range.size() <= Integer.BYTES
                && target.board().chip().mbar().equals(OptionalLong.of(range.address() & -Integer.BYTES));
    }
}
