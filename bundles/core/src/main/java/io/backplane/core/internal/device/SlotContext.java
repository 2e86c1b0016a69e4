package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.DeviceSpec;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Timebase;
import io.backplane.port.Port;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.util.List;
import java.util.Optional;

/** What one opening of a device is given. */
final class SlotContext implements DeviceContext {
    private final Slot slot;
    private final Rack rack;
    private final DeviceSpec spec;
    private final Settings settings;

    SlotContext(Slot slot, Rack rack, DeviceSpec spec, Settings settings) {
        this.slot = slot;
        this.rack = rack;
        this.spec = spec;
        this.settings = settings;
    }

    @Override
    public String name() {
        return spec.name();
    }

    @Override
    public String driver() {
        return spec.type();
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public <P extends Port> Optional<P> findPort(Setting<String> setting, Class<P> type) {
        List<String> names = spec.choices().links().getOrDefault(setting.name(), List.of());
        Handle<?> handle = names.isEmpty() ? null : rack.handles().get(names.get(0));
        return type.isInstance(handle) ? Optional.of(type.cast(handle)) : Optional.empty();
    }

    @Override
    public double startValue(String port, double initial) {
        for (Handle<?> handle : slot.handles()) {
            if (handle instanceof OutputHandle<?> output
                    && output.spec().info().local().equals(port)) {
                return output.startValue(initial);
            }
        }
        throw new IllegalArgumentException("no output '" + port + "' was laid out");
    }

    @Override
    public long[] kept(int count) {
        return slot.kept(count);
    }

    @Override
    public Timebase time() {
        return Timebase.SYSTEM;
    }
}
