package io.backplane.driver.pcf8574.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From tests/pcf8574.rs in eldruin/pcf857x-rs: the addresses, and two inputs that are read beside six outputs. */
class Pcf8574EvidenceTest {
    @ParameterizedTest
    @CsvSource({"pcf8574, 0x20", "pcf8574a, 0x38"})
    void keepsInputsHighBesideItsOutputs(String name, int address) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(address, "r FF", "w DB", "w DB", "r 01")) {
            GpioBank bank = Bench.of(new Pcf8574Driver(), name).wire("bus", bus).port(GpioBank.PORT, GpioBank.class);
            bank.configure(new int[] {1, 2, 3, 4, 5, 6}, GpioConfig.OUTPUT, 0b0101_1010 >> 1);
            bank.configure(new int[] {0, 7}, GpioConfig.INPUT, 0);
            assertThat(bank.get(new int[] {0, 7})).isEqualTo(0b01);
        }
    }
}
