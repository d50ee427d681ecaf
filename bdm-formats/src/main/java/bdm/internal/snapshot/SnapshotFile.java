package bdm.internal.snapshot;

import bdm.error.InputException;
import bdm.internal.board.Board;
import bdm.internal.board.Boards;
import bdm.internal.image.ImageFile;
import bdm.internal.protocol.Hex;
import bdm.internal.protocol.Register;
import bdm.internal.protocol.Size;
import bdm.internal.snapshot.Snapshot.MemoryBlock;
import bdm.internal.snapshot.Snapshot.ModuleValue;
import bdm.internal.text.InputFile;
import bdm.internal.text.Numbers;
import bdm.internal.text.TextFile;
import bdm.internal.text.TomlFields;
import bdm.internal.text.ZipContents;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import org.tomlj.Toml;

/**
 * A snapshot on disk, as docs/snapshots.md describes it. Every later release must read format 1. Unknown keys and
 * entries are ignored, so adding one needs no new format.
 */
public final class SnapshotFile {
    private static final int FORMAT = 1;
    private static final String MANIFEST = "snapshot.toml";
    private static final String BOARD = "board.toml";
    private static final long MAX_LONG = Numbers.ADDRESS_SPACE - 1;

    private SnapshotFile() {}

    public static byte[] encode(Snapshot snapshot) {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        entries.put(MANIFEST, manifest(snapshot).getBytes(StandardCharsets.UTF_8));
        entries.put(BOARD, snapshot.boardFile().getBytes(StandardCharsets.UTF_8));
        for (MemoryBlock block : snapshot.memories()) {
            entries.put(entryName(block.address()), block.data());
        }
        return ZipContents.pack(entries);
    }

    /** Reads a file, or throws an {@link InputException} that says what is wrong with it. */
    public static Snapshot read(Path file) {
        return decode(file.toString(), InputFile.read(file, ImageFile.MAX_BYTES));
    }

    /** As {@link #read}, for the bytes of a file with this name. */
    public static Snapshot decode(String file, byte[] bytes) {
        try {
            Map<String, byte[]> entries = besideManifest(ZipContents.unpack(bytes, ImageFile.MAX_BYTES));
            if (entries.isEmpty()) {
                throw new InputException(file + ": not a snapshot; `bdm snapshot -o FILE` makes one");
            }
            TomlFields manifest = TomlFields.parse(text(file, entries, MANIFEST));
            long format = number(manifest, "format", 1, Long.MAX_VALUE);
            if (format != FORMAT) {
                throw new InputException(file + ": the snapshot has format " + format + " and needs a newer bdm");
            }
            return decode(file, manifest, entries);
        } catch (IOException | IllegalArgumentException | DateTimeException e) {
            String cause = e.getMessage() == null ? "it ends too soon" : e.getMessage();
            throw new InputException(file + ": the snapshot is damaged (" + cause + ")", e);
        }
    }

    private static Snapshot decode(String file, TomlFields manifest, Map<String, byte[]> entries) {
        String boardFile = text(file, entries, BOARD);
        Board board = board(manifest.string("board"), boardFile, file);
        Map<Register, Integer> cpu = new EnumMap<>(Register.class);
        for (Register register : Snapshot.CPU_REGISTERS) {
            cpu.put(register, (int) number(manifest, "cpu." + register.label(), 0, MAX_LONG));
        }
        List<MemoryBlock> memories = new ArrayList<>();
        for (TomlFields block : manifest.tables("memories")) {
            memories.add(memory(block, entries));
        }
        return new Snapshot(
                board,
                boardFile,
                Instant.parse(manifest.string("created").replace(' ', 'T')),
                manifest.string("halted-by"),
                cpu,
                manifest.has("mbar") ? OptionalLong.of(number(manifest, "mbar", 0, MAX_LONG)) : OptionalLong.empty(),
                manifest.tables("modules").stream()
                        .map(SnapshotFile::moduleValue)
                        .toList(),
                memories,
                manifest.tables("omitted").stream()
                        .map(omission -> omission.string("what"))
                        .toList());
    }

    private static Board board(String name, String text, String file) {
        try {
            return Boards.parse(name + ".toml", text);
        } catch (InputException e) {
            throw new InputException(file + ": its " + BOARD + " cannot be used: " + e.getMessage(), e);
        }
    }

