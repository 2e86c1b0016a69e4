package io.backplane.core.internal.device;

import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import java.math.BigDecimal;

final class ActuatorHandle extends OutputHandle<Actuator> implements Actuator {
    ActuatorHandle(Socket socket) {
        super(Actuator.class, socket);
    }

    @Override
    public void set(double percent) {
        if (!(percent >= 0 && percent <= 100)) {
            throw refusal(HardwareException.Kind.INVALID, percent + " % is not between 0 and 100 %");
        }
        command(percent);
    }

    @Override
    public double get() {
        Gate gate = enter("get");
        Session session = gate.open();
        try {
            return port(session).get();
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public String safeText() {
        return BigDecimal.valueOf(spec().safe()).stripTrailingZeros().toPlainString() + " %";
    }

    @Override
    void drive(Actuator port, double value) {
        port.set(value);
    }

    @Override
    void tryOut(Actuator port) {
        port.get();
    }
}
