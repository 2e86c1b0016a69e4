package io.backplane.driver.ledstrip.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.Actuator;
import io.backplane.port.WritablePort;
import io.backplane.sim.Simulator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Outside evidence: the expected bytes in the tests of periph/devices' apa102 and nrzled, and the WS2812B's times in
 * sigrok-dumps' led/ws281x/README. No capture of an APA102 was found.
 */
class LedStripTest {
    private static final String PAUSE = "00 ".repeat(140);

    private static Bench strip(String name, int leds) {
        return Bench.of(new LedStripDriver(), name).model(new LedStripModel()).set("leds", "" + leds);
    }

    private static String levels(Bench bench) {
        return HexFormat.of().formatHex(bench.chip().memory("levels", new byte[0]));
    }

    @ParameterizedTest
    @ValueSource(strings = {"apa102", "ws2812"})
    void conforms(String name) {
        Conformance.verifyStrictly(
                () -> strip(name, 5).set("zones", "2").set("colours", "0xFF8000"),
                Simulator.Fault.ZEROS,
                Simulator.Fault.ONES,
                Simulator.Fault.BROWN_OUT);
    }

    @Test
    void anApa102GetsTheWordsThatPeriphSends() {
        // Its case PassThru. It ends with FF, where this driver sends zeros.
        String leds =
                "FF FF FF FF FF FE FE FE FF F0 F0 F0 FF 80 80 80 FF 00 00 80 FF 00 80 00 FF 80 00 00 FF 10 00 00 FF 01 00 00 FF 00 00 00";
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice().expect("00 00 00 00 " + leds + " 00 00 00 00 00")) {
            strip("apa102", 10)
                    .set("zones", "10")
                    .set(
                            "colours",
                            "0xFFFFFF",
                            "0xFEFEFE",
                            "0xF0F0F0",
                            "0x808080",
                            "0x800000",
                            "0x008000",
                            "0x80",
                            "0x10",
                            "1",
                            "0")
                    .wire("bus", spi)
                    .open();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0xFEFEFE, EE EE EE E8 EE EE EE E8 EE EE EE E8",
        "0x800000, 88 88 88 88 E8 88 88 88 88 88 88 88",
        "0x008000, E8 88 88 88 88 88 88 88 88 88 88 88"
    })
    void aWs2812GetsTheBytesThatPeriphSendsAtTimesWithinItsLimits(String colour, String bytes) {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice().expect(PAUSE + bytes + " " + PAUSE.strip())) {
            strip("ws2812", 1).set("colours", colour).wire("bus", spi).open();
            double clock = 1e9 / spi.config().speedHertz();
            // High and low for a 0, then for a 1.
            assertThat(new double[] {clock, 3 * clock, 3 * clock, clock})
                    .containsExactly(new double[] {400, 850, 800, 450}, within(150.0));
        }
    }

    @ParameterizedTest
    @CsvSource({"apa102, bgr, 000080000080201008", "ws2812, grb, 008000008000100820", "ws2812, rgb, 800000800000081020"
    })
    void coloursAreDimmedAndOutlastASwapAndABrownOut(String name, String order, String expected) {
        Bench bench = strip(name, 3).set("zones", "2").set("order", order).set("colours", "0xFF0000");
        bench.port("1", WritablePort.class).write(List.of(16.0, 32.0, 64.0));
        bench.port("brightness", Actuator.class).set(50);
        assertThat(levels(bench.swap().powerCycle().verify())).isEqualTo(expected);
        assertThat(bench.value("1")).isEqualTo(List.of(16.0, 32.0, 64.0));
    }

    @Test
    void anLedMayHaveWhite() {
        Bench bench = strip("ws2812", 2).set("order", "grbw");
        bench.port("0", WritablePort.class).write(List.of(1.0, 2.0, 3.0, 255.0));
        assertThat(levels(bench.swap())).isEqualTo("020103ff020103ff");
    }

    @Test
    void aStripThatIsTooLongForOneTransferIsRefused() {
        assertThat(levels(strip("ws2812", 318).set("colours", "0x010101").open()))
                .isEqualTo("01".repeat(3 * 318));
        assertThatThrownBy(() -> strip("ws2812", 319).open()).hasMessageContaining("spidev.bufsiz");
    }

    @ParameterizedTest
    @CsvSource({"order, grbw", "zones, 6"})
    void refusesWhatCannotBe(String setting, String value) {
        assertThatThrownBy(() -> strip("apa102", 5).set(setting, value).ports()).hasMessageStartingWith(setting + ": ");
    }
}
