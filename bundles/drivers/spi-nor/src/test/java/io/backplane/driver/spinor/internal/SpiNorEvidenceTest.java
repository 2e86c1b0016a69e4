package io.backplane.driver.spinor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.port.Storage;
import io.backplane.testkit.Bench;
import io.backplane.testkit.ScriptedSpiDevice;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

/** Real chips in sigrok-dumps. The reads after a write or an erase are the driver's own. */
class SpiNorEvidenceTest {
    private static final String READ_ID = "9F 00 00 00";
    private static final String STATUS = "05 00";

    private static Storage flash(ScriptedSpiDevice spi) {
        return Bench.of(new SpiNorDriver(), "spi-nor").wire("bus", spi).port("", Storage.class);
    }

    /** From spi/spiflash/winbond_w25q80d/chip_erase_and_writes_start.sr and its _end.sr. */
    @Test
    void programsAW25q80AcrossAPagesEndAsTheCapturedHostDid() {
        String head = "2A2020";
        String tail = "2020282E29282E29202020202A";
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice().expect(READ_ID, "00 EF 40 14")) {
            Storage flash = flash(spi);
            assertThat(flash.size()).isEqualTo(1 << 20);
            spi.expect(STATUS, "00 00")
                    .expect("06")
                    .expect("02 0A EA FD" + head)
                    .expect(STATUS, "00 03")
                    .expect(STATUS, "00 00");
            spi.expect("03 0A EA FD 00 00 00", head).expect("06").expect("02 0A EB 00" + tail);
            spi.expect(STATUS, "00 03").expect(STATUS, "00 00").expect("03 0A EB 00" + "00".repeat(13), tail);
            flash.write(0x0AEAFD, HexFormat.of().parseHex(head + tail), 0, 16);
        }
    }

    /** From spi/mx25l1605d/mx25l1605d_probe.sr and mx25l1605d_erase.sr. */
    @Test
    void erasesASectorOfAnMx25l1605dAsTheCapturedHostDid() {
        String id = "00 C2 20 15";
        try (ScriptedSpiDevice spi = new ScriptedSpiDevice().expect(READ_ID, id)) {
            Storage flash = flash(spi);
            assertThat(flash.size()).isEqualTo(2 << 20);
            spi.expect(STATUS, "00 00")
                    .expect("06")
                    .expect("20 01 90 00")
                    .expect(STATUS, "FF 03")
                    .expect(STATUS, "00 00");
            spi.expect("03 01 90 00" + "00".repeat(4092))
                    .expect(READ_ID, id)
                    .expect("03 01 9F FC 00 00 00 00")
                    .expect(READ_ID, id);
            flash.erase(0x019000, 4096);
        }
    }
}
