package io.backplane.driver.max31785.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class Max31785Test {
    private static Bench modelled() {
        Bench bench = Bench.of(new Max31785Driver(), "max31785").model(new Max31785Model());
        IntStream.range(0, 6).forEach(fan -> bench.sense("speed" + fan, 1000 + fan));
        return bench;
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(Max31785Test::modelled);
        Conformance.verifyStrictly(
                () -> modelled().set("fans", "2").set("pulses", "2").set("frequency", "25 kHz"));
    }

    @Test
    void speaksPmbusLowByteFirst() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x52, "w 9B r 40 30", "w 00 00", "w 3A r C0", "w F1 r 04 00", "w 3A 40", "w F1 04 E0");
            bus.expect(0x52, "w 3B 10 27", "w 3A 90");
            bus.expect(0x52, "w 00 00", "w 3B A0 0F", "w 00 00", "w 90 r E0 2E");
            Bench bench = Bench.of(new Max31785Driver(), "max31785").wire("bus", bus);
            bench.set("fans", "1").set("pulses", "2").set("frequency", "25 kHz");
            bench.port("fan0", Actuator.class).set(40);
            assertThat(bench.read("speed0")).isEqualTo(12_000);
        }
    }

    @Test
    void aFanStartsStraightAtItsInitialDutyAndReturnsToItsLastAfterAPowerLoss() {
        Bench bench = modelled().set("initial", "30%").open();
        assertThat(bench.moves())
                .filteredOn(move -> move.port().equals("fan4"))
                .extracting(Bench.Move::value)
                .containsExactly(0.0, 30.0);
        bench.port("fan4", Actuator.class).set(55.5);
        assertThat(bench.powerCycle().swap().driven("fan4")).isEqualTo(55.5);
        assertThat(bench.read("speed4")).isEqualTo(1004);
    }

    @Test
    void refusesAFrequencyThatTheChipLacks() {
        assertThatThrownBy(modelled().set("frequency", "1 kHz")::ports).hasMessageContaining("or 25 kHz");
    }

    @Test
    void eachFanIsCheckedInTurn() {
        Bench bench = modelled().set("fans", "3").set("initial", "0%").open();
        bench.chip().memory("page0", new byte[0])[3] = 100;
        bench.verify().verify();
        assertThatThrownBy(bench::verify).hasMessageContaining("something else writes to it");
        assertThat(bench.verify().verify().verify().driven("fan0")).isZero();
    }

    @Test
    void aDumpGivesTheSpeedOfItsOwnPageOnly() {
        Bench bench = modelled().set("fans", "2").replay("""
                00: ff01
                38: XXXX XXXX ff80 2710
                90: 04b0
                98: XXXX XXXX XXXX 3030
                """);
        assertThat(bench.read("speed1")).isEqualTo(1200);
        assertThatThrownBy(() -> bench.read("speed0")).hasMessageContaining("only page 1");
    }
}
