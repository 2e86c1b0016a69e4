package io.backplane.driver.ina219.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Ina219EvidenceTest {
    private final Bench bench = Bench.of(new Ina219Driver(), "ina219").model(new Ina219Model());

    /** The two voltages and Linux's results in groeck/module-tests' scripts/ina2xx.sh, with the configuration of a reset. */
    @Test
    void readsAsLinuxDoes() {
        bench.set("shunt", "10 mohm").replay("00: 9f39 7f13 4b0a 9202 7f13 0008");
        assertThat(bench.read("voltage")).isEqualTo(1.316);
        assertThat(bench.read("current")).isCloseTo(4.991, within(0.001));
    }

    /** From periph/devices' ina219_test.go, which rounds otherwise and sets the lowest bit, which the chip lacks. */
    @ParameterizedTest
    @CsvSource({"0.1 ohm, 3.2 A, 0x1062", "0.1 ohm, 1 A, 0x346E", "20 mohm, 3.2 A, 0x51EB"})
    void calibratesAsPeriphDoes(String shunt, String most, int calibration) {
        bench.set("shunt", shunt)
                .set("max-current", most)
                .sense("voltage", 5)
                .sense("current", 0.5)
                .read("current");
        I2cTarget chip = new I2cTarget(bench.wired("bus", I2cBus.class), 0x40, 0, Duration.ofSeconds(1));
        assertThat(chip.readWord(0x05)).isCloseTo(calibration, within(2));
    }
}
