package io.backplane.driver.max7219.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.graphics.Canvas;
import io.backplane.port.Display;
import io.backplane.port.WritablePort;
import io.backplane.sim.Simulator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSpiDevice;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Outside evidence: what was sent to one real chip and to a chain of four, in sigrok-dumps' spi/max7219, and the order
 * of the digits in TestWrite of periph/devices' max7219.
 */
class Max7219Test {
    private static Bench modelled(String name) {
        return Bench.of(new Max7219Driver(), name).model(new Max7219Model());
    }

    private static Max7219Model.Chips chips(Bench bench) {
        return new Max7219Model.Chips(bench.chip());
    }

    private static Bench write(Bench bench, String text) {
        bench.port("", WritablePort.class).write(text);
        return bench;
    }

    private static List<Integer> digits(Bench bench, int chip) {
        return IntStream.range(0, 8)
                .mapToObj(digit -> chips(bench).glowing(chip, digit))
                .toList();
    }

    private static Bench replay(String transfers) {
        Bench bench = modelled("max7219-digits");
        for (String transfer : transfers.split(" ", -1)) {
            for (byte value : HexFormat.of().parseHex(transfer)) {
                chips(bench).exchange(value & 0xFF);
            }
            chips(bench).deselect();
        }
        return bench;
    }

    @ParameterizedTest
    @ValueSource(strings = {"max7219", "max7219-digits"})
    void conforms(String name) {
        Conformance.verifyStrictly(() -> modelled(name).set("chips", "2"), Simulator.Fault.BROWN_OUT);
    }

    @Test
    void setsUpAChainOfFourWithTheWordsOfTheCapture() {
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice()) {
            Stream.of(
                            "0F 00", "09 00", "0A 07", "0B 07", "01 00", "02 00", "03 00", "04 00", "05 00", "06 00",
                            "07 00", "08 00", "0C 01")
                    .forEach(word -> spi.expect(String.join(" ", Collections.nCopies(4, word))));
            spi.expect("04 80 04 00 04 00 04 01");
            Bench bench =
                    Bench.of(new Max7219Driver(), "max7219").set("chips", "4").set("brightness", "47%");
            bench.wire("bus", spi)
                    .port("", Display.class)
                    .show(new Canvas(32, 8).point(0, 3).point(31, 3).pixels());
        }
    }

    @Test
    void digitsLookLikeTheChipsOwnInTheCaptures() {
        // A clock, from max7219.sr, with a word that is too short, and one that is too long and leaves an E.
        Bench clock = replay(
                "09FF 0A04 0B07 0C01 0F01 010F 020F 030F 040F 050F 060F 070F 080F 0B 0A060B 0D0C 0F00 0104 0201 0403 0502 0700 0801");
        assertThat(digits(write(modelled("max7219-digits"), "10E23 14"), 0)).isEqualTo(digits(clock, 0));
        Bench periph = replay("0F00 0C00 0A08 0B07 0C01 09FF 0801 0702 0603 0504 0405 0306 0207 0108");
        assertThat(digits(write(modelled("max7219-digits"), "12345678"), 0)).isEqualTo(digits(periph, 0));
    }

    @ParameterizedTest
    @CsvSource({
        "-23.5°C, -23.5°C",
        "'1,5', 1.5",
        "1..2, 1. .2",
        "Err 😀, Err ?",
        "HELP, HELP",
        "1234.5678, 1234.5678",
        "Stop, 5toP"
    })
    void textIsReadBackAsItIsShownAlsoAfterASwap(String text, String shown) {
        assertThat(write(modelled("max7219-digits").set("chips", "2").set("digits", "4"), text)
                        .swap()
                        .value(""))
                .isEqualTo(shown);
    }

    @Test
    void aNumberThatDoesNotFitIsRefusedWhole() {
        Bench bench = write(modelled("max7219-digits"), "1");
        assertThatThrownBy(() -> write(bench, "123456789")).hasMessageContaining("does not fit 8 digits");
        assertThat(bench.value("")).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource({"0, off, 0, 64", "90, off, 1, 1", "180, off, 7, 2", "270, off, 6, 128", "0, on, 0, 2"})
    void eachMatrixIsTurned(String rotation, String mirror, int digit, int bits) {
        Bench bench = modelled("max7219").set("rotation", rotation).set("mirror", mirror);
        bench.port("", Display.class).show(new Canvas(8, 8).point(1, 0).pixels());
        assertThat(chips(bench).glowing(0, digit)).isEqualTo(bits);
    }

    @Test
    void thePictureComesBackAfterABrownOut() {
        Bench bench = modelled("max7219").set("chips", "4").set("from-left", "on");
        byte[] frame = new Canvas(32, 8).text(0, 0, "23 °C").pixels();
        bench.port("", Display.class).show(frame);
        assertThat(chips(bench.powerCycle()).picture().pixels()).containsOnly(0);
        assertThat(chips(bench.verify()).picture().pixels()).isEqualTo(frame);
    }
}
