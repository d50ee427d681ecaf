package bdm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class ArchivingClassLoaderTest {
    @TempDir
    Path folder;

    @Test
    void namesAJarWithoutItsFolder() throws Exception {
        Path picocli = Path.of(source(CommandLine.class).toURI());
        Path jar = Files.copy(
                picocli, Files.createDirectory(folder.resolve("John Smith")).resolve("some.jar"));
        try (URLClassLoader classPath =
                new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
            ClassLoader loader = new ArchivingClassLoader(classPath);
            assertThat(source(loader.loadClass(CommandLine.class.getName()))).hasToString("some.jar");
            assertThatThrownBy(() -> loader.loadClass("no.Such")).isInstanceOf(ClassNotFoundException.class);
        }
    }

    @Test
    void leavesASealedJarItsOwnUrl() throws Exception {
        URL sealed = source(SerialPortInvalidPortException.class);
        try (URLClassLoader classPath = new URLClassLoader(new URL[] {sealed}, null)) {
            Class<?> type =
                    new ArchivingClassLoader(classPath).loadClass(SerialPortInvalidPortException.class.getName());
            assertThat(source(type)).hasToString(sealed.toString());
        }
    }

    @Test
    @EnabledForJreRange(max = JRE.JAVA_21)
    void isUsedOnlyForAPathThatAUrlEscapes() throws Exception {
        assertThat(ArchivingClassLoader.optionsFor(Files.createDirectory(folder.resolve("John Smith"))))
                .containsExactly("-Djava.system.class.loader=bdm.internal.cli.ArchivingClassLoader");
        assertThat(ArchivingClassLoader.optionsFor(Files.createDirectory(folder.resolve("john"))))
                .isEmpty();
    }

    private static URL source(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }
}
