package io.backplane.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.SpiSegment;
import io.backplane.driver.I2cTarget;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ScriptedBusTest {
    private final ScriptedI2cBus bus = new ScriptedI2cBus();
    private final I2cTarget chip = new I2cTarget(bus, 0x48, 0, Duration.ofSeconds(1));

    @Test
    void repliesToTheExpectedTransaction() {
        bus.expect(0x48, "w 00 r E7 01");
        assertThat(chip.readWord(0)).isEqualTo(0xE701);
        bus.close();
    }

    @Test
    void refusesOtherBytesOtherAddressesAndExtraTransactions() {
        bus.expect(0x48, "w 01 60").expect(0x49, "w 01 60");
        assertThatThrownBy(() -> chip.writeByte(1, 0x61))
                .hasMessage("expected <0x48 write 01 60> but the driver made <0x48 write 01 61>");
        assertThatThrownBy(() -> chip.writeByte(1, 0x60)).hasMessageContaining("0x49");
        assertThatThrownBy(() -> chip.writeByte(1, 0x60)).hasMessageContaining("no more transfers");
    }

    @Test
    void tellsAStopFromARepeatedStart() {
        bus.expect(0x48, "w 00", "r 00 00");
        assertThatThrownBy(() -> chip.readWord(0)).isInstanceOf(AssertionError.class);
    }

    @Test
    void failsOnLeftovers() {
        assertThatThrownBy(bus.expect(0x48, "w 01 60")::close).hasMessageContaining("never made");
        assertThatThrownBy(new ScriptedSpiDevice().expect("9F")::close).hasMessageContaining("never made [<9F>]");
    }

    @Test
    void spiJoinsTheSegmentsOfOneChipSelect() {
        byte[] id = new byte[2];
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice().expect("9F 00 00", "BF 25")) {
            spi.transfer(new SpiSegment[] {
                new SpiSegment().set(new byte[] {(byte) 0x9F}, null, 0, 1), new SpiSegment().set(null, id, 0, 2)
            });
        }
        assertThat(id).containsExactly(0xBF, 0x25);
    }
}
