package io.backplane.service.hawkbit.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HawkbitApplicationTest {
    @Test
    void buildsTheUrlAndTheHeader() {
        Settings settings = HawkbitApplication.DECLARATION.parse(
                Map.of("server", "https://host/ddi/", "id", "unit-7", "gateway-token", "hunter2\n"));
        assertThat(HawkbitApplication.controller(settings))
                .hasToString("https://host/ddi/DEFAULT/controller/v1/unit-7");
        assertThat(HawkbitApplication.authorization(settings)).contains("GatewayToken hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "server, host:8080, is not a URL like",
        "server, https://host?token=hunter2, is not a URL like",
        "gateway-token, hunter2, give either",
        "target-token, hunter2 hunter2, one word",
        "tenant, ../other, letters",
        "attributes, roof, like site=roof",
        "certificate, unit.pem, give both"
    })
    void refusesWithTheCause(String key, String value, String cause) {
        Map<String, String> values = new HashMap<>(Map.of("server", "https://host", "target-token", "hunter2"));
        values.put(key, value);
        assertThatThrownBy(
                        () -> new HawkbitApplication().check("hawkbit", HawkbitApplication.DECLARATION.parse(values)))
                .hasMessageStartingWith(key)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "00:05:00, PT5M",
        "23:59:59, PT23H59M59S",
        "2:01:00:00, PT49H",
        "PT36H, PT36H",
        "00:00:00, PT1S",
        "soon, PT5M"
    })
    void readsThePollingInterval(String text, Duration interval) {
        assertThat(Ddi.interval(text)).isEqualTo(interval);
    }
}
