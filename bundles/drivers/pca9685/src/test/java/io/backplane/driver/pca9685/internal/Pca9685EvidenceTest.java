package io.backplane.driver.pca9685.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.PwmChannel;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Pca9685EvidenceTest {
    private static final long PERIOD_NANOS = 5_000_000;

    /** The prescale for 200 Hz is from the tests of gobot's driver, and the counts from periph/devices' pca9685_test.go. */
    @ParameterizedTest
    @CsvSource({"50, 00 00 00 08", "0, 00 00 00 10", "100, 00 10 00 00"})
    void writesWhatOtherLibrariesDo(int percent, String counts) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x40, "w 01 r 04", "w 00 r 20", "w FE r 79")) {
            bus.expect(0x40, "w 00 r 20", "w 00 30", "w FE 1E", "w 00 20", "w 00 A0", "w 06 " + counts);
            Bench.of(new Pca9685Driver(), "pca9685")
                    .wire("bus", bus)
                    .port("0", PwmChannel.class)
                    .set(PERIOD_NANOS, PERIOD_NANOS * percent / 100, PwmChannel.Polarity.NORMAL);
        }
    }

    /** The datasheet's two examples, as gobot's tests have them. The second pulse spans the end of the period. */
    @ParameterizedTest
    @CsvSource({"0, w 06 r 99 01 CC 04, 0.2", "4, w 16 r 65 0E CB 0C, 0.9"})
    void readsPulsesThatOtherSoftwareDelayed(String channel, String transaction, double share) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x40, "w 01 r 04", "w 00 r 20", "w FE r 1E", "w 00 r 20", transaction);
            PwmChannel.State state = Bench.of(new Pca9685Driver(), "pca9685")
                    .wire("bus", bus)
                    .port(channel, PwmChannel.class)
                    .state();
            assertThat((double) state.dutyNanos() / state.periodNanos()).isCloseTo(share, within(0.001));
        }
    }
}
