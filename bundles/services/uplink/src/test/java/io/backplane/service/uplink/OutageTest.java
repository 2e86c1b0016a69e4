package io.backplane.service.uplink;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.slf4j.event.EventRecordingLogger;
import org.slf4j.event.SubstituteLoggingEvent;
import org.slf4j.helpers.SubstituteLogger;

class OutageTest {
    private final Queue<SubstituteLoggingEvent> log = new ArrayDeque<>();
    private final Outage outage = new Outage(
            new EventRecordingLogger(new SubstituteLogger("test", log, false), log), "peer", Duration.ofSeconds(30));

    @Test
    void backsOffToTheLimitAndLogsOnce() {
        for (int failure = 0; failure < 100; failure++) {
            long most = failure < 5 ? 1000L << failure : 30_000;
            assertThat(outage.failed(new ConnectException("refused")).toMillis())
                    .isBetween(most / 2, most);
        }
        assertThat(log).hasSize(1);
        outage.over();
        outage.over();
        assertThat(log).hasSize(2);
        assertThat(outage.failed(new ConnectException("refused"))).isLessThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void logsOnlyAFewOfEverChangingCauses() {
        IntStream.range(0, 100).forEach(n -> outage.failed(new IOException("cause " + n)));
        assertThat(log).hasSize(5);
    }

    @Test
    void spreadsWaits() {
        assertThat(Stream.generate(
                                () -> Outage.spread(Duration.ofMinutes(5), 0.1).toSeconds())
                        .limit(200)
                        .distinct())
                .hasSizeGreaterThan(10)
                .allMatch(seconds -> seconds >= 270 && seconds <= 300);
    }
}
