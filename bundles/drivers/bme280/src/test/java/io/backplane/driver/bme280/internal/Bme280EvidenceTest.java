package io.backplane.driver.bme280.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.sim.RegisterChip;
import io.backplane.testkit.Bench;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The recorded registers of a chip, and the results of Bosch's integer formulas, in periph/devices' bmx280_test.go. */
class Bme280EvidenceTest {
    private static Bench recorded(String name, int id) {
        HexFormat hex = HexFormat.of();
        ByteBuffer registers = ByteBuffer.allocate(256)
                .put(0x88, hex.parseHex("106e6c6632005d95b8d5d00b771e9dfff9ffac260ad8bd10004b"))
                .put(0xD0, (byte) id)
                .put(0xE1, hex.parseHex("6e01001305001e"))
                .put(0xF7, hex.parseHex("4a52c08096c07a76"));
        return Bench.of(new Bme280Driver(), name).model(context -> new RegisterChip(context) {
            @Override
            protected int readRegister(int register) {
                return registers.get(register) & 0xFF;
            }

            @Override
            protected void writeRegister(int register, int value) {
                // A forced measurement ends at once.
                registers.put(register, (byte) (register == 0xF4 ? value & ~3 : value));
            }
        });
    }

    @ParameterizedTest
    @CsvSource({"bmp280, 0x58", "bme280, 0x60"})
    void compensatesTemperatureAndPressureAsPeriphDoes(String name, int id) {
        Bench bench = recorded(name, id);
        assertThat(bench.read("temperature")).isCloseTo(23.72, within(0.01));
        assertThat(bench.read("pressure")).isCloseTo(100_942.7, within(0.5));
    }

    @Test
    void compensatesHumidityAsPeriphDoes() {
        assertThat(recorded("bme280", 0x60).read("humidity")).isCloseTo(65.3056, within(0.01));
    }
}
