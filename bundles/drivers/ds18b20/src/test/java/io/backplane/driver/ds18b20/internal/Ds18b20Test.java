package io.backplane.driver.ds18b20.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.setting.SettingException;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ds18b20Test {
    private static final String ID = "28-0316a2794cff";
    private static final String ROOM = "72 01 4b 46 7f ff 0e 10 57 : crc=57 YES";

    @TempDir
    Path root;

    private Path probe(String id, String reply) throws IOException {
        Path folder = Files.createDirectories(root.resolve("sys/bus/w1/devices").resolve(id));
        return Files.writeString(folder.resolve("w1_slave"), reply + "\n72 01 4b 46 7f ff 0e 10 57 t=23125\n");
    }

    private Bench bench() {
        return Bench.of(new Ds18b20Driver(root), "ds18b20");
    }

    @Test
    void conforms() throws IOException {
        probe(ID, ROOM);
        Conformance.verify(this::bench);
    }

    @ParameterizedTest
    @CsvSource({
        "72 01 4b 46 7f ff 0e, 23.125",
        "6f fe 4b 46 7f ff 01, -25.0625",
        "50 05 4b 46 7f ff 10, 85",
        "97 01 4b 46 1f ff 09, 25"
    })
    void decodesTheScratchpad(String start, double celsius) throws IOException {
        probe(ID, start + " 10 57 : crc=57 YES");
        assertThat(bench().read("temperature")).isEqualTo(celsius);
    }

    @ParameterizedTest
    @CsvSource({
        "72 01 4b 46 7f ff 0e 10 56 : crc=57 NO, CRC",
        "'', missing",
        "00 00 00 00 00 00 00 00 00 : crc=00 YES, held low",
        "50 05 4b 46 7f ff 0c 10 1c : crc=1c YES, lost power",
        "ff 07 4b 46 7f ff 01 10 2f : crc=2f YES, lost power"
    })
    void aFalseReadingIsAnError(String reply, String cause) throws IOException {
        probe(ID, reply);
        assertThatThrownBy(() -> bench().read("temperature")).hasMessageContaining(cause);
    }

    @Test
    void saysWhyNoProbeWasFound() throws IOException {
        assertThatThrownBy(bench()::open).hasMessageContaining("w1-gpio");
        Path file = probe(ID, ROOM);
        probe("28-000000000001", ROOM);
        assertThatThrownBy(bench()::open).hasMessageContaining("one of 28-000000000001, " + ID);
        assertThatThrownBy(bench().set("id", "../x")::open).isInstanceOf(SettingException.class);
        Bench named = bench().set("id", ID.toUpperCase(Locale.ROOT)).open();
        Files.delete(file);
        assertThatThrownBy(() -> named.read("temperature")).hasMessageContaining("check the probe's wires");
        assertThatThrownBy(named::swap).hasMessageContaining("w1_therm");
    }
}
