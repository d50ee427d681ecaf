package bdm.internal.flash.plan;

import bdm.error.LinkException;
import bdm.internal.flash.backup.Backup;
import bdm.internal.flash.backup.BackupOwnership;
import bdm.internal.flash.backup.InterruptionDamage;
import bdm.internal.flash.driver.FlashAccess;
import bdm.internal.flash.helper.FlashHelper;
import bdm.internal.flash.helper.HelperChecksums;
import bdm.internal.flash.part.Sector;
import bdm.internal.image.Image;
import bdm.internal.session.Progress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What the flash holds at one moment: the CRC-32 of every sector, and on demand its contents, checked against that. */
public final class FlashSurvey {
    private static final int READINGS = 3;

    private final FlashAccess access;
    private final Map<Sector, Integer> crcs = new LinkedHashMap<>();
    private final Map<Sector, byte[]> contents = new HashMap<>();

    public FlashSurvey(FlashAccess access, List<Sector> sectors, String phase, Progress progress) {
        this.access = access;
        Optional<FlashHelper> helper = access.helper();
        long total = sectors.stream().mapToLong(Sector::size).sum();
        long done = 0;
        for (int first = 0; first < sectors.size(); ) {
            access.checkCancelled();
            progress.update(phase, done, total);
            List<Sector> run = sectors.subList(first, helper.isPresent() ? endOfRun(sectors, first) : first + 1);
            if (helper.isPresent()) {
                sumOnTarget(helper.get(), run);
            } else {
                readFromHost(run.get(0), phase, done, total, progress);
            }
            done += (long) run.size() * run.get(0).size();
            first += run.size();
        }
        progress.update(phase, total, total);
    }

    /** Returns the CRC of each sector, in order of address. */
    public Map<Sector, Integer> crcs() {
        return Collections.unmodifiableMap(crcs);
    }

    public int crc(Sector sector) {
        return Objects.requireNonNull(crcs.get(sector));
    }

    /** Returns one CRC for all of the flash: that of its sectors' CRCs. */
    public int fingerprint() {
        ByteBuffer all = ByteBuffer.allocate(Integer.BYTES * crcs.size());
        crcs.values().forEach(all::putInt);
        return Sector.crc(all.array());
    }

    boolean holds(Sector sector, byte[] bytes) {
        return Objects.equals(crcs.get(sector), Sector.crc(bytes));
    }

    public boolean isBlank(Sector sector) {
        return holds(sector, sector.blank());
    }

    boolean holdsResultOf(Backup job) {
        return job.changes().stream().allMatch(change -> holds(change.sector(), change.after()));
    }

    /** Judges whether a backup is of this flash, taking its chips to be those given. */
    public BackupOwnership ownership(Backup backup, List<Backup.Bank> chips, Predicate<Sector> wasErasing) {
        return BackupOwnership.of(
                backup,
                chips,
                crcs(),
                wasErasing,
                change -> new InterruptionDamage(
                        change, contents(change.sector(), Progress.NONE), wasErasing.test(change.sector())));
    }

    /** Returns a sector's contents. A blank one is not read. */
    public byte[] contents(Sector sector, Progress progress) {
        return contents.computeIfAbsent(sector, unread -> {
            byte[] bytes = sector.blank();
            for (int reading = 0; Sector.crc(bytes) != crc(sector); reading++) {
                if (reading == READINGS) {
                    throw new LinkException("the sector " + sector + " reads differently each time: the flash is"
                            + " failing, or the link needs a slower --clock");
                }
                bytes = reading == 0
                        ? access.readOnce(sector, progress)
                        : access.session().memory().read(sector.address(), sector.size(), progress);
            }
            return bytes;
        });
    }

    /** Returns a sector's contents if no reading is needed: it has been read, is blank, or holds its part of an image. */
    Optional<byte[]> known(Sector sector, Image image) {
        byte[] blank = sector.blank();
        byte[] asImage = sector.blank();
        image.copyInto(sector.address(), asImage);
        return Optional.ofNullable(contents.get(sector))
                .or(() -> Stream.of(blank, asImage)
                        .filter(bytes -> Sector.crc(bytes) == crc(sector))
                        .findFirst());
    }

    /** Takes neighbours of one size together. */
    private static int endOfRun(List<Sector> sectors, int first) {
        Sector head = sectors.get(first);
        int most = Math.min(HelperChecksums.MOST_BLOCKS_AT_ONCE, HelperChecksums.MOST_BYTES_AT_ONCE / head.size());
        int end = first + 1;
        while (end < Math.min(sectors.size(), first + most)
                && sectors.get(end).equals(new Sector(sectors.get(end - 1).end(), head.size()))) {
            end++;
        }
        return end;
    }

    private void sumOnTarget(FlashHelper helper, List<Sector> run) {
        int[] sums = HelperChecksums.of(
                access.session(), helper, run.get(0).address(), run.get(0).size(), run.size());
        for (int i = 0; i < sums.length; i++) {
            crcs.put(run.get(i), sums[i]);
        }
    }

    private void readFromHost(Sector sector, String phase, long done, long total, Progress progress) {
        long[] moved = new long[2];
        byte[] bytes = access.session().memory().readChecked(sector.address(), sector.size(), (pass, count, size) -> {
            moved[pass.equals("reading") ? 0 : 1] = count;
            progress.update(
                    phase, Math.min(total - 1, done + Arrays.stream(moved).sum() / 2), total);
        });
        contents.put(sector, bytes);
        crcs.put(sector, Sector.crc(bytes));
    }
}
