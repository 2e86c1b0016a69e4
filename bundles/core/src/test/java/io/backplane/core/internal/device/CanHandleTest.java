package io.backplane.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.driver.Device;
import io.backplane.platform.ChangeException;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Subscription;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CanHandleTest extends Running {
    private static final class Loopback implements Device, CanBus {
        private Listener listener;

        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public void send(CanFrame frame) {
            if (frame.has(CanFrame.REMOTE)) {
                throw new HardwareException(Kind.IO, "bus-off");
            }
            listener.frame(frame, 0);
        }

        @Override
        public Subscription listen(Listener only) {
            assertThat(listener).isNull();
            listener = only;
            return () -> {};
        }

        @Override
        public State state() {
            return State.ACTIVE;
        }
    }

    @Test
    void everyListenerHearsEveryBackendUntilItsUserEnds() throws ChangeException {
        String wiring = "devices: {can0: {driver: can}}";
        bench.driver("can", context -> new Loopback());
        apply(wiring);
        CanBus bus = port("can0", CanBus.class);
        List<String> heard = new ArrayList<>();
        User other = new User("other");
        bus.listen((frame, time) -> {
            throw new IllegalStateException("a bug");
        });
        bus.listen((frame, time) -> heard.add("mine " + frame));
        ((CanBus) other.lease(rack.handle("can0").orElseThrow())).listen((frame, time) -> heard.add("other " + frame));

        bench.driver("can", context -> new Loopback());
        apply(wiring);
        bus.send(CanFrame.parse("001#"));
        other.end();
        assertThat(kindOf(() -> bus.send(CanFrame.parse("002#R")))).isEqualTo(Kind.IO);
        bus.send(CanFrame.parse("003#"));
        assertThat(heard).containsExactly("mine 001#", "other 001#", "mine 003#");
        assertThat(status("can0").failures()).isZero();
    }
}
