package io.backplane.driver.mpu6050.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outside evidence: the bytes and results of TestMPU6050GetData in hybridgroup/gobot, and the scales and IDs in Linux's
 * drivers/iio/imu/inv_mpu6050. No capture of a real chip was found.
 */
class Mpu6050Test {
    private static final double G = 9.80665;

    private static Bench chip() {
        return Bench.of(new Mpu6050Driver(), "mpu6050");
    }

    private static Bench modelled() {
        return chip().model(new Mpu6050Model())
                .sense("x", 1)
                .sense("y", -2)
                .sense("z", G)
                .sense("temperature", 21)
                .sense("rotation-x", 10)
                .sense("rotation-y", -20)
                .sense("rotation-z", 30);
    }

    private static double[] readCold(Bench bench, String configuration, String pins, String burst) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()
                .expect(
                        0x68,
                        "w 75 r 68",
                        "w 19 r 00 00 00 00",
                        "w 6B 01",
                        "w 19 " + configuration,
                        "w 37 " + pins,
                        "w 3B r " + burst,
                        "w 6B r 01")) {
            return Mpu6050Driver.PORTS.stream()
                    .mapToDouble(bench.wire("bus", bus)::read)
                    .toArray();
        }
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Mpu6050Test::modelled);
    }

    @Test
    void decodesAsGobotDoes() {
        Bench bench = chip().set("range", "2 g")
                .set("rotation-range", "250")
                .set("bandwidth", "5 Hz")
                .set("bypass", "on");
        assertThat(readCold(bench, "00 06 00 00", "02", "00 01 02 04 08 16 32 64 16 08 04 02 01 00"))
                .containsExactly(
                        new double[] {
                            G / 16384,
                            0x0204 * G / 16384,
                            0x0816 * G / 16384,
                            0x3264 / 340.0 + 36.53,
                            0x1608 / 131.0,
                            0x0402 / 131.0,
                            0x0100 / 131.0
                        },
                        within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 250, 00, 598, 133090",
        "4, 500, 08, 1196, 266181",
        "8, 1000, 10, 2392, 532362",
        "16, 2000, 18, 4785, 1064724"
    })
    void scalesAsLinuxDoes(String range, String rotation, String bits, double micros, double nanoradians) {
        Bench bench = chip().set("range", range).set("rotation-range", rotation);
        double[] values = readCold(bench, "00 03 " + bits + " " + bits, "00", "FF FF ".repeat(6) + "00 01");
        assertThat(values[0] * 1e6).isCloseTo(-micros, withinPercentage(0.15));
        assertThat(Math.toRadians(values[6]) * 1e9).isCloseTo(nanoradians, withinPercentage(0.15));
    }

    @Test
    void theZerosOfASleepingChipAreNoReading() {
        Bench bench = modelled().open().swap();
        assertThat(bench.read("temperature")).isCloseTo(21, within(0.01));
        assertThatThrownBy(() -> bench.powerCycle().read("temperature")).hasMessageContaining("lost its settings");
    }

    @Test
    void aClippedAxisFailsAlone() {
        Bench bench = modelled().sense("rotation-y", -600);
        assertThatThrownBy(() -> bench.read("rotation-y")).hasMessageContaining("raise rotation-range");
        assertThat(bench.read("rotation-z")).isCloseTo(30, within(0.02));
    }

    @Test
    void namesItsSiblingsAndRefusesWhatItLacks() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x68, "w 75 r 70")) {
            assertThatThrownBy(() -> chip().wire("bus", bus).open()).hasMessageContaining("that is an MPU-6500");
        }
        assertThatThrownBy(() -> chip().set("bandwidth", "50 Hz").ports()).hasMessageContaining("94, 44, 21");
    }
}
