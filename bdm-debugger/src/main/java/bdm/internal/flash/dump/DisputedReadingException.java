package bdm.internal.flash.dump;

import bdm.error.TargetException;
import bdm.internal.flash.part.Sector;

/** The link reads a block steadily, and the CPU twice sums something else. Reading twice would hide that. */
final class DisputedReadingException extends TargetException {
    private static final long serialVersionUID = 1;

    DisputedReadingException(Sector block) {
        super("the CPU and the link read " + block + " differently, each time: try a slower --clock, and check the"
                + " memory's wait states and supply. --no-verify saves what the link reads");
    }
}
