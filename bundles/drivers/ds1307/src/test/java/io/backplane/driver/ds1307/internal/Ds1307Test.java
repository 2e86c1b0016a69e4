package io.backplane.driver.ds1307.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.driver.Layout;
import io.backplane.port.RealTimeClock;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Ds1307Test {
    private final ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x68, "w 00 r 00");

    private RealTimeClock scripted(String name, String... transactions) {
        return Bench.of(new Ds1307Driver(), name)
                .wire("bus", bus.expect(0x68, transactions))
                .port(Layout.SOLE, RealTimeClock.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ds1307", "ds1338", "ds3231"})
    void conformsAndRunsOnWithoutPower(String name) {
        Supplier<Bench> benches = () -> Bench.of(new Ds1307Driver(), name).model(new Ds1307Model());
        Conformance.verifyStrictly(benches);
        Bench bench = benches.get();
        RealTimeClock clock = bench.port(Layout.SOLE, RealTimeClock.class);
        clock.set(Instant.parse("2027-12-31T23:59:59Z"));
        bench.powerCycle().time().sleep(Duration.ofSeconds(2));
        assertThat(clock.read()).isEqualTo("2028-01-01T00:00:01Z");
    }

    @ParameterizedTest
    @CsvSource({"68, 20", "52, 00", "72, 12", "23, 23"})
    void readsBothHourFormats(String register, String hour) {
        assertThat(scripted("ds3231", "w 00 r 00 30 " + register + " 01 20 91 16", "w 0F r 08")
                        .read())
                .isEqualTo("2016-11-20T" + hour + ":30:00Z");
    }

    @ParameterizedTest
    @CsvSource({"ds1307, 80, w 00 r 00", "ds1338, 00, w 07 r 20", "ds3231, 00, w 0F r 88"})
    void aStoppedOscillatorIsAnError(String name, String seconds, String status) {
        assertThatThrownBy(scripted(name, "w 00 r " + seconds + " 30 20 01 20 11 16", status)::read)
                .hasMessageContaining("oscillator has stopped");
    }

    @Test
    void settingTheTimeStartsTheClock() {
        scripted("ds3231", "w 00 00 30 20 01 20 11 16", "w 0E r 9C", "w 0E 1C", "w 0F r 88", "w 0F 08")
                .set(Instant.parse("2016-11-20T20:30:00Z"));
        bus.close();
    }

    @Test
    void impossibleTimesAreErrors() {
        RealTimeClock clock = scripted("ds1307", "w 00 r 00 00 00 01 30 02 16", "w 00 r 1A 00 00 01 01 01 16");
        assertThatThrownBy(clock::read).hasMessageContaining("no valid time");
        assertThatThrownBy(clock::read).hasMessageContaining("0x1A is not decimal");
        assertThatThrownBy(() -> clock.set(Instant.EPOCH)).hasMessageContaining("2000 to 2099");
    }
}
