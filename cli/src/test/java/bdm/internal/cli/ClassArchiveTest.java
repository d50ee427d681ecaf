package bdm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.Tools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@DisabledOnOs(OS.WINDOWS)
class ClassArchiveTest {
    @Test
    void aSignalToItsChildLeavesNoMarkThatNoArchiveCanBeMade(@TempDir Path lib)
            throws IOException, InterruptedException {
        // The first child waits to read its options from this pipe. Any later one would find no options, and fail.
        Path options = lib.resolve("jvm.options");
        Tools.run("mkfifo", options);
        List<String> command = Bdm.command(lib, lib, lib.resolve("cache/classes.jsa"));
        command.set(command.indexOf(Main.class.getName()), ClassArchive.class.getName());
        Process maker = new ProcessBuilder(command).start();

        OutputStream held = Files.newOutputStream(options);
        try (held) {
            Files.delete(options);
            maker.children().forEach(ProcessHandle::destroyForcibly);
        }

        assertThat(maker.waitFor()).isZero();
        assertThat(lib.resolve("cache")).isEmptyDirectory();
    }
}
