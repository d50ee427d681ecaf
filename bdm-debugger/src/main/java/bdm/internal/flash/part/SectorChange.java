package bdm.internal.flash.part;

import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What a job does to one sector. The arrays are shared, not copied: nobody may change them. */
public final class SectorChange {
    /** How the sector gets its new contents. */
    public enum Action {
        /** With no erase: only ones become zeros, or the chip is an EEPROM. */
        PROGRAM,
        ERASE,
        /** An earlier job left it half done. It is erased whatever it reads as, since its cells may be marginal. */
        REPAIR;

        /** Returns the name in files. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final Sector sector;
    private final Action action;
    private final byte[] before;
    private final byte[] after;

    public SectorChange(Sector sector, Action action, byte[] before, byte[] after) {
        this.sector = sector;
        this.action = action;
        this.before = before;
        this.after = after;
    }

    public Sector sector() {
        return sector;
    }

    public Action action() {
        return action;
    }

    public boolean erases() {
        return action != Action.PROGRAM;
    }

    /** Returns what the sectors of some changes are to hold. */
    public static Image imageAfter(List<SectorChange> changes) {
        return Image.of(changes.stream()
                .map(change -> new Segment(change.sector().address(), change.after()))
                .toList());
    }

    /** Returns the same change, with an erase unless the sector is blank. */
    public SectorChange onBlank() {
        return erases() || wasBlank() ? this : new SectorChange(sector, Action.ERASE, before, after);
    }

    /** Counts the bytes that have to be programmed. */
    public int bytesToProgram() {
        int count = 0;
        for (int at = 0; at < after.length; at++) {
            count += after[at] == (erases() ? Sector.ERASED : before[at]) ? 0 : 1;
        }
        return count;
    }

    public byte[] before() {
        return before;
    }

    public byte[] after() {
        return after;
    }

    /**
     * Returns what a pod's own command is given for a pair of 28F chips: the new contents without their bytes of 40. It
     * repeats a word until both chips have it, and the one that is done would take that byte as a command to program.
     */
    public byte[] firstPass() {
        byte[] data = after.clone();
        for (int at = 0; at < data.length; at++) {
            data[at] = data[at] == 0x40 ? Sector.ERASED : data[at];
        }
        return data;
    }

    /** Tells whether the new contents have a one where the old have a zero. */
    public static boolean raisesBits(byte[] before, byte[] after) {
        for (int i = 0; i < before.length; i++) {
            if ((after[i] & ~before[i]) != 0) {
                return true;
            }
        }
        return false;
    }

    public boolean wasBlank() {
        return Arrays.equals(before, sector.blank());
    }

    /** Returns the new contents, with FF in each unit that needs no programming. */
    public byte[] toProgram(int unit) {
        byte[] data = after.clone();
        for (int at = 0; at < data.length && !erases(); at += unit) {
            if (Arrays.equals(before, at, at + unit, after, at, at + unit)) {
                Arrays.fill(data, at, at + unit, Sector.ERASED);
            }
        }
        return data;
    }
}
