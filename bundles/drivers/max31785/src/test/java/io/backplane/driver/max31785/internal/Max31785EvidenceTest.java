package io.backplane.driver.max31785.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.Actuator;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The values are those of Linux's pmbus/max31785.c, and of table 26 of the datasheet for MFR_FAN_CONFIG. */
class Max31785EvidenceTest {
    private final ScriptedI2cBus bus = new ScriptedI2cBus();
    private final Bench bench =
            Bench.of(new Max31785Driver(), "max31785").wire("bus", bus).set("fans", "1");

    private Actuator running(String revision) {
        bus.expect(0x52, "w 9B r " + revision, "w 00 00", "w 3A r 90", "w 3B 10 27");
        return bench.port("fan0", Actuator.class);
    }

    /** The MAX31785, MAX31785A and MAX31785B. */
    @ParameterizedTest
    @ValueSource(strings = {"30 30", "40 30", "61 30"})
    void takesEachRevisionAndReadsACommandAsLinuxDoes(String revision) {
        Actuator fan = running(revision);
        bus.expect(0x52, "w 00 00", "w 3B r FF 7F", "w 00 00", "w 3B r 00 80");
        assertThat(fan.get()).isEqualTo(100);
        assertThatThrownBy(fan::get).hasMessageContaining("automatic control");
        bus.close();
    }

    @ParameterizedTest
    @CsvSource({"30 Hz, 00", "50 Hz, 20", "100 Hz, 40", "150 Hz, 60", "25 kHz, E0"})
    void codesEachFrequencyAsTheTableDoes(String frequency, String code) {
        bus.expect(0x52, "w 9B r 30 30", "w 00 00", "w 3A r 90", "w F1 r 04 80", "w 3A 10", "w F1 04 " + code);
        bus.expect(0x52, "w 3B 10 27", "w 3A 90");
        bench.set("frequency", frequency).open();
        bus.close();
    }

    @Test
    void aCheckRepeatsTheCommandWithoutWhichTheChipWouldGoToFullSpeedIn10Seconds() {
        Actuator fan = running("30 30");
        bus.expect(0x52, "w 00 00", "w 3B B8 0B");
        fan.set(30);
        bus.expect(0x52, "w 00 00", "w 3A r 90", "w 3B r B8 0B", "w 3B B8 0B");
        bench.verify();
        bus.close();
    }
}
