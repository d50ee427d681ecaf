package bdm.internal.text;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** The data files that come with the program. */
public final class Resources {
    private Resources() {}

    /** Reads a file of a class's package. */
    public static byte[] read(Class<?> neighbour, String name) {
        return find(neighbour, name).orElseThrow(() -> new IllegalStateException(name + " is missing"));
    }

    /** Reads a file of a class's package, if it has one. Asking the module spares a search of the whole JDK. */
    public static Optional<byte[]> find(Class<?> neighbour, String name) {
        String path = neighbour.getPackageName().replace('.', '/') + '/' + name;
        try (InputStream in = neighbour.getModule().getResourceAsStream(path)) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the sorted names, without their suffix, of the files of one kind. A {@code known} one shows the way. */
    public static List<String> namesBeside(Class<?> neighbour, String known, String suffix) {
        URL any = Objects.requireNonNull(neighbour.getResource(known + suffix));
        String folder = neighbour.getPackageName().replace('.', '/') + '/';
        try {
            Stream<String> files = any.openConnection() instanceof JarURLConnection jar
                    ? jar.getJarFile().stream().map(ZipEntry::getName).filter(name -> name.startsWith(folder))
                    : Arrays.stream(new File(URI.create(any.toString()).resolve(".")).list());
            return files.filter(file -> file.endsWith(suffix))
                    .map(file -> file.replace(folder, "").replace(suffix, ""))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String text(Class<?> neighbour, String name) {
        return new String(read(neighbour, name), StandardCharsets.UTF_8);
    }
}
