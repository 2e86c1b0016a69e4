package io.backplane.driver.binaryio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import org.osgi.service.component.annotations.Component;

/** A relay, a lamp or anything else that a GPIO line switches. */
@Component
@Names("binary-output")
public final class BinaryOutputDriver implements Driver {
    enum Drive {
        PUSH_PULL,
        OPEN_DRAIN,
        OPEN_SOURCE
    }

    private static final Setting<Drive> DRIVE =
            Setting.choice("drive", Drive.class, "How the line is driven").orElse("push-pull");

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A relay, a lamp or another on/off output on a GPIO line",
                Pin.LINE,
                Pin.ACTIVE,
                DRIVE,
                Pin.BIAS,
                Outputs.INITIAL_STATE,
                Outputs.SAFE_STATE,
                Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        layout.binaryOutput(Layout.SOLE);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        GpioLine line = context.port(Pin.LINE, GpioLine.class);
        boolean activeHigh = Pin.isActiveHigh(settings);
        boolean on = context.startValue(Layout.SOLE, settings.get(Outputs.INITIAL_STATE));
        GpioConfig.Mode mode = GpioConfig.Mode.valueOf(settings.get(DRIVE).name());
        line.configure(new GpioConfig(mode, settings.get(Pin.BIAS), Duration.ZERO), on == activeHigh);
        return new Output(line, activeHigh);
    }

    /** A line that nothing holds may float, as on a BeagleBone, and every line does while the board boots. */
    @Override
    public List<Finding> examine(String name, Settings settings) {
        return settings.find(Outputs.SAFE_STATE).stream()
                .map(on -> new Finding(
                        Finding.Level.OK,
                        settings.get(Pin.LINE) + " needs a pull-" + (on == Pin.isActiveHigh(settings) ? "up" : "down")
                                + " resistor to be safe while no process holds it: during boot, and after a stop"
                                + " unless the Debian package's holder runs"))
                .toList();
    }

    private static final class Output implements Device, BinaryOutput {
        private final GpioLine line;
        private final boolean activeHigh;

        Output(GpioLine line, boolean activeHigh) {
            this.line = line;
            this.activeHigh = activeHigh;
        }

        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public void set(boolean on) {
            line.set(on == activeHigh);
        }

        @Override
        public boolean isOn() {
            return line.isHigh() == activeHigh;
        }
    }
}
