package io.backplane.service.web.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SamplerTest {
    private final AtomicLong now = new AtomicLong();
    private final Map<String, Sensor> sensors = new LinkedHashMap<>();
    private final List<Status.Part> devices = new ArrayList<>();
    private final Sampler sampler = new Sampler(platform(), now::get);

    private Platform platform() {
        return (Platform) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Platform.class},
                (proxy, method, args) -> switch (method.getName()) {
                    case "status" -> new Status(Optional.empty(), true, true, List.of(), devices, List.of());
                    case "ports" ->
                        sensors.keySet().stream()
                                .map(name -> new PortInfo(name, name, "", Sensor.class, Optional.of(Unit.VOLT)))
                                .map(info -> new PortStatus(info, List.of(), List.of(), 0, Map.of(), Optional.empty()))
                                .toList();
                    case "port" -> sensors.get(args[0]);
                    default -> throw new UnsupportedOperationException(method.getName());
                });
    }

    private void add(String name, State state, DoubleSupplier measurement) {
        sensors.put(name, Sensor.of(Unit.VOLT, measurement));
        devices.add(new Status.Part(name, "test", "test 1", List.of(), state, Optional.empty(), 0, 0));
    }

    @AfterEach
    void close() {
        sampler.close();
    }

    @Test
    void tenObserversShareOneReadAPeriodAndIdleDevicesStayClosed() throws Exception {
        AtomicInteger reads = new AtomicInteger();
        add("used", State.UP, reads::incrementAndGet);
        add("spare", State.IDLE, reads::incrementAndGet);
        for (double expected = 1; expected <= 3; expected++) {
            for (int observer = 0; observer < 10; observer++) {
                assertThat(sampler.take(Duration.ofMinutes(1)).get("used").value())
                        .contains(expected);
            }
            now.addAndGet(Sampler.PERIOD.toNanos());
        }
        assertThat(reads).hasValue(3);
    }

    @Test
    void aHungBusLosesItsStaleValueAndHoldsUpNoOther() throws Exception {
        Semaphore answers = new Semaphore(1);
        add("hung", State.UP, () -> {
            answers.acquireUninterruptibly();
            return 1;
        });
        add("well", State.UP, () -> now.get() / 1e9);
        assertThat(sampler.take(Duration.ofMinutes(1)).get("hung").value()).contains(1.0);
        for (double second : new double[] {1, 20}) {
            await().until(() -> {
                now.set((long) (second * 1e9));
                return sampler.take(Duration.ofMillis(200)).get("well").value().equals(Optional.of(second));
            });
        }
        assertThat(sampler.take(Duration.ZERO).get("hung").value()).isEmpty();
        assertThat(answers.getQueueLength()).isOne();
        answers.release();
    }
}
