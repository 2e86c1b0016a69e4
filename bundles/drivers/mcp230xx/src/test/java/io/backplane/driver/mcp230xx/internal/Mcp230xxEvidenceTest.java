package io.backplane.driver.mcp230xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real MCP23017 in sigrok-dumps' i2c/microchip_mcp23017/mcp23017_counter_init_ab_write_read.sr. */
class Mcp230xxEvidenceTest {
    @ParameterizedTest
    @ValueSource(ints = {0x00FF, 0x01FE, 0x02FD, 0x05FA})
    void theModelAnswersAsTheChipDidAndDrivesThosePins(int word) {
        Bench bench = Bench.of(new Mcp230xxDriver(), "mcp23017").model(new Mcp230xxModel());
        I2cTarget chip = new I2cTarget(bench.wired("bus", I2cBus.class), 0x20, 0, Duration.ofSeconds(1));
        chip.writeWord(0x00, 0);
        chip.writeMemory(0x00, 1, new byte[18], 0, 18);
        chip.writeWord(0x14, word);
        assertThat(chip.readWord(0x12)).isEqualTo(word);
        for (int line = 0; line < 16; line++) {
            assertThat(bench.driven(Integer.toString(line))).isEqualTo(word >> (line ^ 8) & 1);
        }
    }

    /** The registers, and that all lines start as inputs, are from Linux's mcp23s08 driver. */
    @Test
    void anMcp23008HasTheRegistersThatLinuxUses() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x20, "w 05 r 22", "w 05 00", "w 03 r 00", "w 03 A5")) {
            Bench bench = Bench.of(new Mcp230xxDriver(), "mcp23008").wire("bus", bus);
            bus.expect(0x20, "w 01 r 00", "w 0A r 00", "w 0A 04", "w 00 r FF", "w 00 FB");
            bench.port("2", GpioLine.class).configure(GpioConfig.OUTPUT, true);
            bus.expect(0x20, "w 06 r 00", "w 06 01", "w 01 r 00", "w 00 r FB", "w 09 r 05", "w 03 r A5");
            GpioLine input = bench.port("0", GpioLine.class);
            input.configure(new GpioConfig(GpioConfig.Mode.INPUT, GpioConfig.Bias.PULL_UP, Duration.ZERO), false);
            assertThat(input.isHigh()).isTrue();
        }
    }
}
