package io.backplane.driver.oled.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.SpiDevice;
import io.backplane.graphics.Canvas;
import io.backplane.port.Display;
import io.backplane.sim.DisplayChip;
import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class OledTest {
    static Stream<String> panels() {
        return Stream.of(DisplayController.values())
                .flatMap(controller ->
                        controller.sizes.stream().map(size -> controller.name().toLowerCase(Locale.ROOT) + " " + size));
    }

    private static Bench bench(String panel) {
        List<String> words = List.of(panel.split(" ", -1));
        return Bench.of(new OledDriver(), words.get(0))
                .model(new OledModel())
                .set("width", words.get(1))
                .set("height", words.get(3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssd1306 128 x 32", "ssd1309 128 x 64", "sh1106 128 x 64", "ssd1327 96 x 96"})
    void conforms(String panel) {
        Conformance.verifyStrictly(() -> bench(panel));
    }

    @Test
    void conformsOnSpi() {
        // On SPI a screen cannot be read at all.
        Conformance.verifyStrictly(
                () -> bench("ssd1306 64 x 32")
                        .wire("bus", SpiDevice.class)
                        .set("dc", "line")
                        .set("reset", "line"),
                Fault.ZEROS,
                Fault.ONES);
    }

    @Test
    void setsUpA32RowPanelAndSendsOnePixelAsOneByte() {
        String setUp = "w 00 D5 80 8D 14 20 02 2E D9 F1 DB 20 A8 1F DA 02 D3 00 40 A1 C8 81 80 A4 A6";
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x3C, setUp, setUp)) {
            String dark = "w 40" + " 00".repeat(32);
            for (int page = 0; page < 4; page++) {
                bus.expect(0x3C, "w 00 B" + page + " 00 10", dark, dark, dark, dark);
            }
            bus.expect(0x3C, "w 00 AF", "w 00 B1 05 12", "w 40 04");
            Display display = bench("ssd1306 128 x 32").wire("bus", bus).port("", Display.class);
            Canvas canvas = Canvas.of(display);
            display.show(canvas.pixels());
            display.show(canvas.ink(127).point(0, 0).pixels());
            display.show(canvas.ink(128).point(0x25, 10).pixels());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "sh1106 128 x 64, 0, 2, 1",
        "ssd1306 64 x 48, 0, 32, 1",
        "ssd1327 96 x 96, 0, 8, -16",
        "ssd1309 128 x 64, 90, 127, 1",
        "ssd1309 128 x 64, 180, 1051, -128",
        "ssd1309 128 x 64, 270, 924, -128"
    })
    void putsTheTopLeftPixelWhereThePanelHasIt(String panel, String rotation, int address, byte value) {
        Bench bench = bench(panel).set("rotation", rotation);
        Display display = bench.port("", Display.class);
        display.show(Canvas.of(display).point(0, 0).pixels());
        assertThat(bench.chip().memory("ram", new byte[0])[address]).isEqualTo(value);
    }

    @ParameterizedTest
    @MethodSource("panels")
    void theGlassFollowsAnySeriesOfChanges(String panel) {
        Random random = new Random(6);
        Bench bench = bench(panel).set("rotation", "" + 90 * (panel.hashCode() & 3));
        Display display = bench.port("", Display.class);
        Canvas canvas = Canvas.of(display);
        for (int frame = 0; frame < 60; frame++) {
            int[] n = random.ints(6, -8, 136).toArray();
            canvas.ink(panel.startsWith("ssd1327") ? 17 * random.nextInt(16) : 255 * random.nextInt(2));
            display.show(
                    canvas.line(n[0], n[1], n[2], n[3]).text(n[4], n[5], "a  b").pixels());
            assertThat(Arrays.mismatch(glass(bench), canvas.pixels())).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @MethodSource("panels")
    void oneChangedCharacterCostsAtMostFivePercentOfAFrame(String panel) {
        Bench bench = bench(panel);
        Display display = bench.port("", Display.class);
        Canvas canvas = Canvas.of(display);
        int frameBytes = canvas.pixels().length / (panel.startsWith("ssd1327") ? 2 : 8);
        // Off the grid of eight rows a character is two runs, which is more than 5 % of the smallest panels.
        for (int y : frameBytes < 512 ? new int[] {8} : new int[] {8, 11}) {
            display.show(canvas.clear().text(3, y, "23.5 °C").pixels());
            long before = bench.bytes();
            display.show(canvas.clear().text(3, y, "23.W °C").pixels());
            assertThat(bench.bytes() - before).isPositive().isLessThanOrEqualTo(frameBytes / 20);
        }
    }

    @Test
    void showsNoNoiseKeepsItsPictureInASwapAndRevivesAfterAPowerCut() {
        Bench bench = bench("ssd1306 128 x 64");
        Display display = bench.port("", Display.class);
        assertThat(glass(bench)).containsOnly(0);
        byte[] frame = Canvas.of(display).text(0, 0, "up").pixels();
        display.show(frame);
        assertThat(glass(bench.swap())).isEqualTo(frame);
        display.show(frame);
        bench.powerCycle().time().sleep(Duration.ofMinutes(1));
        assertThat(glass(bench)).containsOnly(0);
        display.show(frame);
        assertThat(glass(bench)).isEqualTo(frame);
    }

    @Test
    void refusesWhatCannotWork() {
        assertThatThrownBy(bench("sh1106 128 x 32")::ports).hasMessageContaining("can be 128 x 64");
        assertThatThrownBy(bench("sh1106 128 x 64").set("rotation", "45")::ports)
                .hasMessageContaining("90");
        assertThatThrownBy(bench("sh1106 128 x 64").wire("bus", SpiDevice.class)::open)
                .hasMessageContaining("D/C");
        assertThatThrownBy(
                        () -> bench("sh1106 128 x 64").port("", Display.class).show(new byte[1024]))
                .hasMessageContaining("8192 pixels");
    }

    private static byte[] glass(Bench bench) {
        return ((DisplayChip) new OledModel().create(bench.chip())).picture().pixels();
    }
}
