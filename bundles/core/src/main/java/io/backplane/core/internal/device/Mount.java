package io.backplane.core.internal.device;

import io.backplane.core.internal.plan.PortSpec;

/** Where a new handle belongs. */
record Mount(PortSpec spec, Slot slot, Rack rack) {
    Handle<?> newHandle() {
        if (spec.backing() != PortSpec.Backing.DEVICE) {
            return spec.backing() == PortSpec.Backing.VARIABLE ? new VariableHandle(this) : new ParameterHandle(this);
        }
        return switch (spec.info().type().getSimpleName()) {
            case "Sensor" -> new SensorHandle(this);
            case "Actuator" -> new ActuatorHandle(this);
            case "BinaryInput" -> new BinaryInputHandle(this);
            case "BinaryOutput" -> new BinaryOutputHandle(this);
            case "Display" -> new DisplayHandle(this);
            case "Storage" -> new StorageHandle(this);
            case "RealTimeClock" -> new ClockHandle(this);
            case "I2cBus" -> new I2cHandle(this);
            case "SpiDevice" -> new SpiHandle(this);
            case "CanBus" -> new CanHandle(this);
            case "GpioLine" -> new LineHandle(this);
            case "GpioBank" -> new BankHandle(this);
            case "PwmChannel" -> new PwmHandle(this);
            case "SerialPort" -> new SerialHandle(this);
            case "ModbusBus" -> new ModbusHandle(this);
            case "Watchdog" -> new WatchdogHandle(this);
            default -> new ValueHandle(this);
        };
    }
}
