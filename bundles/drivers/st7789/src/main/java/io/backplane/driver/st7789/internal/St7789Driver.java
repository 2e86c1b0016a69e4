package io.backplane.driver.st7789.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.ResetLine;
import io.backplane.driver.SpiTarget;
import io.backplane.port.Display;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** Sitronix's LCD controller on four-wire SPI. A palette gives each of a frame's 256 values its colour. */
@Component
@Names("st7789")
public final class St7789Driver implements Driver {
    enum Palette {
        SHADES,
        RGB332
    }

    static final Setting<String> DC = Setting.port("dc", GpioLine.class, "The data/command line");
    static final Setting<Boolean> INVERT =
            Setting.flag("invert", "Invert the colours, which IPS panels need").orElse("on");
    static final Setting<Boolean> BGR =
            Setting.flag("bgr", "Exchange red and blue").orElse("off");
    static final Setting<Duration> REFRESH = Setting.duration(
                    "refresh",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    "How often a whole frame is sent, to revive a screen that lost power; 0 for never")
            .orElse("1 min");

    private static final Setting<Integer> MODE = Setting.integer(
                    "mode", 0, 3, "The SPI mode: 0, or 3 for a module with no CS pin")
            .orElse("0");
    private static final Setting<Palette> PALETTE = Setting.choice(
                    "palette", Palette.class, "A pixel is a shade from background to foreground, or the bits RRRGGGBB")
            .orElse("shades");
    private static final Setting<Integer> FOREGROUND = Setting.integer(
                    "foreground", 0, 0xFFFFFF, "The colour of 255, as 0xRRGGBB")
            .orElse("0xFFFFFF");
    private static final Setting<Integer> BACKGROUND =
            Setting.integer("background", 0, 0xFFFFFF, "The colour of 0").orElse("0x000000");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A colour LCD of up to 240 x 320",
                SpiTarget.BUS,
                SpiTarget.speed(62_500_000).orElse("16 MHz"),
                MODE,
                DC,
                ResetLine.LINE,
                Glass.WIDTH,
                Glass.HEIGHT,
                Glass.LEFT,
                Glass.TOP,
                Glass.ROTATION,
                INVERT,
                BGR,
                PALETTE,
                FOREGROUND,
                BACKGROUND,
                REFRESH);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Glass.of(settings);
        Choices.code(MODE, settings.get(MODE), "", 0, 3);
        layout.port(Layout.SOLE, Display.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        GpioLine dc = context.port(DC, GpioLine.class);
        dc.configure(GpioConfig.OUTPUT, false);
        Screen screen = new Screen(SpiTarget.of(context, settings.get(MODE)), dc, palette(settings), context);
        ResetLine.pulseOnce(context, Duration.ofMillis(120));
        return port -> screen;
    }

    /** Returns the colours with 5, 6 and 5 bits. */
    private static short[] palette(Settings settings) {
        short[] colours = new short[256];
        for (int value = 0; value < colours.length; value++) {
            colours[value] = (short)
                    (settings.get(PALETTE) == Palette.RGB332
                            ? ((value >> 5) * 31 / 7) << 11 | ((value >> 2 & 7) * 63 / 7) << 5 | ((value & 3) * 31 / 3)
                            : shade(settings, value, 16) >> 3 << 11
                                    | shade(settings, value, 8) >> 2 << 5
                                    | shade(settings, value, 0) >> 3);
        }
        return colours;
    }

    private static int shade(Settings settings, int value, int shift) {
        return ((settings.get(FOREGROUND) >> shift & 0xFF) * value
                        + (settings.get(BACKGROUND) >> shift & 0xFF) * (255 - value))
                / 255;
    }
}
