package bdm.internal.cli.prelink;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Readies the launchers' copies of the jars for a quick start. The program's own are rewritten by {@link
 * PrelinkedClass}, and those that need only java.base are also gathered in boot.jar, since Java loads a class much sooner
 * from its boot class path. The libraries that Maven installs stay as they were compiled.
 */
public final class Prelinker {
    private static final Pattern OWN = Pattern.compile("(bdm|cpu32)-.*");

    /** A class of these cannot see the other jars, nor Java's web server. ArchitectureTest holds them to that. */
    private static final Pattern BOOT =
            Pattern.compile("(bdm-(protocol|simulation|formats|debugger)|cpu32|asm|tomlj)-.*");

    private static final String CLASS = ".class";

    private Prelinker() {}

    /** Takes the program's jar, and the folder of the jars that it needs. A second pass changes nothing. */
    public static void main(String[] arguments) throws IOException {
        Path program = Path.of(arguments[0]);
        Path lib = Path.of(arguments[1]);
        Map<String, byte[]> boot = new LinkedHashMap<>();
        prelink(program);
        for (String name : classPath(program)) {
            if (OWN.matcher(name).matches()) {
                prelink(lib.resolve(name));
            }
            if (BOOT.matcher(name).matches()) {
                boot.putAll(read(lib.resolve(name)));
            }
        }
        boot.keySet().removeIf(name -> name.startsWith("META-INF/") || name.equals("module-info.class"));
        boot.replaceAll((name, contents) -> name.endsWith(CLASS) ? OldClassFile.upgrade(contents) : contents);
        write(lib.resolve("boot.jar"), boot);
    }

    private static List<String> classPath(Path program) throws IOException {
        try (JarFile jar = new JarFile(program.toFile())) {
            return List.of(jar.getManifest()
                    .getMainAttributes()
                    .getValue(Attributes.Name.CLASS_PATH)
                    .split(" ", -1));
        }
    }

    private static void prelink(Path jar) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        read(jar).forEach((name, contents) -> {
            if (name.endsWith(CLASS)) {
                PrelinkedClass.of(contents).forEach((made, code) -> files.put(made + CLASS, code));
            } else {
                files.put(name, contents);
            }
        });
        write(jar, files);
    }

    private static Map<String, byte[]> read(Path jar) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        try (ZipFile in = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                if (!entry.isDirectory()) {
                    files.put(entry.getName(), in.getInputStream(entry).readAllBytes());
                }
            }
        }
        return files;
    }

    /** Nothing is compressed, since unpacking would be paid for at each start. */
    private static void write(Path jar, Map<String, byte[]> files) throws IOException {
        Path next = jar.resolveSibling(jar.getFileName() + ".new");
        try (ZipOutputStream out = new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(next)))) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                CRC32 crc = new CRC32();
                crc.update(file.getValue());
                ZipEntry entry = new ZipEntry(file.getKey());
                entry.setMethod(ZipEntry.STORED);
                entry.setSize(file.getValue().length);
                entry.setCrc(crc.getValue());
                out.putNextEntry(entry);
                out.write(file.getValue());
            }
        }
        Files.move(next, jar, StandardCopyOption.REPLACE_EXISTING);
    }
}
