package bdm.internal.sim.jit.compiler;

import static org.assertj.core.api.Assertions.assertThat;

import bdm.internal.testkit.Outside;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class GeneratedClassTest {
    /** Under any other name, the JVM would interpret each region for its first 200 runs. */
    @Test
    void theJavaOptionsKnowItsName() throws IOException {
        assertThat(Files.readString(Outside.project("packaging/jvm.options")))
                .contains("CompileThresholdScaling," + GeneratedClass.NAME.replace('/', '.') + "*::run");
    }
}
