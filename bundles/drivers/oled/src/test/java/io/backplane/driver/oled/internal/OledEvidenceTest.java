package io.backplane.driver.oled.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.graphics.Canvas;
import io.backplane.port.Display;
import io.backplane.sim.DisplayChip;
import io.backplane.testkit.Bench;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What another library sent to a real SSD1306, in sigrok-dumps' display/ssd1306/ssd1306-i2c.sr. */
class OledEvidenceTest {
    private static Bench screen() {
        return Bench.of(new OledDriver(), "ssd1306").model(new OledModel());
    }

    private static byte[] glass(Bench bench) {
        return ((DisplayChip) new OledModel().create(bench.chip())).picture().pixels();
    }

    @Test
    void theCapturedLetterStandsUprightAndTheDriverFillsTheRamAlike() {
        Bench captured = screen();
        I2cTarget chip = new I2cTarget(captured.wired("bus", I2cBus.class), 0x3C, 0, Duration.ofSeconds(1));
        HexFormat hex = HexFormat.of();
        for (byte command : hex.parseHex("AE2010B0C800104081FFA1A6A83FA4D300D5F0D922DA12DB208D14AF")) {
            chip.writeByte(0x00, command);
        }
        // The first letter of the second frame, dark on white.
        List<String> pages = List.of("FFFFF9F9F9F90101F9F9F9F9", "FFFFFFFFFFFF8080FFFFFFFF");
        for (int page = 0; page < 8; page++) {
            for (int command : new int[] {0xB0 + page, 0x00, 0x10}) {
                chip.writeByte(0x00, command);
            }
            chip.writeMemory(
                    0x40,
                    1,
                    hex.parseHex(((page < 2 ? pages.get(page) : "") + "FF".repeat(128)).substring(0, 256)),
                    0,
                    128);
        }
        byte[] letterT = new Canvas(128, 64)
                .fillRectangle(0, 0, 128, 64)
                .ink(0)
                .fillRectangle(2, 1, 10, 2)
                .fillRectangle(6, 1, 2, 14)
                .pixels();
        assertThat(glass(captured)).isEqualTo(letterT);

        Bench driven = screen();
        driven.port("", Display.class).show(letterT);
        assertThat(driven.chip().memory("ram", new byte[0]))
                .isEqualTo(captured.chip().memory("ram", new byte[0]));
    }
}
