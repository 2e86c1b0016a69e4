package io.backplane.driver.bme280.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.port.Port;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import io.backplane.testkit.ScriptedSpiDevice;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Bme280Test {
    /** T1 to T3 and P1 to P9 of the BMP280 datasheet's example, a gap, and H1. */
    private static final String TRIM = "706B 4367 18FC 7D8E 43D6 D00B 270B 8C00 F9FF 8C3C F8C6 7017 00 4B";
    /** The example's raw pressure 415148 and raw temperature 519888. */
    private static final String DATA = "65 5A C0 7E ED 00";

    private static Bench modelled(String name) {
        return Bench.of(new Bme280Driver(), name)
                .model(new Bme280Model())
                .sense("temperature", -12.3)
                .sense("pressure", 98_765)
                .sense("humidity", 45.6);
    }

    private static ScriptedI2cBus openedBmp280() {
        return new ScriptedI2cBus().expect(0x76, "w D0 r 58", "w F3 r 00", "w 88 r " + TRIM, "w F4 00", "w F5 00");
    }

    private static Bench scripted(String name, Port bus) {
        return Bench.of(new Bme280Driver(), name).wire("bus", bus);
    }

    @ParameterizedTest
    @CsvSource({"bme280, true", "bme280, false", "bmp280, true", "bmp280, false"})
    void conformsOnBothBuses(String name, boolean spi) {
        Class<? extends Port> bus = spi ? SpiDevice.class : I2cBus.class;
        Conformance.verifyStrictly(() -> modelled(name).wire("bus", bus));
        Bench bench = modelled(name).wire("bus", bus);
        assertThat(bench.read("temperature")).isCloseTo(-12.3, within(0.01));
        assertThat(bench.read("pressure")).isCloseTo(98_765, within(3.0));
    }

    @Test
    void computesTheDatasheetsExampleFromOneMeasurement() {
        try (ScriptedI2cBus bus = openedBmp280().expect(0x76, "w F4 25", "w F3 r 08", "w F3 r 00", "w F7 r " + DATA)) {
            Bench bench = scripted("bmp280", bus);
            assertThat(bench.read("temperature")).isCloseTo(25.08, within(0.005));
            assertThat(bench.read("pressure")).isCloseTo(100_653, within(0.5));
        }
    }

    @Test
    void speaksSpi() {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()) {
            spi.expect("D0 00", "60").expect("F3 00", "00").expect("88" + "00".repeat(26), TRIM);
            spi.expect("E1" + "00".repeat(7), "6A 01 00 13 29 03 1E")
                    .expect("74 00")
                    .expect("75 00");
            spi.expect("72 01").expect("74 25").expect("F3 00", "00").expect("F7" + "00".repeat(8), DATA + "75 30");
            // The datasheet's integer formula gives 56317 / 1024 for these values.
            assertThat(scripted("bme280", spi).read("humidity")).isCloseTo(55.0, within(0.01));
            assertThat(spi.config()).isEqualTo(SpiConfig.DEFAULT);
        }
    }

    @Test
    void h4AndH5AreSigned() {
        Calibration calibration = new Calibration(HexFormat.of().parseHex("00".repeat(29) + "E25AF300"));
        assertThat(List.of(calibration.h4(), calibration.h5())).containsExactly(-470, -203);
    }

    @ParameterizedTest
    @ValueSource(strings = {"80 00 00 80 00 00", "65 5A C0 80 00 00", "80 00 00 7E ED 00"})
    void neverPublishesTheResetValue(String data) {
        try (ScriptedI2cBus bus = openedBmp280()) {
            bus.expect(0x76, "w F4 25", "w F3 r 00", "w F7 r " + data, "w F4 B5", "w F3 r 00", "w F7 r " + data);
            assertThatThrownBy(() -> scripted("bmp280", bus).read("pressure")).hasMessageContaining("reset value");
        }
    }

    @Test
    void aRoomAtTheTemperatureOfTheResetValueStillReads() {
        double celsius = new Calibration(HexFormat.of().parseHex(TRIM.replace(" ", ""))).celsius(0x80003);
        assertThat(modelled("bmp280").sense("temperature", celsius).read("temperature"))
                .isCloseTo(celsius, within(0.001));
    }

    @Test
    void threeQuantitiesCostOneMeasurementButNoneIsServedTwiceOrLate() {
        Bench bench = modelled("bme280");
        bench.read("temperature");
        int transfers = bench.transfers();
        bench.read("pressure");
        assertThat(bench.read("humidity")).isCloseTo(45.6, within(0.02));
        assertThat(bench.transfers()).isEqualTo(transfers);
        assertThat(bench.sense("humidity", 80).read("humidity")).isCloseTo(80, within(0.02));
        bench.sense("temperature", 30).time().sleep(Duration.ofMillis(101));
        assertThat(bench.read("temperature")).isCloseTo(30, within(0.01));
    }

    @Test
    void namesTheRightDriverForAMislabelledModule() {
        assertThatThrownBy(scripted("bme280", new ScriptedI2cBus().expect(0x76, "w D0 r 58"))::open)
                .hasMessage("the chip has ID 0x58; use driver: bmp280");
    }

    @Test
    void tellsASkippedHumidityFromOneThatEqualsTheResetValue() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(
                    0x76,
                    "w D0 r 60",
                    "w F3 r 00",
                    "w 88 r " + TRIM,
                    "w E1 r 6A 01 00 13 29 03 1E",
                    "w F4 00",
                    "w F5 00");
            String data = "w F7 r " + DATA + " 80 00";
            bus.expect(0x76, "w F2 01", "w F4 25", "w F3 r 00", data, "w F2 r 01");
            Bench bench = scripted("bme280", bus);
            assertThat(bench.read("humidity")).isCloseTo(70.4, within(0.1));
            assertThat(bench.read("pressure")).isCloseTo(100_653, within(0.5));
            bus.expect(0x76, "w F2 01", "w F4 25", "w F3 r 00", data, "w F2 r 00");
            bus.expect(0x76, "w F2 05", "w F4 B5", "w F3 r 00", data, "w F2 r 00");
            assertThatThrownBy(() -> bench.read("humidity")).hasMessageContaining("reset value");
        }
    }

    @ParameterizedTest
    @CsvSource({"55, BMP180", "61, BME680"})
    void namesASibling(String id, String sibling) {
        assertThatThrownBy(scripted("bme280", new ScriptedI2cBus().expect(0x76, "w D0 r " + id))::open)
                .hasMessageContaining("is a " + sibling);
    }

    @Test
    void replaysADumpThatWasTakenDuringAMeasurement() {
        String dump = """
                80: XX XX XX XX XX XX XX XX 70 6b 43 67 18 fc 7d 8e
                90: 43 d6 d0 0b 27 0b 8c 00 f9 ff 8c 3c f8 c6 70 17
                a0: 00 4b
                d0: 58
                f0: 00 00 00 0c 27 00 00 65 5a c0 7e ed 00 00 00 00
                """;
        assertThat(modelled("bmp280").replay(dump).read("temperature")).isCloseTo(25.08, within(0.005));
        assertThatThrownBy(() -> modelled("bmp280")
                        .replay(dump.replace("7e ed", "80 00"))
                        .read("temperature"))
                .hasMessageContaining("measured nothing");
    }

    /** The datasheet's settings for indoor navigation. The filter's codes are those of periph/devices' bmxx80. */
    @Test
    void oversamplesEachQuantityAndWritesTheFilterOnlyWhenTheChipHasLostIt() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            String[] measurement = {"w F2 01", "w F4 55", "w F3 r 00", "w F7 r " + DATA + " 75 30"};
            bus.expect(0x76, "w D0 r 60", "w F3 r 00", "w 88 r " + TRIM, "w E1 r 6A 01 00 13 29 03 1E");
            bus.expect(0x76, "w F4 00", "w F5 10", "w F5 r 10").expect(0x76, measurement);
            Bench bench = scripted("bme280", bus).set("oversampling", "2").set("filter", "16");
            bench.set("pressure-oversampling", "16")
                    .set("humidity-oversampling", "1")
                    .read("pressure");
            assertThat(bench.time().elapsed()).isEqualTo(Duration.ofNanos(46_100_000));
            bus.expect(0x76, "w F5 r 00", "w F5 10").expect(0x76, measurement);
            bench.read("pressure");
        }
        Conformance.verifyStrictly(() -> modelled("bmp280").set("filter", "4").set("pressure-oversampling", "8"));
        assertThatThrownBy(modelled("bmp280").set("filter", "3")::ports).hasMessageContaining("0, 2, 4, 8 or 16");
    }
}
