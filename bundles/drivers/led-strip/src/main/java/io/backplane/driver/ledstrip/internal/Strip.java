package io.backplane.driver.ledstrip.internal;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.SpiTarget;
import io.backplane.port.Actuator;
import io.backplane.port.Port;
import io.backplane.port.ReadablePort;
import io.backplane.port.WritablePort;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps the zones' colours through swaps, and sends the whole strip for each change. */
final class Strip implements Actuator {
    /** A kept colour has a byte each for red, green, blue and white from the lowest up, and this bit if it was written. */
    private static final long WRITTEN = 1L << 32;

    private final SpiTarget spi;
    private final Frame frame;
    private final int leds;
    private final int[] channels;
    private final long[] colours;
    private double percent;

    Strip(SpiTarget spi, Frame frame, DeviceContext context) {
        Settings settings = context.settings();
        this.spi = spi;
        this.frame = frame;
        leds = settings.get(LedStripDriver.LEDS);
        channels = settings.get(LedStripDriver.ORDER)
                .name()
                .chars()
                .map("RGBW"::indexOf)
                .toArray();
        colours = context.kept(settings.get(LedStripDriver.ZONES));
        List<Integer> first = settings.get(LedStripDriver.COLOURS);
        for (int zone = 0; zone < colours.length; zone++) {
            if (colours[zone] < WRITTEN) {
                colours[zone] = Long.reverseBytes(first.get(zone % first.size())) >>> 40;
            }
        }
    }

    @Override
    public void set(double brightness) {
        send(brightness);
        percent = brightness;
    }

    @Override
    public double get() {
        return percent;
    }

    void send() {
        send(percent);
    }

    private void send(double brightness) {
        for (int led = 0; led < leds; led++) {
            for (int place = 0; place < channels.length; place++) {
                frame.put(led, place, (int)
                        Math.round(level(led * colours.length / leds, channels[place]) * brightness / 100));
            }
        }
        spi.write(frame.bytes, frame.bytes.length);
    }

    private double level(int zone, int channel) {
        return (double) (colours[zone] >> (8 * channel) & 0xFF);
    }

    Port zone(int zone) {
        return new Zone(zone);
    }

    private final class Zone implements ReadablePort, WritablePort {
        private final int zone;

        Zone(int zone) {
            this.zone = zone;
        }

        @Override
        public Object value() {
            return IntStream.range(0, channels.length)
                    .mapToDouble(channel -> level(zone, channel))
                    .toArray();
        }

        @Override
        public void write(Object value) {
            List<?> levels = (List<?>) value;
            long colour = WRITTEN;
            for (int channel = 0; channel < levels.size(); channel++) {
                colour |= Math.round((Double) levels.get(channel)) << (8 * channel);
            }
            colours[zone] = colour;
            send();
        }
    }
}
