package bdm.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import bdm.error.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
    private static final byte[] NEW = {1, 2, 3};

    @TempDir
    Path folder;

    @Test
    void touchesNothingUntilWritten() throws IOException {
        Path file = Files.writeString(folder.resolve("out.bin"), "old");
        AtomicFile output = AtomicFile.open(file);
        assertThat(folder.toFile().list()).containsExactly("out.bin");
        assertThat(file).hasContent("old");
        output.write(NEW);
        assertThat(folder.toFile().list()).containsExactly("out.bin");
        assertThat(file).hasBinaryContent(NEW);
    }

    @Test
    void refusesABadPathWhenOpened() {
        assertThatThrownBy(() -> AtomicFile.open(folder.resolve("no/out.bin")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no such file or folder");
        assertThatThrownBy(() -> AtomicFile.open(folder)).hasMessageContaining("it is a folder");
        assertThatThrownBy(() -> AtomicFile.open(folder.resolve("x".repeat(300))))
                .isInstanceOf(InputException.class);
    }

    @Test
    void leavesNoLitterAfterAFailure() throws IOException {
        AtomicFile output = AtomicFile.open(folder.resolve("out"));
        Files.createDirectories(folder.resolve("out/in-the-way"));
        assertThatThrownBy(() -> output.write(NEW)).isInstanceOf(InputException.class);
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void keepsLinksAndPermissions() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));
        AtomicFile.write(link, new byte[1]);
        Path real = folder.resolve("real");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-------"));
        AtomicFile.write(link, NEW);
        assertThat(link).isSymbolicLink();
        assertThat(real).hasBinaryContent(NEW);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-------");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void writesIntoAPipeWithoutReplacingIt() throws Exception {
        Path pipe = folder.resolve("pipe");
        bdm.internal.testkit.Tools.run("mkfifo", pipe);
        Process reader = new ProcessBuilder("cat", pipe.toString()).start();
        try {
            AtomicFile.write(pipe, NEW);
            assertThat(Files.isRegularFile(pipe)).isFalse();
            assertThat(reader.getInputStream().readAllBytes()).isEqualTo(NEW);
        } finally {
            reader.destroyForcibly();
        }
    }

    @Test
    void knowsTheDevicesOfWindows() {
        for (String device : List.of("NUL", "nul", "Con", "COM1", "lpt9", "C:\\dumps\\NUL", "C:NUL")) {
            assertThat(AtomicFile.windowsDevice(device)).contains(device);
        }
        assertThat(AtomicFile.windowsDevice("\\\\.\\NUL\\")).contains("NUL");
        for (String file : List.of("null", "annul", "aux.bin", "COM0", "nul\\a.bin", "\\\\.\\")) {
            assertThat(AtomicFile.windowsDevice(file)).as(file).isEmpty();
        }
    }

    @Test
    void aWriteThatTheProgramsEndOvertakesIsFinished() throws Exception {
        Process writer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        OvertakenWriter.class.getName(),
                        folder.toString())
                .redirectErrorStream(true)
                .start();

        assertThat(writer.inputReader().lines()).isEmpty();
        assertThat(writer.waitFor()).isZero();
        assertThat(folder.toFile().list()).containsExactly("out.bin");
        assertThat(folder.resolve("out.bin")).hasSize(OvertakenWriter.BYTES);
    }

    /** Exits as soon as the write has begun. */
    static final class OvertakenWriter {
        static final int BYTES = 32 << 20;

        public static void main(String[] arguments) {
            Path folder = Path.of(arguments[0]);
            AtomicFile output = AtomicFile.open(folder.resolve("out.bin"));
            Thread writer = new Thread(() -> output.write(new byte[BYTES]));
            writer.start();
            while (writer.isAlive() && folder.toFile().list().length == 0) {
                Thread.onSpinWait();
            }
            System.exit(0);
        }
    }
}
