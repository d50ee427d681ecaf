package bdm.internal.flash.plan;

import bdm.internal.ecu.EcuFamily;
import bdm.internal.ecu.EcuIdentity;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupStore;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.image.Image;
import bdm.internal.image.Segment;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** What a job will do. Making a plan changes nothing, on the board or on disk. */
public final class FlashPlan {
    private final Image image;
    private final List<SectorChange> changes;
    private final int matching;
    private final Map<Sector, byte[]> known;
    private final Resumption resumption;
    public final Map<Sector, Integer> crcs;
    public final Optional<BackupStore.Saved> interrupted;

    /** Whether the interrupted job may have been on another board. The image then brings all that its backup would. */
    public final boolean mayBeAnotherBoard;

    /** The backup that the image comes from, if any. */
    public final Optional<Backup> restored;

    FlashPlan(
            Image image,
            List<SectorChange> changes,
            int matching,
            Map<Sector, Integer> crcs,
            Resumption resumption,
            Optional<Backup> restored,
            Map<Sector, byte[]> known) {
        this.restored = restored;
        this.known = known;
        this.image = image;
        this.changes = List.copyOf(changes);
        this.matching = matching;
        this.crcs = crcs;
        this.resumption = resumption;
        interrupted = resumption.job();
        mayBeAnotherBoard = resumption.doubted();
    }

    /** Returns what was asked for, with the copies that larger chips need. */
    public Image image() {
        return image;
    }

    /** Returns the changes in the order in which they are made. */
    public List<SectorChange> changes() {
        return changes;
    }

    /** Counts the sectors of the image that already hold it. */
    public int sectorsMatching() {
        return matching;
    }

    /** Tells whether it redoes a sector that an interrupted job left half done. */
    public boolean repairs() {
        return changes.stream().anyMatch(change -> change.action() == SectorChange.Action.REPAIR);
    }

    /** Returns what a run of sectors holds now. Without the helper, planning has read them all. */
    public byte[] contents(Sector run) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        crcs.keySet().stream()
                .filter(sector -> sector.address() >= run.address() && sector.end() <= run.end())
                .forEach(sector -> bytes.writeBytes(Objects.requireNonNull(known.get(sector))));
        return bytes.toByteArray();
    }

    public int sectorsToErase() {
        return (int) changes.stream().filter(SectorChange::erases).count();
    }

    public long bytesToProgram() {
        return changes.stream().mapToLong(SectorChange::bytesToProgram).sum();
    }

    /** Returns the ECU software that the flash holds now, if all of it is known. */
    public Optional<EcuIdentity> softwareBefore() {
        return identify(known);
    }

    /** Returns the ECU software that the flash will hold, if all of it is known. */
    public Optional<EcuIdentity> softwareAfter() {
        Map<Sector, byte[]> after = new HashMap<>(known);
        changes.forEach(change -> after.put(change.sector(), change.after()));
        return identify(after);
    }

    private Optional<EcuIdentity> identify(Map<Sector, byte[]> contents) {
        if (known.size() < crcs.size()) {
            return Optional.empty();
        }
        ByteArrayOutputStream flash = new ByteArrayOutputStream();
        crcs.keySet().forEach(sector -> flash.writeBytes(Objects.requireNonNull(contents.get(sector))));
        return EcuFamily.identifyAny(flash.toByteArray());
    }

    /** Tells whether an earlier reading of the flash is, by every sector's CRC, what this plan was made for. */
    public boolean beginsFrom(Image reading) {
        return reading.size() == crcs.keySet().stream().mapToLong(Sector::size).sum()
                && crcs.entrySet().stream().allMatch(sector -> {
                    byte[] bytes = sector.getKey().blank();
                    reading.copyInto(sector.getKey().address(), bytes);
                    return Sector.crc(bytes) == sector.getValue();
                });
    }

    /** Returns a reading of the flash with the changes made. */
    public Image appliedTo(Image reading) {
        Image changed = SectorChange.imageAfter(changes);
        return Image.of(reading.segments().stream()
                .map(segment -> {
                    byte[] bytes = segment.data().clone();
                    changed.copyInto(segment.address(), bytes);
                    return new Segment(segment.address(), bytes);
                })
                .toList());
    }

    /** Returns the interrupted job whose backup undoes this one too. One that had written everything is a job apart. */
    public Optional<BackupStore.Saved> continued() {
        return interrupted.filter(job -> job.backup().holdsData() && !resumption.complete());
    }

    /** Tells whether the flash will hold all that another job was to write. */
    public boolean endsLike(Backup other) {
        Map<Sector, Integer> ending = new HashMap<>(crcs);
        changes.forEach(change -> ending.put(change.sector(), Sector.crc(change.after())));
        return other.changes().stream()
                .allMatch(change -> Objects.equals(ending.get(change.sector()), Sector.crc(change.after())));
    }

    /** Returns a warning for the backup of each unfinished job that is left for its own board. */
    public Map<Path, String> passedOver() {
        return resumption.passedOver();
    }

    /** Returns the backup of the interrupted job that this one finishes. */
    public Optional<Path> resumes() {
        return interrupted.map(BackupStore.Saved::original);
    }
}
