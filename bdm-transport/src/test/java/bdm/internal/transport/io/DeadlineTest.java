package bdm.internal.transport.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;

final class DeadlineTest implements HostClock {
    private long now;
    private int looks;

    @Override
    public long nanos() {
        return now;
    }

    @Override
    public void sleep(Duration time) {
        assertThat(time.isNegative()).isFalse();
        now += time.toNanos();
    }

    private boolean await(Duration limit, Duration eachLook, int lookThatSucceeds) {
        return new Deadline(this, limit).await(() -> {
            sleep(eachLook);
            return ++looks == lookThatSucceeds;
        });
    }

    @Test
    void aHostThatWasHeldUpLooksOnceMore() {
        assertThat(await(Duration.ofMillis(500), Duration.ofSeconds(1), 2)).isTrue();
    }

    @Test
    void itDoesSoOnlyOnce() {
        assertThat(await(Duration.ofMillis(500), Duration.ofSeconds(1), 3)).isFalse();
    }

    @Test
    void aShortPollOnASlowPodIsOneRoundTrip() {
        assertThat(await(Duration.ofMillis(1), Duration.ofMillis(220), 2)).isFalse();
    }
}
