package io.backplane.driver.ds1307.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.port.RealTimeClock;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What real clocks answered in sigrok-dumps' i2c/rtc_dallas_ds1307 and i2c/rtc_dallas_ds3231. */
class Ds1307EvidenceTest {
    @ParameterizedTest
    @CsvSource({
        "ds1307, 30 35 23 01 10 03 13, '', 2013-03-10T23:35:30Z",
        // In the 12-hour mode, after noon.
        "ds1307, 41 39 68 06 02 02 19, '', 2019-02-02T20:39:41Z",
        "ds3231, 53 05 14 01 07 09 20, 08, 2020-09-07T14:05:53Z",
        // With the flag of its second alarm.
        "ds3231, 00 56 13 01 07 09 20, 0A, 2020-09-07T13:56:00Z"
    })
    void readsARealClock(String name, String time, String status, Instant expected) {
        try (ScriptedI2cBus bus =
                new ScriptedI2cBus().expect(0x68, "w 00 r " + time.substring(0, 2), "w 00 r " + time)) {
            if (!status.isEmpty()) {
                bus.expect(0x68, "w 0F r " + status);
            }
            assertThat(Bench.of(new Ds1307Driver(), name)
                            .wire("bus", bus)
                            .port("", RealTimeClock.class)
                            .read())
                    .isEqualTo(expected);
        }
    }

    /** Linux's rtc-ds1307.c takes bit 0x20 of register 7 for a stop, and the other bits for the square wave. */
    @Test
    void aDs1338SaysThatItHasStoppedWhereLinuxLooks() {
        String time = "w 00 r 30 35 23 01 10 03 13";
        try (ScriptedI2cBus bus =
                new ScriptedI2cBus().expect(0x68, "w 00 r 30", time, "w 07 r 93", time, "w 07 r 20")) {
            RealTimeClock clock =
                    Bench.of(new Ds1307Driver(), "ds1338").wire("bus", bus).port("", RealTimeClock.class);
            assertThat(clock.read()).isEqualTo(Instant.parse("2013-03-10T23:35:30Z"));
            assertThatThrownBy(clock::read).hasMessageContaining("oscillator has stopped");
        }
    }
}
