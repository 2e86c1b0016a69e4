package io.backplane.driver.max7219.internal;

import io.backplane.driver.Choices;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.SpiTarget;
import io.backplane.port.Display;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import org.osgi.service.component.annotations.Component;

/** A chain of MAX7219 or MAX7221, each with 8 × 8 LEDs or up to eight digits. */
@Component
@Names({"max7219", "max7219-digits"})
public final class Max7219Driver implements Driver {
    static final Setting<Integer> CHIPS =
            Setting.integer("chips", 1, 32, "The chips in the chain").orElse("1");
    static final Setting<Boolean> FROM_LEFT = Setting.flag("from-left", "The data enters at the left, not at the right")
            .orElse("off");
    static final Setting<Double> BRIGHTNESS = Setting.quantity(
                    "brightness", Unit.PERCENT, 0, 100, "In 16 steps, of which the lowest still glows")
            .orElse("25%");
    static final Setting<Integer> DIGITS =
            Setting.integer("digits", 1, 8, "The digits on each chip").orElse("8");
    static final Setting<Integer> ROTATION = Setting.integer(
                    "rotation",
                    0,
                    270,
                    "The degrees by which each matrix's picture is turned clockwise: 0, 90, 180 or 270")
            .orElse("0");
    static final Setting<Boolean> MIRROR =
            Setting.flag("mirror", "Mirror each matrix's picture").orElse("off");

    @Override
    public Declaration declare(String name) {
        Declaration chain = Declaration.of(
                isMatrix(name) ? "A row of 8 × 8 LED matrices" : "Seven-segment digits",
                SpiTarget.BUS,
                SpiTarget.speed(10_000_000),
                CHIPS,
                FROM_LEFT,
                BRIGHTNESS);
        return isMatrix(name) ? chain.and(ROTATION, MIRROR) : chain.and(DIGITS);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        if (!isMatrix(name)) {
            layout.value(Layout.SOLE, PortKind.text().asWritable());
        } else {
            Choices.code(ROTATION, settings.get(ROTATION), "", 0, 90, 180, 270);
            layout.port(Layout.SOLE, Display.class);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        long[] lit = context.kept(settings.get(CHIPS));
        Chain chain = new Chain(SpiTarget.of(context, 0), settings, lit);
        chain.refresh();
        // The chip cannot be read, so it is told everything again, which does not show.
        context.verify(chain::refresh);
        Port front = isMatrix(context.driver())
                ? new Matrices(chain, Tiles.of(settings))
                : new Digits(chain, settings.get(DIGITS));
        return port -> front;
    }

    private static boolean isMatrix(String name) {
        return name.equals("max7219");
    }

    private record Matrices(Chain chain, Tiles tiles) implements Display {
        @Override
        public int width() {
            return tiles.width();
        }

        @Override
        public int height() {
            return 8;
        }

        @Override
        public void show(byte[] pixels) {
            for (int chip = 0; chip < chain.length(); chip++) {
                long leds = 0;
                for (int led = 0; led < Long.SIZE; led++) {
                    leds |= pixels[tiles.pixel(chip, led)] < 0 ? 1L << led : 0;
                }
                chain.put(chip, leds);
            }
            chain.flush();
        }
    }
}
