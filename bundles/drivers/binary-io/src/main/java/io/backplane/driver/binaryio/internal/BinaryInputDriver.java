package io.backplane.driver.binaryio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.port.BinaryInput;
import io.backplane.port.EdgeListener;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Component;

/** A switch, a button or anything else that a GPIO line senses. */
@Component
@Names("binary-input")
public final class BinaryInputDriver implements Driver {
    private static final Setting<Duration> DEBOUNCE = Setting.duration(
                    "debounce", Duration.ZERO, Duration.ofSeconds(10), "How long a level must last to count")
            .orElse("0 ms");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A switch, a button or another on/off input on a GPIO line", Pin.LINE, Pin.ACTIVE, Pin.BIAS, DEBOUNCE);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.port(Layout.SOLE, BinaryInput.class);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        GpioLine line = context.port(Pin.LINE, GpioLine.class);
        line.configure(new GpioConfig(GpioConfig.Mode.INPUT, settings.get(Pin.BIAS), settings.get(DEBOUNCE)), false);
        return new Input(line, Pin.isActiveHigh(settings));
    }

    private static final class Input implements Device, BinaryInput {
        private final GpioLine line;
        private final boolean activeHigh;
        private @Nullable Subscription edges;

        Input(GpioLine line, boolean activeHigh) {
            this.line = line;
            this.activeHigh = activeHigh;
        }

        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public boolean isOn() {
            return line.isHigh() == activeHigh;
        }

        @Override
        public Subscription listen(EdgeListener listener) {
            edges = line.listen((high, nanoTime, lost) -> listener.edge(high == activeHigh, nanoTime, lost));
            return edges;
        }

        @Override
        public void close() {
            if (edges != null) {
                edges.close();
            }
        }
    }
}
