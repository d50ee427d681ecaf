package bdm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** A second call of {@code exit} wins over the signal's about once in a thousand runs, so there must be none. */
@Timeout(300)
@DisabledOnOs(OS.WINDOWS)
class SignalStatusTest {
    @Test
    void afterASignalTheProgramLeavesTheStatusToIt() throws IOException, InterruptedException {
        List<String> command = Bdm.command("--pod", "sim", "gdb", "--port", 0);
        command.set(command.indexOf(Main.class.getName()), WatchedMain.class.getName());
        Process process = new ProcessBuilder(command).start();
        while (!process.errorReader().readLine().contains("listening on")) {}
        process.toHandle().destroy();
        assertThat(process.inputReader().lines()).containsExactly("main returned");
        assertThat(process.waitFor()).isEqualTo(143);
    }

    /** Holds the shutdown open until {@code main} has either returned or called {@code exit}, and says which. */
    static final class WatchedMain {
        private static volatile boolean returned;

        public static void main(String[] arguments) {
            Thread main = Thread.currentThread();
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                while (!returned && !isExiting(main)) {
                    Thread.onSpinWait();
                }
                System.out.println(returned ? "main returned" : "main called exit");
            }));
            Main.main(arguments);
            returned = true;
        }

        private static boolean isExiting(Thread thread) {
            return List.of(thread.getStackTrace()).stream()
                    .anyMatch(frame -> frame.getMethodName().equals("exit"));
        }
    }

    @Test
    void aSignalThatEndsAServerEndsTheShellThatStartedIt() throws IOException, InterruptedException {
        Process process = new ProcessBuilder(Bdm.command("--pod", "sim", "shell")).start();
        process.outputWriter().append("gdb --port 0\n").flush();
        while (!process.errorReader().readLine().contains("listening on")) {}
        process.toHandle().destroy();

        assertThat(process.errorReader().lines()).containsExactly("error: interrupted");
        assertThat(process.waitFor()).isEqualTo(143);
    }
}
