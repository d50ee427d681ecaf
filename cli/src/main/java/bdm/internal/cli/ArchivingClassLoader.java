package bdm.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.net.URLConnection;
import java.net.URLStreamHandler;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/**
 * Stands in for Java's class loader while the class archive is written, if the jars' path has a space or an accent.
 *
 * <p>Before version 24, Java takes a class's URL for the name of its jar without undoing the URL's escapes. It then finds no
 * such jar, and leaves the class out of the archive. This loader gives each jar's bare name instead, so the working folder
 * must be that of the jars. The archive is an ordinary one, and the program itself never runs with this loader.
 */
public final class ArchivingClassLoader extends ClassLoader {
    private static final int FIRST_MENDED_JAVA = 24;

    private final ClassLoader classPath;

    /** Java calls this, with the loader that it would have used. */
    public ArchivingClassLoader(ClassLoader classPath) {
        super(getPlatformClassLoader());
        this.classPath = classPath;
    }

    /** Returns the options that {@code -Xshare:dump} needs for the jars in a folder, which mostly is none. */
    static List<String> optionsFor(Path lib) throws IOException {
        boolean escaped = lib.toRealPath().toUri().toASCIIString().matches(".*[%=;].*");
        return escaped && Runtime.version().feature() < FIRST_MENDED_JAVA
                ? List.of("-Djava.system.class.loader=" + ArchivingClassLoader.class.getName())
                : List.of();
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        URL resource = classPath.getResource(name.replace('.', '/') + ".class");
        try {
            if (resource == null || !(resource.openConnection() instanceof JarURLConnection entry)) {
                throw new ClassNotFoundException(name);
            }
            try (InputStream in = entry.getInputStream()) {
                byte[] code = in.readAllBytes();
                URL location = isSealed(entry) ? entry.getJarFileURL() : bareName(entry.getJarFileURL());
                CodeSource jar = new CodeSource(location, (CodeSigner[]) null);
                return defineClass(name, code, 0, code.length, new ProtectionDomain(jar, null));
            }
        } catch (IOException e) {
            throw new ClassNotFoundException(name, e);
        }
    }

    /**
     * A sealed jar's classes stay out of the archive. On Windows, Java garbles an accent in the URL of an archived class, and
     * then refuses the rest of its package as coming from another jar.
     */
    private static boolean isSealed(JarURLConnection entry) throws IOException {
        Manifest manifest = entry.getManifest();
        return manifest != null
                && Stream.concat(Stream.of(manifest.getMainAttributes()), manifest.getEntries().values().stream())
                        .anyMatch(section -> Boolean.parseBoolean(section.getValue(Attributes.Name.SEALED)));
    }

    // What replaces this constructor came with Java 20.
    @SuppressWarnings("deprecation")
    private static URL bareName(URL jar) throws IOException {
        String name = jar.getPath().substring(jar.getPath().lastIndexOf('/') + 1);
        return new URL(null, jar.toString(), new URLStreamHandler() {
            @Override
            protected URLConnection openConnection(URL unused) throws IOException {
                return jar.openConnection();
            }

            @Override
            protected String toExternalForm(URL unused) {
                return name;
            }
        });
    }
}
