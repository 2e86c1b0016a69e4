package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanBus;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.port.BinaryInput;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import org.osgi.service.component.annotations.Component;

/** A node on a CAN bus, whose signals the wiring describes as a DBC file would. */
@Component
@Names("can-device")
public final class CanDeviceDriver implements Driver {
    private static final Setting<String> BUS = Setting.port("bus", CanBus.class, "The CAN bus");
    private static final Setting<Duration> STALE_AFTER = Signal.STALE_AFTER.orElse("1 s");
    private static final Setting<Duration> EVERY = Setting.duration(
                    "every",
                    Duration.ofMillis(5),
                    Duration.ofMinutes(1),
                    "How often each frame is sent, besides when it changes")
            .orElse("100 ms");

    static Duration staleAfter(Settings device, Signal signal) {
        return signal.row().find(Signal.STALE_AFTER).orElseGet(() -> device.get(STALE_AFTER));
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A node on a CAN bus, with its signals as ports",
                BUS,
                Signal.TABLE,
                STALE_AFTER,
                EVERY,
                Message.FORMAT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        Message.all(settings).stream()
                .flatMap(message -> message.signals().stream())
                .forEach(signal -> {
                    Duration hold = signal.row().get(Outputs.HOLD);
                    switch (signal.role()) {
                        case SENSOR -> layout.sensor(signal.name(), signal.unit());
                        case CONTACT -> layout.port(signal.name(), BinaryInput.class);
                        case ACTUATOR -> layout.actuator(signal.name(), signal.safe(), hold);
                        case SWITCH ->
                            layout.binaryOutput(signal.name(), signal.safe().map(level -> level != 0), hold);
                        case CONSTANT -> {}
                    }
                });
    }

    @Override
    public Device open(DeviceContext context) {
        Duration every = context.settings().get(EVERY);
        CanDevice device = new CanDevice(context, context.port(BUS, CanBus.class), every);
        device.awaitFirstFrames(every);
        return device;
    }
}
