package bdm.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CancellationTest {
    @Test
    void aServerThatStartsAfterTheSignalIsWokenToo() {
        Cancellation cancellation = new Cancellation();
        List<String> woken = new ArrayList<>();
        cancellation.onTerminate(() -> woken.add("early"));
        assertThat(woken).isEmpty();

        cancellation.terminate();
        cancellation.onTerminate(() -> woken.add("late"));

        assertThat(woken).containsExactly("early", "late");
    }
}
