package io.backplane.driver.oled.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cBus;
import io.backplane.driver.I2cTarget;
import io.backplane.port.Display;
import io.backplane.sim.DisplayChip;
import io.backplane.testkit.Bench;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * The commands in the tests of rm-hull/luma.oled, with a frame packed as that library does. They must give the same
 * picture on the model as the driver's own, which addresses the SSD1309 and orders the SSD1327's pixels otherwise.
 */
class OledPeerTest {
    private static Bench screen(String name) {
        return Bench.of(new OledDriver(), name).model(new OledModel());
    }

    private static void send(Bench bench, int control, byte[] bytes) {
        new I2cTarget(bench.wired("bus", I2cBus.class), 0x3C, 0, Duration.ofSeconds(1))
                .writeMemory(control, 1, bytes, 0, bytes.length);
    }

    private static void command(Bench bench, String hex) {
        send(bench, 0x00, HexFormat.of().parseHex(hex.replace(" ", "")));
    }

    /** Both show a picture that is dark but for the pixel in column 4 and row 10. */
    private static void showsTheSame(Bench peer, String name, int rows) {
        byte[] picture = new byte[128 * rows];
        picture[10 * 128 + 4] = (byte) 255;
        Bench driven = screen(name);
        driven.port("", Display.class).show(picture);
        for (Bench bench : List.of(peer, driven)) {
            assertThat(((DisplayChip) new OledModel().create(bench.chip()))
                            .picture()
                            .pixels())
                    .isEqualTo(picture);
        }
    }

    @Test
    void ssd1309() {
        Bench peer = screen("ssd1309");
        command(peer, "AE D580 A83F D300 40 8D14 2000 A1 C8 DA12 D9F1 DB40 A4 A6 81CF 21007F 220007 AF");
        byte[] frame = new byte[1024];
        frame[128 + 4] = 0x04;
        send(peer, 0x40, frame);
        showsTheSame(peer, "ssd1309", 64);
    }

    @Test
    void sh1106() {
        Bench peer = screen("sh1106");
        command(peer, "AE 20 10 B0 C8 00 10 40 A1 A6 A83F A4 D300 D5F0 D922 DA12 DB20 8D 14 817F AF");
        for (int page = 0; page < 8; page++) {
            byte[] line = new byte[128];
            line[4] = (byte) (page == 1 ? 0x04 : 0);
            command(peer, "B" + page + " 02 10");
            send(peer, 0x40, line);
        }
        showsTheSame(peer, "sh1106", 64);
    }

    /** The library's table of greys is left out, since it has 8 values where the model takes 15. */
    @Test
    void ssd1327() {
        Bench peer = screen("ssd1327");
        command(peer, "AE A053 A100 A200 A4 A87F B300 AB01 B1F1 BC08 BE07 D562 B60F 817F 15003F 75007F AF");
        for (int row = 0; row < 128; row++) {
            byte[] line = new byte[64];
            line[2] = (byte) (row == 10 ? 0x0F : 0);
            send(peer, 0x40, line);
        }
        showsTheSame(peer, "ssd1327", 128);
    }
}
