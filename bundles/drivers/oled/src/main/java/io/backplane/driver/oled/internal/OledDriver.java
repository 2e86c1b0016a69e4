package io.backplane.driver.oled.internal;

import io.backplane.bus.GpioLine;
import io.backplane.bus.SpiDevice;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.ResetLine;
import io.backplane.driver.SpiTarget;
import io.backplane.port.Display;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** Small OLED screens on I2C or on four-wire SPI. */
@Component
@Names({"ssd1306", "ssd1309", "sh1106", "ssd1327"})
public final class OledDriver implements Driver {
    static final Setting<String> DC = Setting.port("dc", GpioLine.class, "The data/command line, which SPI needs")
            .optional();

    private static final Setting<Double> CONTRAST = Setting.quantity(
                    "contrast", Unit.PERCENT, 0, 100, "The drive current; a lower one slows burn-in")
            .orElse("50%");
    private static final Setting<Duration> REFRESH = Setting.duration(
                    "refresh",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    "How often a whole frame is sent, to revive a screen that lost power; 0 for never")
            .orElse("1 min");
    private static final Duration RESET_TIME = Duration.ofMillis(2);

    @Override
    public Declaration declare(String name) {
        DisplayController controller = DisplayController.named(name);
        boolean grey = controller == DisplayController.SSD1327;
        return I2cTarget.declare(
                        (grey ? "An OLED with 16 greys: " : "A monochrome OLED: ")
                                + String.join(", ", controller.sizes),
                        0x3C)
                .and(
                        I2cTarget.BUS_OR_SPI,
                        SpiTarget.speed(controller == DisplayController.SH1106 ? 4_000_000 : 10_000_000),
                        DC,
                        ResetLine.LINE)
                .and(Panel.WIDTH, Panel.HEIGHT.orElse(grey ? "128" : "64"), Panel.ROTATION, CONTRAST, REFRESH);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Panel.of(name, settings);
        layout.port(Layout.SOLE, Display.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        DisplayLink link =
                context.findPort(I2cTarget.BUS_OR_SPI, SpiDevice.class).isPresent()
                        ? DisplayLink.over(SpiTarget.of(context, 0), dataLine(context))
                        : DisplayLink.over(I2cTarget.of(context));
        ResetLine.pulseOnce(context, RESET_TIME);
        int contrast = (int) Math.round(settings.get(CONTRAST) * 255 / 100);
        Screen screen =
                new Screen(Panel.of(context.driver(), settings), link, contrast, settings.get(REFRESH), context.time());
        screen.setUp();
        return screen;
    }

    private static GpioLine dataLine(DeviceContext context) {
        return context.findPort(DC, GpioLine.class)
                .orElseThrow(() ->
                        new SettingException(DC, "is missing; on SPI, name the GPIO line that goes to the D/C pin"));
    }
}
