package io.backplane.core.internal.device;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.I2cBus;
import io.backplane.core.internal.SmallParts;
import io.backplane.driver.Device;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RecoveryTest extends Running {
    private static final String WIRING = "devices: {bus: {driver: i2c}, t: {driver: thermo, bus: bus}}\n";
    private static final String HASTY = "timeouts: {call: 200 ms, open: 1 s, gap: 300 ms}\n";

    private final AtomicInteger opens = new AtomicInteger();
    private final AtomicBoolean broken = new AtomicBoolean();
    private final Semaphore never = new Semaphore(0);

    @BeforeEach
    void quietBus() {
        bench.driver("i2c", context -> name -> (I2cBus) (messages, timeout) -> {});
    }

    @AfterEach
    void letGo() {
        never.release(100);
    }

    private double readUnlessBroken() {
        if (broken.get()) {
            throw new HardwareException(Kind.NACK, "no answer");
        }
        return 20;
    }

    @Test
    void aChipThatReturnsIsInitialisedOnceHoweverManyWantIt() throws Exception {
        bench.driver("thermo", context -> {
            readUnlessBroken();
            opens.incrementAndGet();
            return sensor(this::readUnlessBroken);
        });
        apply(WIRING);
        Sensor sensor = port("t.temperature", Sensor.class);
        broken.set(true);
        List<Future<?>> readers = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            readers.add(threads.submit(() -> await().ignoreExceptions()
                    .pollInterval(Duration.ofMillis(2))
                    .atMost(LONG)
                    .until(() -> sensor.read() == 20)));
        }
        eventually(() -> status("t").state() == State.FAILED);
        assertThat(status("t").cause()).hasValue("no answer");
        broken.set(false);
        for (Future<?> reader : readers) {
            reader.get();
        }
        assertThat(opens).hasValue(2);
        assertThat(status("t").failures()).isEqualTo(1);
    }

    @Test
    void aFailedCheckIsCountedAndReopensADeviceThatNobodyCalls() throws Exception {
        AtomicBoolean reset = new AtomicBoolean();
        bench.driver("thermo", context -> {
            opens.incrementAndGet();
            reset.set(false);
            context.verify(() -> {
                if (reset.get() || broken.get()) {
                    throw new HardwareException(Kind.IO, "the chip has been reset");
                }
            });
            return sensor(() -> 20);
        });
        apply(WIRING + "timeouts: {verify: 100 ms}");

        reset.set(true);
        eventually(() -> opens.get() == 2 && status("t").state() == State.UP);
        assertThat(status("t").failures()).isEqualTo(1);

        broken.set(true);
        eventually(() -> opens.get() >= 4 && status("t").state() == State.FAILED);
        assertThat(status("t").cause()).hasValue("the chip has been reset");
        assertThat(status("t").failures()).as("it was never up in between").isEqualTo(2);
        broken.set(false);
        eventually(() -> status("t").state() == State.UP);
    }

    @Test
    void aChipThatIsResetAgainAndAgainIsMendedAtOnceEachTime() throws Exception {
        List<State> beforeReopening = new CopyOnWriteArrayList<>();
        bench.driver("thermo", context -> {
            if (opens.incrementAndGet() > 1) {
                beforeReopening.add(status("t").state());
            }
            AtomicInteger checks = new AtomicInteger();
            context.verify(() -> {
                if (checks.incrementAndGet() > 1) {
                    throw new HardwareException(Kind.IO, "the chip has been reset");
                }
            });
            return sensor(() -> 20);
        });
        apply(WIRING + "timeouts: {verify: 100 ms}");
        eventually(() -> beforeReopening.size() >= 4);
        assertThat(beforeReopening).as("a device that backs off is failed").doesNotContain(State.FAILED);
    }

    @Test
    void aCheckThatHangsIsNamed() throws Exception {
        bench.driver("thermo", context -> {
            context.verify(() -> context.time().sleep(Duration.ofDays(broken.get() ? 1 : 0)));
            return sensor(() -> 20);
        });
        apply(WIRING + "timeouts: {call: 200 ms, verify: 100 ms}");

        broken.set(true);
        eventually(() -> status("t").cause().orElse("").contains("hung in verify"));
        broken.set(false);
        eventually(() -> status("t").state() == State.UP);
    }

    @Test
    void silenceAtADecimalAddressSuggestsTheHexadecimalOne() throws Exception {
        broken.set(true);
        bench.driver("thermo", context -> sensor(this::readUnlessBroken));
        apply(WIRING.replace("bus: bus", "bus: bus, address: 48"));
        assertThat(status("t").cause())
                .hasValue("no answer (w.yaml:1: address 48 is decimal, which is 0x30; did you mean 0x48?)");
    }

    @Test
    void aDriverThatThrowsIsNamedAndItsCallerGetsAHardwareException() throws Exception {
        bench.driver("thermo", context -> sensor(() -> broken.get() ? (new int[0])[opens.get()] : 20));
        apply(WIRING);
        broken.set(true);
        assertThat(kindOf(port("t.temperature", Sensor.class)::read)).isEqualTo(Kind.IO);
        eventually(() -> status("t").state() == State.FAILED);
        assertThat(status("t").cause().orElseThrow()).contains("ArrayIndexOutOfBoundsException", "RecoveryTest.java:");
    }

    @Test
    void aBadReadingFailsOneCallAndReopensNothing() throws Exception {
        bench.driver("thermo", context -> {
            opens.incrementAndGet();
            return sensor(() -> broken.get() ? Double.NaN : 20);
        });
        apply(WIRING);
        broken.set(true);
        assertThat(kindOf(port("t.temperature", Sensor.class)::read)).isEqualTo(Kind.BAD_DATA);
        broken.set(false);
        assertThat(port("t.temperature", Sensor.class).read()).isEqualTo(20);
        assertThat(opens).hasValue(1);
    }

    @Test
    void aReadThatHangsIsInterruptedAndNamed() throws Exception {
        bench.driver(
                "thermo",
                context -> sensor(() -> {
                    if (broken.get()) {
                        context.time().sleep(Duration.ofDays(1));
                    }
                    return 20;
                }));
        apply(WIRING + HASTY);
        broken.set(true);
        assertThatThrownBy(port("t.temperature", Sensor.class)::read)
                .hasMessage("t: the driver hung in read for more than 200 ms");
        assertThat(Thread.currentThread().isInterrupted()).isFalse();
        eventually(() -> status("t").state() == State.FAILED);
        broken.set(false);
        eventually(() -> status("t").state() == State.UP);
    }

    @Test
    void aBusThatHangsForGoodDelaysNoOtherAndCanBeReplaced() throws Exception {
        bench.driver(
                "i2c",
                context -> name -> (I2cBus) (messages, timeout) -> {
                    if (broken.get() && context.name().equals("bus")) {
                        never.acquireUninterruptibly();
                    }
                });
        bench.driver("thermo", context -> {
            I2cTarget chip = I2cTarget.of(context);
            return sensor(() -> chip.readByte(0));
        });
        String two = WIRING.replace("}}", ", timeout: 1 ms}, other: {driver: i2c}, u: {driver: thermo, bus: other}}")
                + HASTY;
        apply(two);
        broken.set(true);
        Future<Double> stuck = threads.submit(port("t.temperature", Sensor.class)::read);
        eventually(never::hasQueuedThreads);
        assertThat(port("u.temperature", Sensor.class).read()).isZero();
        eventually(() -> status("bus").cause().orElse("").contains("hung in transfer"));

        bench.driver("i2c", context -> name -> (I2cBus) (messages, timeout) -> {});
        apply(two);
        await().ignoreExceptions()
                .atMost(LONG)
                .until(() -> port("t.temperature", Sensor.class).read() == 0);
        assertThat(stuck).isNotDone();
    }

    @Test
    void anOpeningThatHangsIsNamedAndDelaysNoOtherDevice() throws Exception {
        bench.driver("thermo", context -> {
            if (context.name().equals("t")) {
                never.acquireUninterruptibly();
            }
            return sensor(() -> 20);
        });
        devices.move(
                bench.plan(WIRING.replace("}}", "}, u: {driver: thermo, bus: bus, address: 0x49}}") + HASTY),
                Moving.STRICTLY,
                Set.of());
        assertThat(port("u.temperature", Sensor.class).read()).isEqualTo(20);
        eventually(() -> status("t").state() == State.FAILED);
        assertThat(status("t").cause()).hasValue("the driver hung in open for more than 1 s");
        never.release(100);
        eventually(() -> status("t").state() == State.UP);
    }

    @Test
    void aCloseThatHangsDoesNotKeepTheFixOut() throws Exception {
        bench.driver("thermo", context -> new Device() {
            @Override
            public Port port(String name) {
                return Sensor.of(Unit.CELSIUS, () -> 1);
            }

            @Override
            public void close() {
                never.acquireUninterruptibly();
            }
        });
        apply(WIRING + HASTY);
        bench.driver("thermo", context -> sensor(() -> 2));
        apply(WIRING + HASTY);
        assertThat(port("t.temperature", Sensor.class).read()).isEqualTo(2);
        assertThat(status("t").cause().orElseThrow()).contains("hung in close");
    }

    @Test
    void callersWaitOutAShortGapAndAreToldOfALongOne() throws Exception {
        SmallParts.Offered<Driver> first = bench.driver("thermo", context -> sensor(() -> 1));
        apply(WIRING + "timeouts: {gap: 1 min}");
        first.withdraw();
        devices.withdraw(first);
        Future<Double> waiting = threads.submit(port("t.temperature", Sensor.class)::read);
        SmallParts.Offered<Driver> second = bench.driver("thermo", context -> sensor(() -> 2));
        apply(WIRING + HASTY);
        assertThat(waiting.get()).isEqualTo(2);

        second.withdraw();
        devices.withdraw(second);
        assertThatThrownBy(port("t.temperature", Sensor.class)::read)
                .hasMessage("t: its driver test 1.0 has been stopped; start or install it");
        assertThat(status("t").state()).isEqualTo(State.FAILED);
    }

    @Test
    void aProfilesBusOpensOnFirstUseOnce() throws Exception {
        bench.profile("b", "devices: {bus: {driver: i2c}}").driver("i2c", context -> {
            opens.incrementAndGet();
            return name -> (I2cBus) (messages, timeout) -> {};
        });
        apply("board: b");
        assertThat(status("bus").state()).isEqualTo(State.IDLE);
        Callable<Boolean> probe = () -> port("bus", I2cBus.class).probe(0x48, 1, LONG);
        for (Future<Boolean> answer : threads.invokeAll(Collections.nCopies(16, probe))) {
            assertThat(answer.get()).isTrue();
        }
        assertThat(opens).hasValue(1);
    }
}
