package io.backplane.driver.mcp4725.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;

/** The scripts are a real chip's traffic, as recorded in periph/devices, mcp472x/mcp472xbustestrecording_test.go. */
class Mcp4725Test {
    private final ScriptedI2cBus bus = new ScriptedI2cBus();
    private final Bench scripted =
            Bench.of(new Mcp4725Driver(), "mcp4725").set("address", "0x62").wire("bus", bus);

    private static Bench modelled() {
        return Bench.of(new Mcp4725Driver(), "mcp4725").model(new Mcp4725Model());
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Mcp4725Test::modelled);
        Conformance.verifyStrictly(() -> modelled().set("full-scale", "80%").set("power-on", "100%"));
    }

    @Test
    void writesAndReadsARealChip() {
        bus.expect(0x62, "r C2 4F 70 24 F7", "w 00 00", "r C0 00 00 24 F7", "w 03 B9", "r C0 3B 90 24 F7");
        Actuator dac = scripted.port("", Actuator.class);
        assertThat(dac.get()).isZero();
        dac.set(23.27);
        assertThat(dac.get()).isCloseTo(23.27, within(0.01));
        bus.close();
    }

    @Test
    void waitsOutARealChipsEeprom() {
        bus.expect(0x62, "r C0 13 E0 24 F7", "w 60 27 B0", "r 40 27 B0 6D 84", "r C0 27 B0 02 7B", "w 00 00");
        scripted.set("power-on", "15.5%").open();
        bus.close();
    }

    @Test
    void refusesARealMcp4728() {
        bus.expect(0x62, "r C0 82 00 C8 82");
        assertThatThrownBy(scripted::open).hasMessageContaining("not that of an MCP4725");
    }

    @Test
    void powersUpAtTheStoredValueUntilItIsReopened() {
        Bench bench = modelled().set("power-on", "100%").set("initial", "20%").open();
        assertThat(bench.powerCycle().driven("")).isEqualTo(100);
        assertThat(bench.swap().driven("")).isEqualTo(20);
    }
}
