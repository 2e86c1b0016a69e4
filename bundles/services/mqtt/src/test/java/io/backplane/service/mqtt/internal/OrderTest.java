package io.backplane.service.mqtt.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.Actuator;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderTest {
    private static final Instant NOW = Instant.parse("2026-01-01T12:00:00Z");
    private static final Duration STALE_AFTER = Duration.ofSeconds(30);

    private final Actuator fan = new Actuator() {
        private double percent = -1;

        @Override
        public void set(double percent) {
            this.percent = percent;
        }

        @Override
        public double get() {
            return percent;
        }
    };

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            40 | 40
            40.5 % | 40.5
            {"value": 0.5} | 0.5
            {"value": "40%", "time": "2026-01-01T13:00:10+01:00"} | 40
            {"value": 40, "time": 1767268790} | 40
            """)
    void setsAnActuator(String payload, double percent) {
        apply(payload, false, 0);
        assertThat(fan.get()).isEqualTo(percent);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            101 | out of range
            NaN | not a number
            0.5 | fraction
            '' | not a number
            {"value": true} | not a number
            {"value": 40 | not a JSON object
            {"value": 40, "timestamp": 1} | may have
            {"value": 40, "time": "noon"} | like 2026
            {"value": 40, "time": "2026-01-01T11:59:29Z"} | stale
            {"value": 40, "time": "2026-01-01T12:00:31Z"} | stale
            {"value": 40, "time": 1e99} | stale
            """)
    void refusesWithTheCause(String payload, String cause) {
        assertThatThrownBy(() -> apply(payload, false, 0))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
        assertThat(fan.get()).isEqualTo(-1);
    }

    @Test
    void refusesWhatIsRetainedOrWasHeldUp() {
        assertThatThrownBy(() -> apply("40", true, 0)).hasMessageContaining("retained");
        assertThatThrownBy(() -> apply("40", false, 31)).hasMessageContaining("stale");
        assertThat(fan.get()).isEqualTo(-1);
    }

    private void apply(String payload, boolean retained, int secondsLate) {
        new Order("fan", new Message("t", payload, retained), 0)
                .applyTo(fan, STALE_AFTER, NOW, TimeUnit.SECONDS.toNanos(secondsLate));
    }
}
