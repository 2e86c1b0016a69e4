package io.backplane.core.internal.plan;

import io.backplane.bus.GpioLine;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.PortInfo;
import java.time.Duration;

/**
 * A port that a device offers.
 *
 * @param safe an output's safe value, with 0 and 1 for off and on; NaN if it has none
 */
public record PortSpec(PortInfo info, double safe, Duration hold) {
    /** Returns the canonical name. */
    public String name() {
        return info.name();
    }

    /** Returns whether it is an output with a safe value. */
    public boolean hasSafeValue() {
        return !Double.isNaN(safe);
    }

    /** Returns whether only one device or application can be wired to it. */
    public boolean isExclusive() {
        Class<?> type = info.type();
        return type == GpioLine.class
                || type == PwmChannel.class
                || type == SpiDevice.class
                || type == SerialPort.class;
    }
}
