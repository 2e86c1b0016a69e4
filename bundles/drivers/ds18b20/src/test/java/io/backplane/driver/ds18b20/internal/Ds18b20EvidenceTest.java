package io.backplane.driver.ds18b20.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.testkit.Bench;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The scratchpads of two real probes in sigrok-dumps' onewire/ds18b20/2xds18b20.sr. */
class Ds18b20EvidenceTest {
    @TempDir
    Path root;

    /** Their seventh byte is that of a probe at power-on, which must not make them errors. */
    @ParameterizedTest
    @CsvSource({
        "28-011627f794ee, 82 01 4b 46 7f ff 0c 10, e1, 24.125",
        "28-0216255487ee, 81 01 4b 46 7f ff 0c 10, 24, 24.0625"
    })
    void readsARealProbe(String id, String bytes, String crc, double celsius) throws IOException {
        Path folder = Files.createDirectories(root.resolve("sys/bus/w1/devices").resolve(id));
        Files.writeString(folder.resolve("w1_slave"), bytes + " " + crc + " : crc=" + crc + " YES\n");
        assertThat(Bench.of(new Ds18b20Driver(root), "ds18b20").read("temperature"))
                .isEqualTo(celsius);
    }
}
