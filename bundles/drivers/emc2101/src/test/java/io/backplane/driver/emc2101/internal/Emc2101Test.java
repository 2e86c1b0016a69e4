package io.backplane.driver.emc2101.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * No capture of a real chip was found. The reset values and the diode's faults are those in feeph/libemc2101-python,
 * and the speed's constant and the full scale those of Adafruit's CircuitPython driver. The bits of the fan's
 * configuration are those of the emc2101 driver that was proposed for Linux.
 */
class Emc2101Test {
    private static Bench modelled() {
        return Bench.of(new Emc2101Driver(), "emc2101")
                .model(new Emc2101Model())
                .sense("speed", 1500)
                .sense("local", -3)
                .sense("remote", 41.625);
    }

    private static Bench scripted(ScriptedI2cBus bus) {
        String[] id = {"w FE r 5D", "w FD r 16"};
        bus.expect(0x4C, id)
                .expect(0x4C, "w 03 r 00")
                .expect(0x4C, id)
                .expect(0x4C, "w 03 04", "w 04 r 08", "w 17 r 12");
        bus.expect(0x4C, "w 4D r 17", "w 4D 07", "w 4E r 01", "w 4A r 20", "w 4A 25", "w 4C 0E");
        return Bench.of(new Emc2101Driver(), "emc2101").wire("bus", bus).open();
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Emc2101Test::modelled);
        Conformance.verifyStrictly(() ->
                modelled().set("output", "voltage").set("polarity", "inverted").set("remote", "off"));
    }

    @Test
    void readsEachPairInTheOrderThatLatchesIt() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            Bench bench = scripted(bus);
            bus.expect(0x4C, "w 4C 07", "w 4C 01", "w 46 r 10", "w 47 r 0E", "w 01 r 14", "w 10 r 40", "w 00 r FB");
            bench.port("fan", Actuator.class).set(50);
            bench.port("fan", Actuator.class).set(2);
            assertThat(bench.read("speed")).isEqualTo(1500);
            assertThat(bench.read("remote")).isEqualTo(20.25);
            assertThat(bench.read("local")).isEqualTo(-5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"w 10 r 00; w FE r 5D", "w 10 r E0"})
    void anOpenOrShortedDiodeIsAnError(String lowByte) {
        ScriptedI2cBus bus = new ScriptedI2cBus();
        Bench bench = scripted(bus);
        bus.expect(0x4C, "w 01 r 7F").expect(0x4C, lowByte.split(";", -1));
        assertThatThrownBy(() -> bench.read("remote")).hasMessageContaining("open, shorted");
    }

    @Test
    void aStoppedFanReadsZeroAndALowFrequencyHasFinerSteps() {
        Bench bench =
                modelled().set("frequency", "5.8 kHz").set("initial", "1.6%").sense("speed", 0);
        assertThat(bench.read("speed")).isZero();
        assertThat(bench.driven("fan")).isEqualTo(100.0 / 62);
        assertThatThrownBy(bench.set("frequency", "28 kHz")::ports).hasMessageContaining("25 or 30 kHz");
    }

    /** From the table in EMC2101.h of the Bitaxe's firmware. */
    @ParameterizedTest
    @CsvSource({"0.9949, 0x08", "1.0053, 0x10", "1.0133, 0x16", "1.0267, 0x20", "1.0319, 0x24", "1.0566, 0x37"})
    void takesEachIdealityFactorOfTheTable(String factor, byte code) {
        Bench bench = modelled().set("ideality", factor).open();
        assertThat(bench.chip().memory("registers", new byte[0])[0x17]).isEqualTo(code);
    }

    @Test
    void aChipThatWasLeftConvertingEvery16SecondsIsSpedUp() {
        Bench bench = modelled().open();
        bench.chip().memory("registers", new byte[0])[0x04] = 0;
        assertThat(bench.swap().chip().memory("registers", new byte[0])[0x04]).isEqualTo((byte) 0x08);
    }

    @Test
    void aDutyThatChangedByItselfIsReportedAndRestored() {
        Bench bench = modelled().verify();
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x4C, 0, Duration.ofSeconds(1)).writeByte(0x4C, 0);
        assertThatThrownBy(bench::verify).hasMessageContaining("something else writes to it");
        assertThat(bench.verify().driven("fan")).isEqualTo(100);
    }
}
