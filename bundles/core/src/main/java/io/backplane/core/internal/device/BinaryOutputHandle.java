package io.backplane.core.internal.device;

import io.backplane.port.BinaryOutput;

final class BinaryOutputHandle extends OutputHandle<BinaryOutput> implements BinaryOutput {
    BinaryOutputHandle(Socket socket) {
        super(BinaryOutput.class, socket);
    }

    @Override
    public void set(boolean on) {
        command(on ? 1 : 0);
    }

    @Override
    public boolean isOn() {
        Gate gate = enter("isOn");
        Session session = gate.open();
        try {
            return port(session).isOn();
        } catch (Throwable e) {
            throw failed(session, e);
        } finally {
            gate.leave();
        }
    }

    @Override
    public void toggle() {
        Gate gate = acquire(rack().timeouts().call());
        try {
            set(!isOn());
        } finally {
            gate.release();
        }
    }

    @Override
    public String safeText() {
        return spec().safe() != 0 ? "on" : "off";
    }

    @Override
    void drive(BinaryOutput port, double value) {
        port.set(value != 0);
    }

    @Override
    void tryOut(BinaryOutput port) {
        port.isOn();
    }
}
