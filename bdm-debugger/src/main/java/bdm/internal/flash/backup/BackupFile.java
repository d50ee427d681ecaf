package bdm.internal.flash.backup;

import bdm.error.InputException;
import bdm.internal.board.FlashFamily;
import bdm.internal.flash.part.Sector;
import bdm.internal.flash.part.SectorChange;
import bdm.internal.flash.part.SectorChange.Action;
import bdm.internal.image.Image;
import bdm.internal.image.ImageFile;
import bdm.internal.image.Segment;
import bdm.internal.protocol.Hex;
import bdm.internal.text.InputFile;
import bdm.internal.text.TomlFields;
import bdm.internal.text.ZipContents;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tomlj.Toml;

/**
 * A backup on disk: a zip file of raw contents and a manifest, as docs/flashing.md describes. Every later release must
 * read format 1. Unknown keys and entries are ignored, so adding one needs no new format.
 */
public final class BackupFile {
    private static final int FORMAT = 1;
    private static final String MANIFEST = "backup.toml";
    private static final String CONTENTS = "(before|after)-([0-9A-F]{8})\\.bin";

    private BackupFile() {}

    public static Backup read(Path file) {
        byte[] bytes = InputFile.read(file, ImageFile.MAX_BYTES);
        try {
            Map<String, byte[]> entries = ZipContents.unpack(bytes, ImageFile.MAX_BYTES);
            byte[] text = entries.get(MANIFEST);
            if (text == null) {
                throw new InputException(file + ": not a flash backup; to program an image, use `bdm flash`");
            }
            TomlFields manifest = TomlFields.parse(new String(text, StandardCharsets.UTF_8));
            if (manifest.number("format") != FORMAT) {
                throw new InputException(
                        file + ": the backup has format " + manifest.number("format") + " and needs a newer bdm");
            }
            return decode(manifest, image(entries, "before"), image(entries, "after"));
        } catch (IOException | IllegalArgumentException | DateTimeException e) {
            throw new InputException(file + ": the backup is damaged (" + e.getMessage() + ")", e);
        }
    }

    static byte[] encode(Backup backup) {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        entries.put(MANIFEST, manifest(backup).getBytes(StandardCharsets.UTF_8));
        put(entries, "before", backup.before());
        put(entries, "after", backup.after());
        return ZipContents.pack(entries);
    }

    private static void put(Map<String, byte[]> entries, String prefix, Image image) {
        for (Segment run : image.segments()) {
            entries.put(prefix + "-" + Hex.digits(run.address(), 8) + ".bin", run.data());
        }
    }

    private static String manifest(Backup backup) {
        StringBuilder out = new StringBuilder("format = " + FORMAT + "\n");
        out.append("board = \"" + Toml.tomlEscape(backup.board()) + "\"\n");
        out.append("created = \"" + backup.created() + "\"\n");
        backup.software().ifPresent(name -> out.append("software = \"" + Toml.tomlEscape(name) + "\"\n"));
        backup.continues().ifPresent(name -> out.append("continues = \"" + Toml.tomlEscape(name) + "\"\n"));
        out.append("banks = [\n");
        for (Backup.Bank bank : backup.banks()) {
            out.append("  { address = " + Hex.address(bank.address()) + ", parts = \"" + Toml.tomlEscape(bank.parts())
                    + "\", family = \"" + bank.family().label() + "\" },\n");
        }
        out.append("]\nsectors = [\n");
        backup.crcs()
                .forEach((sector, crc) -> out.append("  { address = " + Hex.address(sector.address()) + ", size = "
                        + sector.size() + ", crc32 = 0x" + Hex.digits(crc, 8) + " },\n"));
        out.append("]\nchanges = [\n");
        for (SectorChange change : backup.changes()) {
            out.append("  { address = " + Hex.address(change.sector().address()) + ", action = \""
                    + change.action().label() + "\", crc32 = 0x" + Hex.digits(Sector.crc(change.after()), 8) + " },\n");
        }
        return out.append("]\n").toString();
    }

    private static Backup decode(TomlFields manifest, Image before, Image after) {
        Map<Sector, Integer> crcs = new LinkedHashMap<>();
        Map<Long, Sector> byAddress = new LinkedHashMap<>();
        for (TomlFields entry : manifest.tables("sectors")) {
            Sector sector = new Sector(entry.number("address"), (int) entry.number("size"));
            crcs.put(sector, (int) entry.number("crc32"));
            byAddress.put(sector.address(), sector);
        }
        List<SectorChange> changes = new ArrayList<>();
        for (TomlFields entry : manifest.tables("changes")) {
            Sector sector = byAddress.get(entry.number("address"));
            if (sector == null) {
                throw new IllegalArgumentException("a change is to no sector");
            }
            changes.add(new SectorChange(
                    sector,
                    Action.valueOf(entry.string("action").toUpperCase(Locale.ROOT)),
                    contents(before, sector, crcs.getOrDefault(sector, 0)),
                    contents(after, sector, (int) entry.number("crc32"))));
        }
        List<Backup.Bank> banks = manifest.tables("banks").stream()
                .map(bank -> new Backup.Bank(
                        bank.number("address"), bank.string("parts"), FlashFamily.named(bank.string("family"))))
                .toList();
        return new Backup(
                manifest.string("board"),
                Instant.parse(manifest.string("created")),
                manifest.optionalString("software"),
                manifest.optionalString("continues"),
                banks,
                crcs,
                changes);
    }

    private static byte[] contents(Image image, Sector sector, int crc) {
        Image part = image.slice(sector.address(), sector.size());
        if (part.isEmpty()
                || part.size() != sector.size()
                || Sector.crc(part.segments().get(0).data()) != crc) {
            throw new IllegalArgumentException("the contents of " + sector + " are missing or do not match their CRC");
        }
        return part.segments().get(0).data();
    }

    private static Image image(Map<String, byte[]> entries, String prefix) {
        Pattern pattern = Pattern.compile(CONTENTS);
        List<Segment> runs = new ArrayList<>();
        entries.forEach((name, bytes) -> {
            Matcher matcher = pattern.matcher(name);
            if (matcher.matches() && matcher.group(1).equals(prefix)) {
                runs.add(new Segment(Long.parseLong(matcher.group(2), 16), bytes));
            }
        });
        return Image.of(runs);
    }
}
