package io.backplane.driver.hd44780.internal;

import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.PortKind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;

/** A character display in four-bit mode, on six GPIO lines or on the usual PCF8574 backpack. */
@Component
@Names({"hd44780", "hd44780-pcf8574"})
public final class Hd44780Driver implements Driver {
    static final Setting<Integer> COLUMNS =
            Setting.integer("columns", 8, 40, "The characters in a line").orElse("16");
    static final Setting<Integer> ROWS =
            Setting.integer("rows", 1, 4, "The lines: 1, 2 or 4").orElse("2");
    static final Setting<CharacterRom> ROM = Setting.choice(
                    "rom", CharacterRom.class, "The chip's characters: Japanese (a00) or European (a02)")
            .orElse("a00");
    static final Setting<List<String>> TEXT =
            Setting.text("text", "The lines until they are written").optional().list();
    static final Setting<Duration> REFRESH = Setting.duration(
                    "refresh",
                    Duration.ZERO,
                    Duration.ofDays(1),
                    "How often all is sent again, to revive a display that interference has garbled; 0 for never")
            .orElse("1 min");
    private static final Setting<String> RS =
            Setting.port("rs", GpioLine.class, "The line to RS; R/W is tied to ground");
    private static final Setting<String> ENABLE = Setting.port("enable", GpioLine.class, "The line to E");
    private static final List<Setting<String>> DATA = Stream.of(4, 5, 6, 7)
            .map(pin -> Setting.port("d" + pin, GpioLine.class, "The line to D" + pin))
            .toList();
    private static final String BACKLIGHT = "backlight";

    @Override
    public Declaration declare(String name) {
        Declaration wires = hasBackpack(name)
                ? I2cTarget.declare("A character display on a PCF8574 backpack", 0x27)
                        .and(
                                Setting.flag("initial", "The backlight when the device is first opened")
                                        .orElse("on"),
                                Setting.flag("safe", "The backlight at shutdown; if omitted, it stays as it is")
                                        .optional(),
                                Outputs.HOLD)
                : Declaration.of("A character display on six GPIO lines", RS, ENABLE)
                        .and(DATA.toArray(Setting<?>[]::new));
        return wires.and(COLUMNS, ROWS, ROM, TEXT, REFRESH);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        int rows = settings.get(ROWS);
        if (rows == 3 || rows * settings.get(COLUMNS) > Lcd.CELLS) {
            throw new SettingException(ROWS, "use 1, 2 or 4, with at most 80 characters in all");
        }
        if (settings.find(TEXT).orElse(List.of()).size() > rows) {
            throw new SettingException(TEXT, "has more lines than the display");
        }
        for (int row = 0; row < rows; row++) {
            layout.value("line" + row, PortKind.text().asWritable());
        }
        if (hasBackpack(name)) {
            layout.binaryOutput(BACKLIGHT);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Backpack backpack = hasBackpack(context.driver())
                ? new Backpack(
                        I2cTarget.of(context), context.startValue(BACKLIGHT, settings.get(Outputs.INITIAL_STATE)))
                : null;
        Wires wires = backpack != null
                ? backpack
                : new Lines(
                        context.port(RS, GpioLine.class),
                        context.port(ENABLE, GpioLine.class),
                        DATA.stream()
                                .map(pin -> context.port(pin, GpioLine.class))
                                .toList(),
                        context.time());
        Lcd lcd = new Lcd(wires, context);
        lcd.open();
        context.verify(lcd::check);
        return port ->
                backpack != null && port.equals(BACKLIGHT) ? backpack : lcd.line(port.charAt(port.length() - 1) - '0');
    }

    private static boolean hasBackpack(String name) {
        return !name.equals("hd44780");
    }
}
