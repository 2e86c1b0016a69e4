package io.backplane.driver.mcp230xx.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.testkit.Bench;
import java.time.Duration;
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
}
