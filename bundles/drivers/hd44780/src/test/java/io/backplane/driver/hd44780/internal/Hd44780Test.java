package io.backplane.driver.hd44780.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.BinaryOutput;
import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Outside evidence: the half-bytes that an Arduino sent to real displays, in sigrok-dumps' display/hd44780, and the
 * backpack's pins in periph/devices' hd44780/pcf857x_backpack.go.
 */
class Hd44780Test {
    /** From hd44780-test_204.sr, with c for RS low and d for RS high, and then the value of each falling edge of E. */
    private static final String CAPTURED_START = "cF333220 c0C0106 c3332280C0106";

    private static final List<String> ROWS =
            List.of("0123456789!'\"$%&/()=", "abcdefghijklmnopqrst", "uvwxyzABCDEFGHIJKLMN", "OPQRSTUVWXYZ,;.:-_+*");
    private static final String CAPTURED_ROWS =
            "c80 d303132333435363738392127222425262F28293D cC0 d6162636465666768696A6B6C6D6E6F7071727374 "
                    + "c94 d75767778797A4142434445464748494A4B4C4D4E cD4 d4F505152535455565758595A2C3B2E3A2D5F2B2A";

    private static Bench backpack() {
        return Bench.of(new Hd44780Driver(), "hd44780-pcf8574")
                .model(new BackpackModel())
                .set("text", "Backplane");
    }

    private static Bench write(Bench bench, int row, String text) {
        bench.port("line" + row, WritablePort.class).write(text);
        return bench;
    }

    private static String seen(Bench bench, int row) {
        return new Controller(bench.chip()).row(row, 16);
    }

    private static Bench replay(String edges) {
        Bench bench = backpack();
        for (String run : edges.split(" ", -1)) {
            run.chars().skip(1).forEach(nibble -> {
                bench.time().sleep(Duration.ofMillis(2));
                new Controller(bench.chip()).clock(run.charAt(0) == 'd', Character.digit(nibble, 16));
            });
        }
        return bench;
    }

    /** Does what the logic analyser did. */
    private static String edges(Bench bench) {
        StringBuilder edges = new StringBuilder();
        int levels = 0;
        char last = ' ';
        for (Bench.Move move : bench.moves()) {
            int bit = 1 << List.of("d4", "d5", "d6", "d7", "rs", "enable").indexOf(move.port());
            if (bit == 0x20 && (levels & bit) != 0) {
                char kind = (levels & 0x10) != 0 ? 'd' : 'c';
                edges.append(kind == last ? "" : " " + kind).append(String.format("%X", levels & 0xF));
                last = kind;
            }
            levels = move.value() == 1 ? levels | bit : levels & ~bit;
        }
        return edges.toString().strip();
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Hd44780Test::backpack);
        Conformance.verify(
                () -> Bench.of(new Hd44780Driver(), "hd44780").set("rows", "1").set("columns", "8"));
    }

    @Test
    void sendsFourRowsAsInTheCapture() {
        Bench bench =
                Bench.of(new Hd44780Driver(), "hd44780").set("columns", "20").set("rows", "4");
        // The capture clears the display with 01, where the driver returns home with 02.
        assertThat(edges(bench.set("text", ROWS.toArray(String[]::new)).open()))
                .isEqualTo("c3332280C0206" + CAPTURED_ROWS.substring(1));
    }

    @Test
    void theModelShowsWhatTheCapturesDid() {
        Controller large =
                new Controller(replay(CAPTURED_START + " " + CAPTURED_ROWS).chip());
        assertThat(IntStream.range(0, 4).mapToObj(row -> large.row(row, 20))).containsExactlyElementsOf(ROWS);
        // From hd44780-shiftcursor.sr.
        String shifts = " c80 d68656C6C6F2C20776F726C6421 c10 d3F c101010101010 d57 c1010101010101010 d48";
        assertThat(seen(replay(CAPTURED_START + shifts), 0)).isEqualTo("Hello, World?");
    }

    @Test
    void aSwapAndAChangedCharacterCostFewBytesOnTheBackpack() {
        Bench bench = write(backpack(), 1, "23.5");
        try (ScriptedI2cBus bus = new ScriptedI2cBus()
                .expect(0x27, "r 01", "w 09", "r 01", "w 08 CC C8 3C 38 09", "w 09 3D 39 6D 69 09")) {
            write(bench.wire("bus", bus).swap(), 1, "23.6");
        }
    }

    @Test
    void textIsCutAndSpelledWithTheCharactersThatThereAre() {
        Bench bench = write(backpack(), 0, "5 °C é e\u0301\n😀~µ and more");
        assertThat(seen(bench, 0)).isEqualTo("5 \u00dfC e e ??\u00e4 and");
        assertThat(bench.value("line0")).isEqualTo("5 °C e e ??µ and");
        assertThat(seen(write(backpack().set("rom", "a02"), 0, "5 °C é~"), 0)).isEqualTo("5 °C é~");
    }

    @Test
    void theTextComesBackAfterABrownOut() {
        Bench bench = write(backpack(), 1, "kept").powerCycle();
        assertThatThrownBy(bench::verify).hasMessageContaining("lost power");
        assertThat(List.of(seen(bench.open(), 0), seen(bench, 1))).containsExactly("Backplane", "kept");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 8, 15})
    void aStrayPulseIsMendedByTheNextRefresh(int nibble) {
        Bench bench = backpack().open();
        new Controller(bench.chip()).clock(false, nibble);
        assertThat(seen(write(bench, 1, "garbled"), 1)).isNotEqualTo("garbled");
        bench.time().sleep(Duration.ofMinutes(1));
        assertThat(List.of(seen(bench.verify(), 0), seen(bench, 1))).containsExactly("Backplane", "garbled");
    }

    @Test
    void theBacklightStaysOffWhileTextIsWritten() {
        Bench bench = backpack();
        bench.port("backlight", BinaryOutput.class).set(false);
        bench.moves();
        assertThat(write(bench, 0, "dark").swap().moves()).isEmpty();
        assertThat(bench.driven("backlight")).isZero();
    }

    @Test
    void refusesSizesThatOneControllerCannotDrive() {
        assertThatThrownBy(
                        () -> backpack().set("columns", "40").set("rows", "4").ports())
                .hasMessageContaining("at most 80");
        assertThatThrownBy(() -> backpack().set("text", "a", "b", "c").ports()).hasMessageContaining("more lines");
    }
}
