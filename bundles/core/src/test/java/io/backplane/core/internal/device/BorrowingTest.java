package io.backplane.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.core.internal.SmallParts;
import io.backplane.driver.Device;
import io.backplane.platform.ChangeException;
import io.backplane.port.Actuator;
import io.backplane.port.Port;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BorrowingTest extends Running {
    private static final double FIRMWARE = -1;
    private static final String FAN = "devices: {fan: {driver: lent, hold: 50 ms}}\n";
    private static final String LOOP = "apps: {a: {app: loop, out: fan}}\n";

    /** It starts as a crash left it. */
    private volatile double duty = 33;

    private volatile boolean failing;
    private final AtomicInteger returns = new AtomicInteger();

    private final class LentFan implements Device, Actuator {
        @Override
        public Port port(String name) {
            return this;
        }

        @Override
        public void set(double percent) {
            duty = percent;
        }

        /** Firmware moves the fan as it likes. */
        @Override
        public double get() {
            return duty == FIRMWARE ? returns.get() * 10 % 100 : duty;
        }

        @Override
        public void release(String name) {
            returns.incrementAndGet();
            duty = FIRMWARE;
        }
    }

    @BeforeEach
    void install() {
        bench.driver("lent", context -> new LentFan());
        bench.loop(context -> {
            Actuator out = context.port(SmallParts.OUT, Actuator.class);
            context.kept("count", 0);
            return seconds -> {
                if (failing) {
                    throw new IllegalStateException("a bug");
                }
                out.set(20);
            };
        });
    }

    private OutputHandle<?> fan() {
        return (OutputHandle<?>) rack.handle("fan").orElseThrow();
    }

    @Test
    void firmwareHasTheFanWheneverNoLoopDoesButNotInASwap() throws ChangeException {
        apply(FAN);
        assertThat(duty).isEqualTo(FIRMWARE);
        apply(FAN + LOOP);
        eventually(() -> duty == 20);
        int before = returns.get();
        bench.driver("lent", context -> new LentFan());
        apply(FAN + LOOP);
        assertThat(returns).hasValue(before);

        failing = true;
        eventually(() -> duty == FIRMWARE && fan().claims().isEmpty());
        failing = false;
        eventually(() -> duty == 20);
        devices.shutDown();
        assertThat(duty).isEqualTo(FIRMWARE);
    }

    @Test
    void aHandClaimEndsByItselfAndAPlainWriteWhenItIsWithdrawn() throws ChangeException {
        apply(FAN);
        fan().hold("test", 70.0, LONG);
        assertThat(duty).isEqualTo(70);
        fan().hold("test", 60.0, Duration.ofMillis(20));
        eventually(() -> duty == FIRMWARE);
        port("fan", Actuator.class).set(40);
        fan().catchUp();
        assertThat(duty).isEqualTo(40);
        fan().withdraw();
        assertThat(duty).isEqualTo(FIRMWARE);
    }

    @Test
    void aSafeValueTakesThePlaceOfFirmwareUntilTheDeviceIsRemoved() throws ChangeException {
        String guarded = FAN.replace("hold", "safe: 90%, hold");
        apply(guarded + LOOP);
        eventually(() -> duty == 20);
        failing = true;
        eventually(() -> duty == 90);
        apply("devices: {}");
        assertThat(duty).isEqualTo(FIRMWARE);
        apply(guarded);
        devices.shutDown();
        assertThat(duty).isEqualTo(90);
    }

    @Test
    void anAlarmKeepsTheFanThroughAShutdown() throws ChangeException {
        bench.driver("thermo", context -> sensor(() -> 80));
        bench.driver("i2c", context -> name -> null);
        apply("""
                devices: {fan: {driver: lent}, bus: {driver: i2c}, t: {driver: thermo, bus: bus}}
                alarms: {fire: {when: t > 70, set: {fan: 0%}}}
                """);
        eventually(() -> duty == 0);
        devices.shutDown();
        assertThat(duty).isZero();
    }

    @Test
    void aSwapIsNotBlamedForWhatFirmwareDoes() throws ChangeException {
        apply(FAN);
        bench.driver("lent", context -> {
            returns.addAndGet(3);
            return new LentFan();
        });
        apply(FAN);
        assertThat(status("fan").swaps()).isEqualTo(1);
    }
}
