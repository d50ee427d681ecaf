package bdm.internal.cli;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Makes the class-data archive that shortens start-up. The launchers run this when they find none. */
public final class ClassArchive {
    /**
     * The archive holds all of the program's own classes, and those of Java and the libraries that these runs load. They
     * start in the examples' folder, and DUMP stands for a scratch file.
     */
    private static final List<List<String>> TRAINING = List.of(
            List.of("--json", "run", "--timeout", "1s", "--expect", "H.*o", "hello.elf"),
            List.of(
                    "--board",
                    "trionic5.5",
                    "--sim-chip",
                    "am29f010",
                    "exec",
                    "flash firmware/firmware.s19; run --timeout 1ms firmware/firmware.s19; step; regs; help md",
                    "--keep-going"),
            List.of("--board", "trionic7", "dump", "0", "16", "-o", "DUMP"));

    /** The statuses after SIGHUP, Ctrl-C, SIGKILL and SIGTERM, and after Ctrl-C on Windows before Java handles it. */
    private static final Set<Integer> STOPPED_FROM_OUTSIDE = Set.of(129, 130, 137, 143, 0xC000013A);

    private static final String CLASS = ".class";
    private static final Duration KEPT_FOR = Duration.ofDays(30);

    private final Path lib;
    private final Path examples;
    private final Path work;

    private ClassArchive(Path lib, Path examples, Path work) {
        this.lib = lib;
        this.examples = examples;
        this.work = work;
    }

    /** Takes the folder of the jars, the folder of the examples, and the file to make. */
    public static void main(String[] arguments) throws InterruptedException {
        Path archive = Path.of(arguments[2]).toAbsolutePath();
        Path cache = Objects.requireNonNull(archive.getParent());
        try {
            Files.createDirectories(cache);
            Path work = Files.createDirectory(
                    cache.resolve("work-" + ProcessHandle.current().pid() + "-" + System.nanoTime()));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(work.toFile())));
            System.err.println("bdm: getting ready for quick starts; this takes a few seconds, the first time only");
            Path made = new ClassArchive(Path.of(arguments[0]), Path.of(arguments[1]), work).make();
            Files.move(made, archive, StandardCopyOption.ATOMIC_MOVE);
            deleteOld(cache);
        } catch (IOException e) {
            // The program runs without an archive, only more slowly.
        }
    }

    /** An empty file says that this Java cannot make one. */
    private Path make() throws IOException, InterruptedException {
        Path archive = work.resolve("classes.jsa");
        Path list = Files.write(work.resolve("all.list"), loadedClasses(), StandardCharsets.ISO_8859_1);
        List<String> dump = new ArrayList<>(ArchivingClassLoader.optionsFor(lib));
        dump.addAll(List.of("-Xshare:dump", "-XX:SharedClassListFile=" + list, "-XX:SharedArchiveFile=" + archive));
        int status = java(lib, dump);
        if (status != 0 || !Files.exists(archive)) {
            return Files.createFile(work.resolve("empty.jsa"));
        }
        // Java makes it read-only, and Windows would then refuse to delete it.
        archive.toFile().setWritable(true);
        return archive;
    }

    private Set<String> loadedClasses() throws IOException, InterruptedException {
        Set<String> classes = new LinkedHashSet<>();
        Path list = work.resolve("run.list");
        for (List<String> run : TRAINING) {
            List<String> arguments = new ArrayList<>(
                    List.of("-XX:DumpLoadedClassList=" + list, Main.class.getName(), "--pod", "sim", "--stats"));
            run.forEach(word ->
                    arguments.add(word.equals("DUMP") ? work.resolve("dump.bin").toString() : word));
            java(Files.isDirectory(examples) ? examples : work, arguments);
            if (Files.exists(list)) {
                for (String line : Files.readAllLines(list, StandardCharsets.ISO_8859_1)) {
                    // Each list numbers its classes afresh, and those of other class loaders refer to the numbers.
                    if (!line.contains(" source: ")) {
                        int number = line.indexOf(" id: ");
                        classes.add(number < 0 ? line : line.substring(0, number));
                    }
                }
            }
        }
        classes.addAll(ownClasses());
        return classes;
    }

    private List<String> ownClasses() throws IOException {
        List<String> classes = new ArrayList<>();
        try (DirectoryStream<Path> jars = Files.newDirectoryStream(lib, "{bdm*,boot}.jar")) {
            for (Path jar : jars) {
                try (ZipFile zip = new ZipFile(jar.toFile())) {
                    zip.stream()
                            .map(ZipEntry::getName)
                            .filter(name -> name.endsWith(CLASS) && !name.startsWith("org/tomlj/"))
                            .forEach(name -> classes.add(name.substring(0, name.length() - CLASS.length())));
                }
            }
        }
        return classes;
    }

    /** Starts Java as the launchers do, since an archive fits only the class paths that it was made with. */
    private int java(Path folder, List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("@" + lib.resolve("jvm.options"));
        command.addAll(List.of(
                "-Xbootclasspath/a:" + lib.resolve("boot.jar"),
                "-cp",
                lib.resolve("bdm.jar").toString()));
        command.addAll(arguments);
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(Redirect.DISCARD);
        builder.environment().keySet().removeIf(name -> name.startsWith("BDM_"));
        builder.environment().put("XDG_STATE_HOME", work.toString());
        Process process = builder.start();
        process.getOutputStream().close();
        int status = process.waitFor();
        // Ctrl-C reaches the child too. Going on would keep a poor archive, or the mark that none can be made.
        if (STOPPED_FROM_OUTSIDE.contains(status)) {
            throw new InterruptedIOException();
        }
        return status;
    }

    private static void deleteOld(Path cache) throws IOException {
        Instant oldest = Instant.now().minus(KEPT_FOR);
        try (DirectoryStream<Path> archives = Files.newDirectoryStream(cache, "classes-*.jsa")) {
            for (Path archive : archives) {
                if (Files.getLastModifiedTime(archive).toInstant().isBefore(oldest)) {
                    Files.delete(archive);
                }
            }
        }
    }

    private static void delete(File file) {
        for (File inside : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
            delete(inside);
        }
        file.delete();
    }
}
