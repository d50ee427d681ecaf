package bdm.internal.flash.plan;

import bdm.internal.board.FlashFamily;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.part.SectorChange.Action;
import bdm.internal.image.Image;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides what each sector needs. It touches neither target nor disk. */
final class SectorPlanner {
    private SectorPlanner() {}

    /**
     * Returns the change that lays an image over a sector, if one is needed.
     *
     * @param crc of what the sector holds
     * @param contents what the sector holds; asked for only if the CRC does not settle the matter
     */
    static Optional<SectorChange> plan(
            Sector sector, FlashFamily family, Image image, int crc, Supplier<byte[]> contents) {
        long covered = image.slice(sector.address(), sector.size()).size();
        if (covered == 0 || (covered == sector.size() && Sector.crc(overlay(sector, image, sector.blank())) == crc)) {
            return Optional.empty();
        }
        byte[] before = contents.get();
        byte[] after = overlay(sector, image, before);
        if (Arrays.equals(before, after)) {
            return Optional.empty();
        }
        boolean erases =
                family == FlashFamily.PAGE || (family != FlashFamily.EEPROM && SectorChange.raisesBits(before, after));
        return Optional.of(new SectorChange(sector, erases ? Action.ERASE : Action.PROGRAM, before, after));
    }

    /** Returns the change for a sector that an earlier job left damaged: that job's contents, under the image. */
    static SectorChange repair(SectorChange interrupted, Image image, byte[] found) {
        Sector sector = interrupted.sector();
        return new SectorChange(sector, Action.REPAIR, found, overlay(sector, image, interrupted.after()));
    }

    static byte[] overlay(Sector sector, Image image, byte[] under) {
        byte[] contents = under.clone();
        image.copyInto(sector.address(), contents);
        return contents;
    }
}
