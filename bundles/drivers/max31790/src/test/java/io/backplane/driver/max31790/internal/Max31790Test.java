package io.backplane.driver.max31790.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
 * The registers are from groeck/module-tests: a real chip's in register-dumps/max31790.dump, and in scripts/max31790.sh
 * counts with the speeds that Linux's driver gives for them.
 */
class Max31790Test {
    private static Bench modelled() {
        Bench bench = Bench.of(new Max31790Driver(), "max31790").model(new Max31790Model());
        IntStream.rangeClosed(1, 6).forEach(fan -> bench.sense("speed" + fan, 480 * fan));
        return bench;
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Max31790Test::modelled);
        Conformance.verifyStrictly(
                () -> modelled().set("fans", "1").set("watchdog", "0 s").set("pulses", "4"));
    }

    @ParameterizedTest
    @CsvSource({"20 00, 3840", "40 00, 1920", "60 00, 1280", "80 00, 960", "A0 00, 768", "FF E0, 0"})
    void setsUpARealChipAndCountsAsLinuxDoes(String count, double rpm) {
        String[] id = {"w 01 r BB", "w 50 r 3C 00"};
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x20, id)) {
            bus.expect(0x20, "w 40 FF 80", "w 01 r BB", "w 14 r 45", "w 08 r 4C", "w 02 r 40")
                    .expect(0x20, id)
                    .expect(0x20, "w 02 48");
            bus.expect(0x20, "w 00 r 27").expect(0x20, id).expect(0x20, "w 00 22", "w 40 80 00", "w 18 r " + count);
            Bench bench = Bench.of(new Max31790Driver(), "max31790").wire("bus", bus);
            bench.set("fans", "1")
                    .set("slowest", "500 rpm")
                    .set("spin-up", "1 s")
                    .set("ramp", "4 s");
            bench.port("fan1", Actuator.class).set(50);
            assertThat(bench.read("speed1")).isEqualTo(rpm);
        }
    }

    @Test
    void aDumpInAnotherRangeGivesItsOwnSpeed() {
        Bench bench = modelled().set("fans", "1").replay("""
                00: 27 bb 48 48 48 48 48 48 4c 4c 4c 4c 4c 4c 00 00
                10: 00 00 3f 3f 45 00 00 00 20 00 40 00 60 00 80 00
                50: 3c 00 3c 00 3c 00 3c 00 3c 00 3c 00 00 00 00 00
                """);
        assertThat(bench.verify().read("speed1")).isEqualTo(3840);
    }

    @Test
    void theWatchdogIsFedWhileThePlatformRunsAndSetsFullSpeedWhenItDoesNot() {
        Bench bench = modelled().set("fans", "1").set("initial", "0%").open();
        bench.moves();
        assertThat(bench.run(Duration.ofSeconds(30)).verify().moves()).isEmpty();
        bench.time().sleep(Duration.ofSeconds(5));
        assertThatThrownBy(bench::verify).hasMessageContaining("watchdog");
        assertThat(bench.open().verify().moves()).extracting(Bench.Move::value).containsExactly(100.0, 0.0);
    }

    @Test
    void refusesAnExpanderAndAPeriodThatTheChipLacks() {
        Bench bench = Bench.of(new Max31790Driver(), "max31790")
                .wire("bus", new ScriptedI2cBus().expect(0x20, "w 01 r FE", "w 50 r 12 34"));
        assertThatThrownBy(bench::open).hasMessageContaining("check the address");
        assertThatThrownBy(bench.set("watchdog", "7 s")::ports).hasMessageContaining("use 0, 5, 10 or 30 s");
    }

    /** The codes are those of max31790.rs in oxidecomputer/hubris. */
    @ParameterizedTest
    @CsvSource({
        "frequency, 25 Hz, 1, 0x00",
        "frequency, 150 Hz, 1, 0x55",
        "frequency, 3.57 kHz, 1, 0x88",
        "frequency, 25 kHz, 1, 0xBB",
        "watchdog, 0 s, 0, 0x20",
        "watchdog, 10 s, 0, 0x24",
        "watchdog, 30 s, 0, 0x26",
        "spin-up, 500 ms, 7, 0x28",
        "spin-up, 2 s, 7, 0x68"
    })
    void codesItsSettingsAsHubrisDoes(String setting, String value, int register, int bits) {
        Bench bench = modelled().set(setting, value).open();
        assertThat(bench.chip().memory("registers", new byte[0])[register]).isEqualTo((byte) bits);
    }

    @Test
    void aDutyThatChangedByItselfIsReportedAndRestored() {
        Bench bench = modelled().verify();
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x20, 0, Duration.ofSeconds(1)).writeWord(0x4A, 0);
        assertThatThrownBy(bench::verify).hasMessageContaining("something else writes to it");
        assertThat(bench.verify().driven("fan6")).isEqualTo(100);
    }

    @Test
    void theOptionsForAFailedFanGoBackToThoseOfAReset() {
        Bench bench = modelled().open();
        bench.chip().memory("registers", new byte[0])[0x14] = 0x60;
        assertThat(bench.swap().chip().memory("registers", new byte[0])[0x14]).isEqualTo((byte) 0x65);
    }
}
