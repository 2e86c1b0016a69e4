package io.backplane.testkit;

import io.backplane.driver.Device;
import io.backplane.port.HardwareException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds the device on a bench, and the handles that outlive it. */
final class BenchSlot {
    private final Supplier<Device> opening;
    private final BenchSteps steps;
    private final Map<String, BenchHandle> handles = new LinkedHashMap<>();
    private @Nullable Device device;

    BenchSlot(Supplier<Device> opening, BenchSteps steps) {
        this.opening = opening;
        this.steps = steps;
    }

    /** Opens the device, unless it is open. */
    Device device() {
        if (device != null) {
            return device;
        }
        steps.clear(false);
        Device opened = opening.get();
        device = opened;
        try {
            List.copyOf(handles.values()).forEach(BenchHandle::restore);
        } catch (HardwareException e) {
            close();
            throw e;
        }
        return opened;
    }

    BenchHandle handle(String port) {
        return handles.computeIfAbsent(port, key -> new BenchHandle(() -> device().port(key)));
    }

    /** Runs what the open device gave its context. A failure closes the device, and is passed on. */
    void run(Runnable action) {
        device();
        try {
            action.run();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    void close() {
        Device closing = device;
        device = null;
        steps.clear(false);
        handles.values().forEach(BenchHandle::detach);
        if (closing != null) {
            closing.close();
        }
    }

    /** Closes the device, and forgets what a restart of the platform would. */
    void restart() {
        close();
        steps.clear(true);
        handles.values().forEach(BenchHandle::forget);
    }
}