    private static ModuleValue moduleValue(TomlFields entry) {
        long bytes = entry.number("size");
        Size size = Arrays.stream(Size.values())
                .filter(candidate -> candidate.bytes() == bytes)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no register has " + bytes + " bytes"));
        return new ModuleValue(
                entry.string("module"),
                entry.string("name"),
                (int) number(entry, "offset", 0, Character.MAX_VALUE),
                size,
                (int) number(entry, "value", 0, Integer.toUnsignedLong(size.mask())));
    }

    private static MemoryBlock memory(TomlFields entry, Map<String, byte[]> entries) {
        long address = number(entry, "address", 0, MAX_LONG);
        long size = number(entry, "size", 1, Numbers.ADDRESS_SPACE - address);
        byte[] data = entries.get(entryName(address));
        if (data == null || data.length != size || crc(data) != entry.number("crc32")) {
            throw new IllegalArgumentException(entryName(address) + " is missing, or does not match its size and CRC");
        }
        return new MemoryBlock(entry.string("memory"), number(entry, "offset", 0, MAX_LONG), address, data);
    }

    private static String manifest(Snapshot snapshot) {
        StringBuilder out = new StringBuilder("format = " + FORMAT + "\n");
        out.append("board = " + quoted(snapshot.board().name()) + "\n");
        out.append("created = \"" + snapshot.created() + "\"\n");
        out.append("halted-by = " + quoted(snapshot.haltedBy()) + "\n");
        snapshot.mbar().ifPresent(mbar -> out.append("mbar = " + Hex.address(mbar) + "\n"));
        out.append("omitted = [\n");
        snapshot.omitted().forEach(what -> out.append("  { what = " + quoted(what) + " },\n"));
        out.append("]\nmemories = [\n");
        for (MemoryBlock block : snapshot.memories()) {
            out.append("  { memory = " + quoted(block.memory()) + ", offset = " + Hex.address(block.offset())
                    + ", address = " + Hex.address(block.address()) + ", size = " + block.data().length
                    + ", crc32 = " + Hex.address(crc(block.data())) + " },\n");
        }
        out.append("]\nmodules = [\n");
        for (ModuleValue value : snapshot.modules()) {
            int bytes = value.size().bytes();
            out.append("  { module = " + quoted(value.module()) + ", name = " + quoted(value.name()) + ", offset = 0x"
                    + Hex.digits(value.offset(), 4) + ", size = " + bytes + ", value = 0x"
                    + Hex.digits(Integer.toUnsignedLong(value.value()), 2 * bytes) + " },\n");
        }
        out.append("]\n\n[cpu]\n");
        snapshot.cpu()
                .forEach((register, value) ->
                        out.append(register.label() + " = " + Hex.address(Integer.toUnsignedLong(value)) + "\n"));
        return out.toString();
    }

    /** A snapshot that was unpacked and zipped again often lies in a folder. */
    private static Map<String, byte[]> besideManifest(Map<String, byte[]> entries) {
        List<String> folders = entries.keySet().stream()
                .filter(name -> name.equals(MANIFEST) || name.replace('\\', '/').endsWith("/" + MANIFEST))
                .map(name -> name.substring(0, name.length() - MANIFEST.length()))
                .toList();
        if (folders.size() > 1) {
            throw new IllegalArgumentException("it holds more than one " + MANIFEST);
        }
        Map<String, byte[]> beside = new LinkedHashMap<>();
        for (String folder : folders) {
            entries.forEach((name, bytes) -> {
                if (name.startsWith(folder)) {
                    beside.put(name.substring(folder.length()), bytes);
                }
            });
        }
        return beside;
    }

    private static String text(String file, Map<String, byte[]> entries, String name) {
        byte[] bytes = entries.get(name);
        if (bytes == null) {
            throw new IllegalArgumentException(name + " is missing");
        }
        return String.join("\n", TextFile.lines(file + ": " + name, bytes)) + "\n";
    }

    private static long number(TomlFields fields, String key, long least, long most) {
        long value = fields.number(key);
        if (value < least || value > most) {
            throw new IllegalArgumentException("'" + key + "' is out of range: " + value);
        }
        return value;
    }

    private static String entryName(long address) {
        return "memory-" + Hex.digits(address, 8) + ".bin";
    }

    private static String quoted(String text) {
        return "\"" + Toml.tomlEscape(text) + "\"";
    }

    private static long crc(byte[] data) {
        CRC32 crc = new CRC32();
        crc.update(data);
        return crc.getValue();
    }
}
