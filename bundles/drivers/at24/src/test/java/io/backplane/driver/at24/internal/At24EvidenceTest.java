package io.backplane.driver.at24.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.Storage;
import io.backplane.testkit.Bench;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** A real 24AA025UID, which is a 24C02 with pages of 16 bytes, in sigrok-dumps' i2c/eeprom_24xx/microchip_24aa025uid. */
class At24EvidenceTest {
    private static final byte[] DATA = HexFormat.of().parseHex("000102030405060708090a0b0c0d0e0f");

    private final Bench bench =
            Bench.of(new At24Driver(), "at24c02").model(new At24Model()).set("page-size", "16");

    private String contents() {
        byte[] cells = new byte[32];
        bench.port("", Storage.class).read(0, cells, 0, cells.length);
        return HexFormat.of().formatHex(cells);
    }

    @Test
    void theModelWrapsAWriteAcrossAPagesEndAsTheChipDid() {
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x50, 0, Duration.ofSeconds(1)).writeMemory(8, 1, DATA, 0, 16);
        bench.time().sleep(Duration.ofMillis(6));
        assertThat(contents()).isEqualTo("08090a0b0c0d0e0f0001020304050607" + "ff".repeat(16));
    }

    @Test
    void theDriverSplitsThatWrite() {
        bench.port("", Storage.class).write(8, DATA, 0, 16);
        assertThat(contents()).isEqualTo("ff".repeat(8) + HexFormat.of().formatHex(DATA) + "ff".repeat(8));
    }
}
