package io.backplane.driver.emc230x.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * No capture of a real chip was found. The reset values, the watchdog and the formula are those of SMSC's EMC2305
 * datasheet, revision 1.3; the IDs and the speed for a count are those of Linux's emc2305 driver.
 */
class Emc230xTest {
    private static Bench modelled(String name) {
        Bench bench = Bench.of(new Emc230xDriver(), name).model(new Emc230xModel());
        IntStream.rangeClosed(1, 5).forEach(fan -> bench.sense("speed" + fan, 960 * fan));
        return bench;
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(
                () -> modelled("emc2301").set("polarity", "inverted").set("watchdog", "off"));
        Conformance.verifyStrictly(() -> modelled("emc2305"));
    }

    @Test
    void setsUpAFreshChipAndCountsAsLinuxDoes() {
        String[] id = {"w FE r 5D", "w FD r 37"};
        try (ScriptedI2cBus bus = new ScriptedI2cBus()
                .expect(0x2F, id)
                .expect(0x2F, "w 2A r 00", "w 2B r 00")
                .expect(0x2F, id)) {
            bus.expect(
                    0x2F,
                    "w 2B 01",
                    "w 2D r 00",
                    "w 2D 02",
                    "w 31 r 01",
                    "w 31 02",
                    "w 32 r 2B",
                    "w 32 0B",
                    "w 20 r 40",
                    "w 20 60");
            bus.expect(
                    0x2F,
                    "w 2A r 00",
                    "w 2B r 01",
                    "w 2D r 02",
                    "w 31 r 02",
                    "w 32 r 0B",
                    "w 20 r 60",
                    "w 24 r 80",
                    "w 30 FF");
            bus.expect(0x2F, "w 30 66", "w 3E r 28 F0", "w 3E r FF F8");
            Bench bench = Bench.of(new Emc230xDriver(), "emc2301").wire("bus", bus);
            bench.set("slowest", "500 rpm").set("frequency", "2441 Hz").set("push-pull", "on");
            bench.port("fan1", Actuator.class).set(40);
            assertThat(bench.read("speed1")).isCloseTo(3001.6, within(0.1));
            assertThat(bench.read("speed1")).isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 500", "2, 250", "4, 125"})
    void measuresSlowFans(String pulses, double rpm) {
        Bench bench = modelled("emc2305")
                .set("pulses", pulses)
                .set("slowest", "120 rpm")
                .sense("speed5", rpm);
        assertThat(bench.read("speed5")).isCloseTo(rpm, within(0.1));
    }

    @Test
    void theWatchdogIsFedWhileThePlatformRunsAndSetsFullSpeedWhenItDoesNot() {
        Bench bench = modelled("emc2302")
                .set("initial", "20%")
                .run(Duration.ofSeconds(30))
                .verify();
        assertThat(bench.driven("fan2")).isEqualTo(20);
        bench.time().sleep(Duration.ofSeconds(5));
        assertThatThrownBy(bench::verify).hasMessageContaining("watchdog");
        assertThat(bench.driven("fan2")).isEqualTo(100);
        assertThat(bench.open().verify().driven("fan2")).isEqualTo(20);
    }

    @Test
    void aLockedChipThatWouldHaveNoWatchdogIsRefused() {
        Bench bench = modelled("emc2303").set("watchdog", "off").open();
        bench.chip().memory("registers", new byte[0])[0xEF] = 1;
        assertThatThrownBy(bench.set("watchdog", "on")::swap).hasMessageContaining("locked");
    }

    @Test
    void namesASiblingAndTheNearestFrequency() {
        Bench bench = Bench.of(new Emc230xDriver(), "emc2305")
                .wire("bus", new ScriptedI2cBus().expect(0x2F, "w FE r 5D", "w FD r 35"));
        assertThatThrownBy(bench::open).hasMessageContaining("use driver: emc2303");
        assertThatThrownBy(bench.set("frequency", "22 kHz")::ports).hasMessageContaining("19531 Hz");
    }

    @Test
    void aDutyThatChangedByItselfIsRestored() {
        Bench bench = modelled("emc2305").verify();
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x2F, 0, Duration.ofSeconds(1)).writeByte(0x70, 0);
        assertThat(bench.driven("fan5")).isZero();
        assertThat(bench.verify().driven("fan5")).isEqualTo(100);
    }

    @Test
    void aCountOfZeroIsAnError() {
        assertThatThrownBy(() -> modelled("emc2301").sense("speed1", 1e9).read("speed1"))
                .hasMessageContaining("too fast to count");
    }
}
