package io.backplane.driver.at24.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.HardwareException;
import io.backplane.port.Storage;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real chips in sigrok-dumps' i2c/eeprom_24xx. The bench is microchip_24aa025uid, a 24C02 with pages of 16 bytes. */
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

    /** From microchip_24aa16, whose second block has the next address, and microchip_24lc64/sainsmart_dds120_powerup.sr. */
    @ParameterizedTest
    @CsvSource({
        "at24c16, 0x50, w 00 r 47, 0x000, 0x50, 00, 4772144510000000",
        "at24c16, 0x50, w 00 r 47, 0x10F, 0x51, 0F, A5",
        "at24c64, 0x51, w 00 00 r C2, 0x000, 0x51, 00 00, C247053121000004"
    })
    void readsAsTheCapturedHostDid(
            String name, int first, String opening, int position, int address, String location, String reply) {
        try (ScriptedI2cBus bus =
                new ScriptedI2cBus().expect(first, opening).expect(address, "w " + location + " r " + reply)) {
            byte[] cells = new byte[reply.length() / 2];
            Bench.of(new At24Driver(), name)
                    .set("address", Integer.toString(first))
                    .wire("bus", bus)
                    .port("", Storage.class)
                    .read(position, cells, 0, cells.length);
            assertThat(cells).isEqualTo(HexFormat.of().parseHex(reply));
        }
    }

    /** From onsemi_cat24c256/glasgow-firmware-flash_snippet.sr. The reads after each write are the driver's own. */
    @Test
    void splitsAWriteAndWaitsAsTheCapturedHostDid() {
        String head = "000600000200690207B60003000B021D14000300";
        String middle = "13021CCF0003001B021D3200030023021E370003002B0207E000030033021D34";
        String tail = "0003003B021E380003004302";
        try (ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x51, "w 00 00 r FF", "w 00 4C" + head + middle)) {
            bus.fail(0x51, "r 00", HardwareException.Kind.NACK)
                    .expect(0x51, "r 00", "w 00 4C r " + head, "w 00 60 r " + middle);
            bus.expect(0x51, "w 00 80" + tail, "r 00", "w 00 80 r " + tail);
            Bench.of(new At24Driver(), "at24c256")
                    .set("address", "0x51")
                    .wire("bus", bus)
                    .port("", Storage.class)
                    .write(0x4C, HexFormat.of().parseHex(head + middle + tail), 0, 64);
        }
    }

    /** From the tests of eldruin/eeprom24x-rs. */
    @ParameterizedTest
    @CsvSource({
        "at24c01, 7, 1, 8",
        "at24c02, 8, 1, 8",
        "at24c04, 9, 1, 16",
        "at24c08, 10, 1, 16",
        "at24c16, 11, 1, 16",
        "at24c32, 12, 2, 32",
        "at24c64, 13, 2, 32",
        "at24c128, 14, 2, 64",
        "at24c256, 15, 2, 64",
        "at24c512, 16, 2, 128"
    })
    void eachSizeHasTheAddressesAndPagesOfAnotherLibrary(String name, int addressBits, int addressBytes, int page) {
        assertThat(Geometry.of(name)).isEqualTo(new Geometry(1 << addressBits, page));
        assertThat(Geometry.of(name).width()).isEqualTo(addressBytes);
    }
}
