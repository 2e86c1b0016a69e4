package io.backplane.app.fancontroller.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.backplane.driver.Timebase;
import io.backplane.port.HardwareException;
import io.backplane.setting.Settings;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class FanControllerTest {
    private static final Duration INTERVAL = Duration.ofMillis(250);

    private final Enclosure unit = new Enclosure();
    private FanLoop loop = unit.newLoop();

    @Test
    void settlesASmallPlantInEightSeconds() {
        double celsius = 40;
        for (int cycle = 1; cycle <= 240; cycle++) {
            run(celsius, 1);
            celsius += 0.25 * (4 - (0.08 + 0.0064 * unit.speed) * (celsius - 20));
            if (cycle >= 32) {
                assertThat(celsius).isCloseTo(30, within(0.3));
            }
        }
        assertThat(unit.speed).isCloseTo(50, within(0.01));
    }

    @Test
    void leavesEitherLimitAtOnceAfterAnHourOnIt() {
        run(50, 14_400);
        assertThat(unit.speed).isEqualTo(100);
        run(30, 1);
        assertThat(unit.speed).isLessThan(35);
        run(10, 14_400);
        assertThat(unit.speed).isEqualTo(20);
        run(31, 1);
        assertThat(unit.speed).isGreaterThan(30);
    }

    @Test
    void theAlarmEndsOnlyBelowTheHysteresis() {
        List<Boolean> alarms = new ArrayList<>();
        for (double celsius : new double[] {60, 60.1, 58.1, 58, 59.9}) {
            run(celsius, 1);
            alarms.add(unit.alarm);
        }
        assertThat(alarms).containsExactly(false, true, true, false, false);
    }

    @Test
    void aFailedSensorMeansFullSpeedAndAlarmUntilItReturns() {
        run(30, 1);
        unit.whileReading = () -> {
            throw new HardwareException(HardwareException.Kind.NACK, "no chip at 0x48");
        };
        run(30, 1);
        assertEmergency("no chip at 0x48");
        unit.whileReading = () -> {};
        run(30, 1);
        assertCalm();
        run(Double.NaN, 1);
        assertEmergency("NaN");
    }

    @Test
    void aFanThatStandsForThreeSecondsHasStalled() {
        unit.rpm = 0;
        run(30, 12);
        assertCalm();
        run(30, 1);
        assertEmergency("stalled");
        unit.rpm = 900;
        run(30, 1);
        assertCalm();
    }

    @Test
    void aFanThatIsMeantToStandHasNotStalled() {
        loop = unit.newLoop("minimum", "0%");
        unit.rpm = 0;
        run(10, 100);
        assertThat(unit.speed).isZero();
        assertThat(unit.alarm).isFalse();
    }

    @Test
    void aFailedFanRaisesTheAlarm() {
        unit.fanBroken = true;
        run(30, 1);
        assertThat(unit.alarm).isTrue();
        assertThat(unit.trouble).contains("no PWM");
    }

    @Test
    void aSuccessorMovesNothingWhateverCameBefore() {
        Random random = new Random(4);
        for (int swap = 0; swap < 2000; swap++) {
            unit.rpm = random.nextInt(10) == 0 ? 0 : 1500;
            run(
                    random.nextBoolean() ? 25 + 10 * random.nextDouble() : 65 * random.nextDouble(),
                    14 + random.nextInt(40));
            double speed = unit.speed;
            boolean alarm = unit.alarm;
            loop = unit.newLoop();
            run(unit.celsius, 1);
            assertThat(unit.speed).isCloseTo(speed, within(1e-9));
            assertThat(unit.alarm).isEqualTo(alarm);
        }
    }

    @Test
    void aWarmCycleAllocatesNothing() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        run(31, 20_000);
        long before = threads.getCurrentThreadAllocatedBytes();
        run(31, 20_000);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(20_000);
    }

    @Test
    void aHungSensorIsStaleAndDoesNotHoldUpDeactivation() throws InterruptedException {
        AtomicReference<Thread> hung = new AtomicReference<>();
        unit.whileReading = () -> {
            hung.set(Thread.currentThread());
            Timebase.SYSTEM.sleep(Duration.ofHours(1));
        };
        FanController controller = new FanController(
                Enclosure.properties("interval", "1 ms", "stale-after", "20 ms"),
                (name, patience) -> unit,
                unit.sensor,
                unit,
                unit,
                null);
        controller.activate();
        await().untilAsserted(() -> assertEmergency("stale"));
        controller.deactivate();
        await().until(() -> !hung.get().isAlive());
        assertThat(unit.trouble).contains("stale");
        assertThat(unit.closed).isTrue();
    }

    @Test
    void refusesAnAlarmBelowTheSetpoint() {
        Settings settings = FanApplication.DECLARATION.parse(Enclosure.properties("alarm-above", "25 °C"));
        assertThatThrownBy(() -> new FanApplication().check(FanApplication.ID, settings))
                .hasMessage("alarm-above: must be above the setpoint");
    }

    private void run(double celsius, int cycles) {
        unit.celsius = celsius;
        for (int cycle = 0; cycle < cycles; cycle++) {
            unit.sleep(INTERVAL);
            loop.cycle();
        }
    }

    private void assertEmergency(String cause) {
        assertThat(unit.speed).isEqualTo(100);
        assertThat(unit.alarm).isTrue();
        assertThat(unit.trouble).contains(cause);
    }

    private void assertCalm() {
        assertThat(unit.speed).isEqualTo(30);
        assertThat(unit.alarm).isFalse();
        assertThat(unit.trouble).isNull();
    }
}
