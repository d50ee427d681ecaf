package bdm.internal.mcu;

import bdm.internal.mcu.ModuleRegister.BitField;
import bdm.internal.protocol.Size;
import bdm.internal.text.Resources;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;

/** Reads the bundled chips. Their files are lines of words, of which only the registers that are asked for are parsed. */
public final class ChipFiles {
    private static final String SUFFIX = ".chip";
    private static final Map<String, List<String>> SHARED = new ConcurrentHashMap<>();

    private ChipFiles() {}

    /** Returns a chip that is known to exist. */
    public static Chip get(String label) {
        return find(label).orElseThrow();
    }

    /** Finds a chip by its label, in any letter case. */
    public static Optional<Chip> find(String label) {
        List<String> lines = label.contains("/") ? List.of() : read(label.toLowerCase(Locale.ROOT) + SUFFIX);
        if (lines.isEmpty()) {
            return Optional.empty();
        }
        List<ChipModule> modules = new ArrayList<>();
        int end = lines.size();
        for (int start = end - 1; start > 0; start--) {
            if (lines.get(start).startsWith("module ")) {
                modules.add(0, module(words(lines.get(start)), lines.subList(start + 1, end)));
                end = start;
            }
        }
        List<String> chip = words(lines.get(0));
        long addressMask = (1L << Integer.parseInt(value(chip, "address-lines", "32"))) - 1;
        String at = value(chip, "mbar", "");
        OptionalLong mbar = at.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Long.decode(at));
        return Optional.of(new Chip(
                chip.get(1),
                addressMask,
                chip.contains("simulated"),
                mbar,
                OptionalLong.empty(),
                chip.contains("cpu32+"),
                List.copyOf(modules)));
    }

    /** Returns every chip, in the order of their part numbers. */
    public static List<Chip> all() {
        return Resources.namesBeside(ChipFiles.class, Chip.UNKNOWN, SUFFIX).stream()
                .map(ChipFiles::get)
                .sorted(Comparator.comparing(chip -> chip.label().replaceAll("(?<=\\d)\\D+", "")))
                .toList();
    }

    /** Parses only the registers whose own names begin with a prefix, as a set-up names few of them. */
    static List<ModuleRegister> registers(ChipModule module, String prefix) {
        List<ModuleRegister> registers = new ArrayList<>();
        for (String own : module.registerLines()) {
            List<String> lines = own.startsWith("registers ")
                    ? SHARED.computeIfAbsent(words(own).get(1) + ".registers", ChipFiles::read)
                    : List.of(own);
            for (String line : lines) {
                if (line.startsWith(prefix)) {
                    registers.add(register(module, words(line)));
                }
            }
        }
        return List.copyOf(registers);
    }

    private static ChipModule module(List<String> words, List<String> registerLines) {
        long address = Long.decode(words.get(2));
        int size = Integer.decode(words.get(3));
        int ramBytes = Integer.decode(value(words, "ram", "0"));
        return new ChipModule(words.get(1), address, size, value(words, "model", ""), ramBytes, registerLines);
    }

    private static ModuleRegister register(ChipModule module, List<String> words) {
        List<BitField> fields = new ArrayList<>();
        for (String word : words) {
            String[] field = word.split(":", -1);
            if (field.length == 2) {
                String[] bits = field[1].split("-", -1);
                fields.add(new BitField(field[0], Integer.parseInt(bits[0]), Integer.parseInt(bits[bits.length - 1])));
            }
        }
        String name = module.name() + "." + words.get(0);
        long address = module.address() + Integer.decode(words.get(1));
        Size size = Size.valueOf(words.get(2).toUpperCase(Locale.ROOT));
        return new ModuleRegister(
                name, address, size, words.contains("read-changes"), words.contains("write-only"), List.copyOf(fields));
    }

    /** Returns what follows {@code key=} in one of the words. */
    private static String value(List<String> words, String key, String otherwise) {
        for (String word : words) {
            if (word.startsWith(key + "=")) {
                return word.substring(key.length() + 1);
            }
        }
        return otherwise;
    }

    private static List<String> words(String line) {
        List<String> words = new ArrayList<>(List.of(line.split(" ", -1)));
        words.removeAll(List.of(""));
        return words;
    }

    /** Returns a file's lines without comments, or none. */
    private static List<String> read(String file) {
        List<String> lines = new ArrayList<>();
        byte[] bytes = Resources.find(ChipFiles.class, file).orElse(new byte[0]);
        for (String line : new String(bytes, StandardCharsets.UTF_8).split("\n", -1)) {
            if (!line.isBlank() && !line.strip().startsWith("#")) {
                lines.add(line.strip());
            }
        }
        return List.copyOf(lines);
    }
}
