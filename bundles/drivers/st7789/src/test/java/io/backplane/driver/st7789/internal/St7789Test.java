package io.backplane.driver.st7789.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.SpiConfig;
import io.backplane.graphics.Canvas;
import io.backplane.port.Display;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;
import io.backplane.sim.Simulator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Outside evidence: the windows and address modes that pimoroni/pimoroni-pico's drivers/st7789 gives its panels, and the
 * set-up in Linux's fb_st7789v.c. No capture of an ST7789 was found.
 */
class St7789Test {
    /** The model senses the level that the driver puts on D/C. */
    private static Bench modelled(int width, int height) {
        Bench bench = Bench.of(new St7789Driver(), "st7789")
                .model(new St7789Model())
                .set("width", "" + width)
                .set("height", "" + height);
        return bench.wire("dc", new GpioLine() {
            @Override
            public void configure(GpioConfig config, boolean high) {
                set(high);
            }

            @Override
            public void set(boolean high) {
                bench.sense("dc", high ? 1 : 0);
            }

            @Override
            public boolean isHigh() {
                return bench.chip().sense("dc") == 1;
            }

            @Override
            public Subscription listen(EdgeListener listener) {
                throw new AssertionError("D/C is an output");
            }
        });
    }

    private static St7789Model.Lcd show(Bench bench, Canvas canvas) {
        bench.port("", Display.class).show(canvas.pixels());
        return new St7789Model.Lcd(bench.chip());
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(
                () -> modelled(24, 20).set("reset", "reset"),
                Simulator.Fault.ZEROS,
                Simulator.Fault.ONES,
                Simulator.Fault.BROWN_OUT);
    }

    @Test
    void sendsTheSetUpThenThePixelsAndOnlyThenSwitchesOn() {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()) {
            Stream.of(
                            "11",
                            "3A",
                            "55",
                            "36",
                            "08",
                            "21",
                            "13",
                            "2A",
                            "00 77 00 78",
                            "2B",
                            "00 9F 00 9F",
                            "2C",
                            "00 1F FC 00",
                            "29")
                    .forEach(spi::expect);
            Bench bench = modelled(2, 1)
                    .set("bgr", "on")
                    .set("mode", "3")
                    .set("foreground", "0xFF8000")
                    .set("background", "0x0000FF");
            show(bench.wire("bus", spi), new Canvas(2, 1).point(1, 0));
            assertThat(spi.config()).isEqualTo(new SpiConfig(3, 16_000_000, 8, false));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "240, 240, 0, 0x00, 0, 0",
        "240, 240, 90, 0x60, 0, 0",
        "240, 240, 180, 0xC0, 0, 80",
        "240, 240, 270, 0xA0, 80, 0",
        "135, 240, 0, 0x00, 52, 40",
        "135, 240, 90, 0x60, 40, 53",
        "240, 320, 180, 0xC0, 0, 0"
    })
    void addressesPimoronisPanelsAsTheirDriverDoes(
            int width, int height, String rotation, int mode, int column, int row) {
        Glass glass = Glass.of(
                modelled(width, height).set("rotation", rotation).chip().settings());
        assertThat(List.of(glass.addressMode(), glass.margin(0), glass.margin(1)))
                .containsExactly(mode, column, row);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "90, 134, 0", "180, 134, 239", "270, 0, 239"})
    void thePictureIsTurnedClockwise(String rotation, int column, int row) {
        Bench bench = modelled(135, 240).set("rotation", rotation);
        Canvas canvas = Canvas.of(bench.port("", Display.class))
                .point(0, 0)
                .text(9, 5, "23.5 °C", 2)
                .circle(99, 99, 50);
        St7789Model.Lcd lcd = show(bench, canvas);
        assertThat(lcd.colour(column, row)).isEqualTo(0xFFFF);
        assertThat(lcd.picture().pixels()).isEqualTo(canvas.pixels());
    }

    @Test
    void sendsOnlyWhatChangedUntilTheRefreshRevivesTheScreen() {
        Bench bench = modelled(240, 320);
        Canvas canvas = new Canvas(240, 320);
        show(bench, canvas);
        long before = bench.bytes();
        assertThat(show(bench, canvas.text(100, 100, "8")).picture().pixels()).isEqualTo(canvas.pixels());
        assertThat(bench.bytes() - before).isLessThan(200);
        bench.powerCycle().time().sleep(Duration.ofMinutes(1));
        assertThat(show(bench, canvas).picture().pixels()).isEqualTo(canvas.pixels());
    }

    @ParameterizedTest
    @CsvSource({"0xE0, 0xF800", "0x1C, 0x07E0", "0x03, 0x001F", "0xFF, 0xFFFF"})
    void aPixelCanBeAColour(int value, int colour) {
        assertThat(show(
                                modelled(8, 8).set("palette", "rgb332"),
                                new Canvas(8, 8).ink(value).point(2, 3))
                        .colour(2, 3))
                .isEqualTo(colour);
    }

    @ParameterizedTest
    @CsvSource({"left, 1", "top, 81", "rotation, 45", "mode, 1"})
    void refusesWhatCannotBe(String setting, String value) {
        assertThatThrownBy(() -> modelled(240, 240).set(setting, value).ports()).hasMessageStartingWith(setting + ": ");
    }
}
