package io.backplane.core.internal.device;

import io.backplane.port.HardwareException;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;

final class SensorHandle extends Handle<Sensor> implements Sensor {
    SensorHandle(Socket socket) {
        super(Sensor.class, socket);
    }

    @Override
    public double read() {
        Gate gate = enter("read");
        Session session = gate.open();
        try {
            return measure(port(session));
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public Unit unit() {
        return spec().info().unit().orElse(Unit.NONE);
    }

    @Override
    void tryOut(Sensor port) {
        measure(port);
    }

    private static double measure(Sensor port) {
        double value = port.read();
        if (!Double.isFinite(value)) {
            throw new HardwareException(HardwareException.Kind.BAD_DATA, "the driver returned " + value);
        }
        return value;
    }
}
