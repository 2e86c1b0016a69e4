package io.backplane.service.embedding.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostSettingsTest {
    private final Map<String, String> properties = new HashMap<>(
            Map.of("backplane.home", "/unit/etc/../home", "backplane.wiring", "w.yaml", "backplane.simulate", "TRUE"));

    @Test
    void goodSettingsGiveTheHomeFolder() throws IOException {
        assertThat(HostSettings.check(properties::get).home()).isEqualTo(Path.of("/unit/home"));
    }

    @ParameterizedTest
    @CsvSource({
        "backplane.home, , set the framework property",
        "backplane.wiring, '', set the framework property",
        "backplane.wiring, 'w.yaml ', ends with a space",
        "backplane.simulate, yes, is true or false",
        "backplane.simulate, 'true ', is true or false"
    })
    void aWrongSettingIsNamed(String name, String value, String cause) {
        properties.put(name, value);
        assertThatThrownBy(() -> HostSettings.check(properties::get)).hasMessageContainingAll(name, cause);
    }
}
