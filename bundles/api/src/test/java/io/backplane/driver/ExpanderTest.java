package io.backplane.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Subscription;
import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExpanderTest {
    private static final int FAILS = -1;

    /** What the next reads give. INT is low until all are read. */
    private final Deque<Integer> pending = new ArrayDeque<>();

    private final InterruptPin pin = new InterruptPin();

    /** Line 32 would have the same bit as line 0, and so would drive the wrong pin. */
    @ParameterizedTest
    @ValueSource(ints = {0, 33, 40})
    void refusesACountThatAMaskCannotHold(int count) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> expander(count))
                .withMessage("an expander has 1 to 32 lines, not " + count);
    }

    @Test
    void readsAgainWhileTheInterruptStaysLow() {
        assertThat(edgesOfOneInterrupt(1, 0)).containsExactly(true, false);
    }

    @Test
    void readsAgainAfterAFailedRead() {
        assertThat(edgesOfOneInterrupt(FAILS, 1)).containsExactly(true);
    }

    @Test
    void givesUpOnAnInterruptThatIsStuck() {
        assertThat(edgesOfOneInterrupt(0, 0, 0, 0, 1)).isEmpty();
        assertThat(pending).containsExactly(1);
    }

    private List<Boolean> edgesOfOneInterrupt(Integer... reads) {
        List<Boolean> edges = new ArrayList<>();
        GpioLine line = expander(8).line(0);
        line.configure(GpioConfig.INPUT, false);
        line.listen((level, nanoTime, lost) -> edges.add(level));
        pending.addAll(List.of(reads));
        pin.listener.edge(false, 0, 0);
        return edges;
    }

    private Expander expander(int count) {
        DeviceContext context = (DeviceContext) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {DeviceContext.class},
                (proxy, method, arguments) -> method.getName().equals("time") ? Timebase.SYSTEM : Optional.of(pin));
        return new Expander(context, count) {
            @Override
            protected void setUp(int mask, GpioConfig config, int levels) {}

            @Override
            protected void drive(int mask, int levels) {}

            @Override
            protected int readPins() {
                int pins = pending.isEmpty() ? 0 : pending.remove();
                if (pins == FAILS) {
                    throw new HardwareException(HardwareException.Kind.NACK, "no answer");
                }
                return pins;
            }
        };
    }

    private final class InterruptPin implements GpioLine {
        private EdgeListener listener;

        @Override
        public void configure(GpioConfig config, boolean high) {
            if (config.bias() != GpioConfig.Bias.AS_IS) {
                throw new HardwareException(HardwareException.Kind.UNSUPPORTED, "like sysfs GPIO, it has no bias");
            }
        }

        @Override
        public boolean isHigh() {
            return pending.isEmpty();
        }

        @Override
        public void set(boolean high) {}

        @Override
        public Subscription listen(EdgeListener next) {
            listener = next;
            return () -> {};
        }
    }
}
