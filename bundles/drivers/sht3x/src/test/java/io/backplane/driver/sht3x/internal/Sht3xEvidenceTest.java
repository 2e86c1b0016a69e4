package io.backplane.driver.sht3x.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real SHT31 in sigrok-dumps' i2c/sensirion_sht3x, where the room is said to be at about 25 °C and 28 %RH. */
class Sht3xEvidenceTest {
    @ParameterizedTest
    @ValueSource(strings = {"67 AD CA 48 54 85", "67 B7 52 48 33 A9", "67 C2 5F 47 FD 68", "67 D2 1C 47 DD EE"})
    void acceptsTheChipsChecksumsAndReadsTheRoom(String reply) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x45, "w 30 93", "w 30 66", "w 24 00", "r " + reply)) {
            Bench bench =
                    Bench.of(new Sht3xDriver(), "sht3x").set("address", "0x45").wire("bus", bus);
            assertThat(bench.read("temperature")).isBetween(25.0, 26.0);
            assertThat(bench.read("humidity")).isBetween(28.0, 28.5);
        }
    }
}
