package io.backplane.core.internal.plan;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.Watchdog;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Display;
import io.backplane.port.Port;
import io.backplane.port.RealTimeClock;
import io.backplane.port.Sensor;
import io.backplane.port.Storage;
import io.backplane.port.Unit;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes down the ports that a driver lays out. */
final class PortLayout implements Layout {
    private static final Set<Class<? extends Port>> TYPES = Set.of(
            Sensor.class,
            Actuator.class,
            BinaryInput.class,
            BinaryOutput.class,
            Display.class,
            Storage.class,
            RealTimeClock.class,
            I2cBus.class,
            SpiDevice.class,
            GpioLine.class,
            GpioBank.class,
            PwmChannel.class,
            SerialPort.class,
            Watchdog.class);

    private final String device;
    private final Settings settings;
    private final List<PortSpec> ports = new ArrayList<>();
    private int addresses = 1;

    PortLayout(String device, Settings settings) {
        this.device = device;
        this.settings = settings;
    }

    @Override
    public void port(String name, Class<? extends Port> type) {
        if (!TYPES.contains(type)) {
            throw new IllegalArgumentException(type.getName() + " is not one of the API's port types");
        }
        Unit unit = type == Sensor.class ? Unit.NONE : type == Actuator.class ? Unit.PERCENT : null;
        add(name, type, unit, Double.NaN);
    }

    @Override
    public void sensor(String name, Unit unit) {
        add(name, Sensor.class, unit, Double.NaN);
    }

    @Override
    public void actuator(String name) {
        add(
                name,
                Actuator.class,
                Unit.PERCENT,
                settings.find(Outputs.SAFE_PERCENT).orElse(Double.NaN));
    }

    @Override
    public void binaryOutput(String name) {
        Optional<Boolean> safe = settings.find(Outputs.SAFE_STATE);
        add(name, BinaryOutput.class, null, safe.isEmpty() ? Double.NaN : safe.get() ? 1 : 0);
    }

    @Override
    public void addresses(int count) {
        addresses = count;
    }

    private void add(String local, Class<? extends Port> type, @Nullable Unit unit, double safe) {
        String name = local.equals(SOLE) ? device : device + "." + Spelling.fold(local);
        Duration hold =
                Double.isNaN(safe) ? Duration.ZERO : settings.find(Outputs.HOLD).orElse(Duration.ofSeconds(5));
        ports.add(new PortSpec(new PortInfo(name, device, local, type, Optional.ofNullable(unit)), safe, hold));
    }

    List<PortSpec> ports() {
        return List.copyOf(ports);
    }

    int addressCount() {
        return addresses;
    }
}
