package io.backplane.driver.ledstrip.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.driver.SpiTarget;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** A strip of addressable LEDs in zones, each of which has a colour. One actuator dims them all. */
@Component
@Names({"apa102", "ws2812"})
public final class LedStripDriver implements Driver {
    /** The order in which an LED takes its colours. */
    enum Order {
        RGB,
        RBG,
        GRB,
        GBR,
        BRG,
        BGR,
        RGBW,
        GRBW
    }

    static final Setting<Integer> LEDS = Setting.integer("leds", 1, 4096, "The LEDs on the strip");
    static final Setting<Integer> ZONES = Setting.integer("zones", 1, 256, "The equal parts that each have a colour")
            .orElse("1");
    static final Setting<List<Integer>> COLOURS = Setting.integer(
                    "colours",
                    0,
                    0xFFFFFF,
                    "The zones' colours as 0xRRGGBB until they are written; a short list is repeated")
            .orElse("0x000000")
            .list();
    static final Setting<Order> ORDER =
            Setting.choice("order", Order.class, "The order of an LED's colours on the wire");
    static final Setting<Integer> CURRENT =
            Setting.integer("current", 1, 31, "The LEDs' own dimmer, in 31sts").orElse("31");
    static final String BRIGHTNESS = "brightness";

    @Override
    public Declaration declare(String name) {
        Declaration strip = isClocked(name)
                ? Declaration.of(
                        "A strip of APA102 or SK9822 LEDs",
                        SpiTarget.BUS,
                        SpiTarget.speed(20_000_000),
                        ORDER.orElse("bgr"),
                        CURRENT)
                : Declaration.of(
                        "A strip of WS2812 or SK6812 LEDs, on MOSI alone",
                        SpiTarget.BUS,
                        Setting.quantity(
                                        "speed",
                                        Unit.HERTZ,
                                        2.4e6,
                                        4e6,
                                        "The SPI clock rate; four of its bits are one of the strip's")
                                .orElse("3.2 MHz"),
                        ORDER.orElse("grb"));
        return strip.and(
                LEDS, ZONES, COLOURS, Outputs.INITIAL_PERCENT.orElse("100%"), Outputs.SAFE_PERCENT, Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        boolean hasWhite = settings.get(ORDER).name().endsWith("W");
        if (hasWhite && isClocked(name)) {
            throw new SettingException(ORDER, "an APA102 has no white");
        }
        if (settings.get(ZONES) > settings.get(LEDS)) {
            throw new SettingException(ZONES, "must not be more than leds");
        }
        if (settings.get(COLOURS).isEmpty() || settings.get(COLOURS).size() > settings.get(ZONES)) {
            throw new SettingException(COLOURS, "give at least one, and no more than there are zones");
        }
        PortKind colour = hasWhite
                ? PortKind.vector("", "red", "green", "blue", "white")
                : PortKind.vector("", "red", "green", "blue");
        layout.actuator(BRIGHTNESS);
        for (int zone = 0; zone < settings.get(ZONES); zone++) {
            layout.value(
                    Integer.toString(zone),
                    colour.within(0, 255).named("colour").asWritable());
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        Frame frame = isClocked(context.driver())
                ? new Frame.Clocked(settings.get(LEDS), settings.get(CURRENT))
                : new Frame.Timed(settings.get(LEDS), settings.get(ORDER).name().length());
        SpiTarget spi = SpiTarget.of(context, 0);
        if (frame.bytes.length > spi.maxTransferSize()) {
            throw new SettingException(
                    LEDS,
                    "they need one transfer of " + frame.bytes.length + " bytes; raise spidev.bufsiz from "
                            + spi.maxTransferSize() + " on the kernel's command line");
        }
        Strip strip = new Strip(spi, frame, context);
        strip.set(context.startValue(BRIGHTNESS, settings.get(Outputs.INITIAL_PERCENT)));
        // The LEDs cannot be read, so they are told everything again, which does not show.
        context.verify(strip::send);
        return port -> port.equals(BRIGHTNESS) ? strip : strip.zone(Integer.parseInt(port));
    }

    static boolean isClocked(String name) {
        return name.equals("apa102");
    }
}
