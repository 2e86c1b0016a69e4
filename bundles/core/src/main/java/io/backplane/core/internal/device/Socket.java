package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.PortSpec;
import io.backplane.port.Port;

/** Where a new handle belongs. */
record Socket(PortSpec spec, Slot slot, Rack rack) {
    Handle<?> newHandle() {
        Class<? extends Port> type = spec.info().type();
        return switch (type.getSimpleName()) {
            case "Sensor" -> new SensorHandle(this);
            case "Actuator" -> new ActuatorHandle(this);
            case "BinaryInput" -> new BinaryInputHandle(this);
            case "BinaryOutput" -> new BinaryOutputHandle(this);
            case "Display" -> new DisplayHandle(this);
            case "Storage" -> new StorageHandle(this);
            case "RealTimeClock" -> new ClockHandle(this);
            case "I2cBus" -> new I2cHandle(this);
            case "SpiDevice" -> new SpiHandle(this);
            case "GpioLine" -> new LineHandle(this);
            case "GpioBank" -> new BankHandle(this);
            case "PwmChannel" -> new PwmHandle(this);
            case "SerialPort" -> new SerialHandle(this);
            case "Watchdog" -> new WatchdogHandle(this);
            default -> throw new IllegalArgumentException("there is no handle for a " + type.getName());
        };
    }
}
