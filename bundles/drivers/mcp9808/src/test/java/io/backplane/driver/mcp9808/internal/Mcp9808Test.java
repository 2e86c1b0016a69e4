package io.backplane.driver.mcp9808.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No capture of a real MCP9808 was found. The temperatures and limits are those in the tests of periph/devices, but for
 * C1 A0: that is a real JC42 thermometer's in groeck/module-tests, which Linux reads as 26 °C.
 */
class Mcp9808Test {
    private static final String[] ID = {"w 06 r 00 54", "w 07 r 04 00"};

    private final ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x18, ID).expect(0x18, "w 08 r 03");
    private final Bench scripted = Bench.of(new Mcp9808Driver(), "mcp9808").wire("bus", bus);

    private static Bench modelled() {
        return Bench.of(new Mcp9808Driver(), "mcp9808")
                .model(new Mcp9808Model())
                .sense("temperature", -10.3);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Mcp9808Test::modelled);
        Conformance.verifyStrictly(() -> modelled().set("alert-above", "60 °C").set("resolution", "0.5 K"));
        assertThat(modelled().set("resolution", "0.25 K").read("temperature")).isEqualTo(-10.5);
    }

    @ParameterizedTest
    @CsvSource({"00 A0, 10", "1F 60, -10", "3F F0, -1", "C0 F0, 15", "C1 A0, 26"})
    void ignoresTheFlags(String word, double celsius) {
        bus.expect(0x18, "w 01 r 00 00", "w 05 r " + word);
        assertThat(scripted.read("temperature")).isEqualTo(celsius);
        bus.close();
    }

    @Test
    void thePowerOnValueIsReadAgainAfterAConversion() {
        bus.expect(0x18, "w 01 r 00 00", "w 05 r 00 00", ID[0], "w 05 r C1 A0");
        assertThat(scripted.read("temperature")).isEqualTo(26);
    }

    @Test
    void setsTheLimitsBeforeItArmsThePin() {
        bus.expect(0x18, "w 02 r 00 00").expect(0x18, ID).expect(0x18, "w 02 00 50", "w 03 r 00 00", "w 03 1F 60");
        bus.expect(0x18, "w 04 r 00 00", "w 04 0F F0", "w 01 r 00 00", "w 01 02 0A");
        bus.expect(0x18, "w 08 r 03", "w 02 r 00 50", "w 03 r 1F 60", "w 04 r 0F F0", "w 01 r 02 1A");
        scripted.set("alert-above", "5 °C")
                .set("alert-below", "-10 °C")
                .set("hysteresis", "1.5 K")
                .set("alert-high", "on")
                .open();
        bus.close();
    }

    @Test
    void theLimitsComeBackAfterABrownOut() {
        Bench bench = modelled().set("alert-above", "60 °C").open().powerCycle().verify();
        assertThat(bench.chip().memory("registers", new byte[0])).startsWith(0, 0x1F, 0, 0x08, 0x03, 0xC0);
    }
}
