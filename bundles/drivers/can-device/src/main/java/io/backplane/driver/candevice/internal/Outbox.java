package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.driver.DeviceContext;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;

/** One message that is sent, with the latest value of each of its signals. */
final class Outbox {
    private final CanBus bus;
    private final CanFrame frame;
    private boolean unsent = true;

    Outbox(CanBus bus, Message message, DeviceContext context) {
        this.bus = bus;
        frame = message.emptyFrame();
        for (Signal signal : message.signals()) {
            signal.put(
                    frame.data(),
                    signal.role() == Signal.Role.CONSTANT
                            ? signal.initial()
                            : context.startValue(signal.name(), signal.initial()));
        }
    }

    void send() {
        unsent = true;
        bus.send(frame);
        unsent = false;
    }

    /** Reading the port gives what is being sent: a node does not say what it has made of that. */
    Port port(Signal signal) {
        return new Output(signal);
    }

    private final class Output implements Actuator, BinaryOutput {
        private final Signal signal;

        Output(Signal signal) {
            this.signal = signal;
        }

        @Override
        public void set(double percent) {
            if (signal.put(frame.data(), percent) || unsent) {
                send();
            }
        }

        @Override
        public void set(boolean on) {
            set(on ? 1 : 0);
        }

        @Override
        public double get() {
            return Math.max(0, Math.min(100, signal.value(frame.data())));
        }

        @Override
        public boolean isOn() {
            return get() != 0;
        }
    }
}
