package io.backplane.bus.simulator.internal;

import static io.backplane.bus.PwmChannel.Polarity.NORMAL;
import static io.backplane.bus.simulator.internal.TestRig.DEADLINE;
import static io.backplane.bus.simulator.internal.TestRig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.bus.I2cBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.bus.Watchdog;
import io.backplane.driver.pwmoutput.internal.PwmOutputDriver;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.sim.SerialChip;
import io.backplane.sim.Simulator;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PortsTest {
    private final TestRig rig = new TestRig();

    @Test
    void aPairOfPwmChannelsSharesItsPeriod() {
        rig.backend("pwm", PwmChannel.class, 4);
        rig.port("pwm.0", PwmChannel.class).set(1000, 250, PwmChannel.Polarity.INVERTED);
        rig.port("pwm.2", PwmChannel.class).set(2000, 0, NORMAL);
        assertThat(rig.simulator.observe("pwm.0")).isEqualTo(75);
        assertFails(
                Kind.INVALID, "pwm.0", () -> rig.port("pwm.1", PwmChannel.class).set(2000, 0, NORMAL));
        assertFails(
                Kind.INVALID, "1001", () -> rig.port("pwm.1", PwmChannel.class).set(1000, 1001, NORMAL));
    }

    @Test
    void spiIsFullDuplexAndBounded() {
        SpiDevice spi =
                rig.backend("spi", SpiDevice.class, 1).chip("flash", "spi", 8).port("spi", SpiDevice.class);
        byte[] data = {1, 0};
        SpiSegment[] segments = {new SpiSegment().set(data, data, 0, 2)};
        spi.transfer(segments);
        assertThat(data).containsExactly(0x23, 2);
        rig.simulator.fault("flash", Simulator.Fault.NACK);
        spi.transfer(segments);
        assertThat(data).containsExactly(-1, -1);
        assertFails(
                Kind.INVALID,
                "bufsiz",
                () -> spi.transfer(new SpiSegment[] {new SpiSegment().set(null, null, 0, 4097)}));
    }

    @Test
    void aTransferWaitsForAModelThatIsAboutToRegister() {
        rig.backend("spi", SpiDevice.class, 1).chip("a", "late-spi", "spi", 8, null);
        rig.backend("i2c", I2cBus.class, 1).chip("b", "late-i2c", "i2c", 8, null);
        byte[] data = {0};
        rig.whileSleeping = () -> rig.offer("late-spi", TestRig.TestChip::new);
        rig.port("spi", SpiDevice.class).transfer(new SpiSegment[] {new SpiSegment().set(data, data, 0, 1)});
        assertThat(data).containsExactly(0x22);
        rig.whileSleeping = () -> rig.offer("late-i2c", TestRig.TestChip::new);
        assertThat(rig.target("i2c", 8).readByte(2)).isEqualTo(0x22);
    }

    @Test
    void serialBytesWaitThroughASwap() {
        rig.backend("uart", SerialPort.class, 1)
                .port("uart", SerialPort.class)
                .write(new byte[] {1, 2, 3}, 1, 2, DEADLINE);
        rig.swapSimulator();
        SerialPort uart = rig.port("uart", SerialPort.class);
        byte[] data = new byte[4];
        assertThat(uart.read(data, 1, 3, DEADLINE)).isEqualTo(2);
        assertThat(data).containsExactly(0, 2, 3, 0);
        assertThat(uart.read(data, 0, 4, Duration.ofMillis(1))).isZero();
    }

    @Test
    void aSerialChipAnswersWithWhatItSensesThroughASwapAndIsSilentUnderAFault() {
        rig.offer("asked", context -> (SerialChip) (heard, said) -> {
            for (; heard.remaining() >= 2; heard.getShort()) {
                said.put((byte) context.sense("temperature"));
            }
        });
        rig.backend("uart", SerialPort.class, 1).chip("probe", "asked", "uart", 8, null);
        rig.simulator.set("probe.temperature", 42);
        byte[] data = new byte[3];
        rig.port("uart", SerialPort.class).write(data, 0, 3, DEADLINE);
        rig.swapSimulator();
        rig.offer("asked", context -> (SerialChip) (heard, said) -> said.put(heard));
        SerialPort uart = rig.port("uart", SerialPort.class);
        assertThat(uart.read(data, 1, 2, DEADLINE)).isEqualTo(2);
        assertThat(data).containsExactly(0, 42, 0);
        rig.simulator.fault("probe", Simulator.Fault.NACK);
        uart.write(data, 0, 3, DEADLINE);
        assertThat(uart.read(data, 0, 3, DEADLINE)).isZero();
    }

    @Test
    void aSerialDeviceWithNoModelSaysSoWhenItIsSet() {
        rig.backend("uart", SerialPort.class, 1).chip("probe", "bare", "uart", 8, null);
        assertThatThrownBy(() -> rig.simulator.set("probe.temperature", 42)).hasMessageContaining("has no chip model");
    }

    @Test
    void aKernelSensorFollowsTheSideDoorAndItsFaults() {
        Sensor adc = rig.backend("adc", Sensor.class, 2).port("adc.1", Sensor.class);
        rig.simulator.set("adc.1", 0.8);
        assertThat(adc.read()).isEqualTo(0.8);
        rig.simulator.release("adc.1");
        assertThat(adc.read()).isEqualTo(1.65);
        rig.simulator.fault("adc", Simulator.Fault.NACK);
        assertFails(Kind.GONE, "unplugged", adc::read);
    }

    @Test
    void aWatchdogShowsTheTimeSinceItWasFed() {
        Watchdog dog = rig.backend("dog", Watchdog.class, 1).port("dog", Watchdog.class);
        rig.sleep(Duration.ofSeconds(3));
        assertThat(rig.simulator.observe("dog")).isEqualTo(3);
        dog.feed();
        assertThat(rig.simulator.observe("dog")).isZero();
    }

    @Test
    void aFanCoolsOnlyTheSensorThatItIsPairedWith() {
        rig.backend("i2c", I2cBus.class, 1)
                .backend("pwm", PwmChannel.class, 1)
                .chip("inlet", "i2c", 0x48)
                .chip("other", "i2c", 0x49)
                .part("fan", new PwmOutputDriver(), "pwm-output", Actuator.class, Unit.PERCENT, "channel", "pwm")
                .application(Map.of("sensor", "inlet.temperature", "fan", "fan"));
        for (double[] row : new double[][] {{0, 70}, {50, 30}, {100, 25.56}}) {
            rig.port("pwm", PwmChannel.class).set(1_000_000, Math.round(row[0] * 10_000), NORMAL);
            rig.swapSimulator();
            rig.sleep(Duration.ofMinutes(5));
            assertThat(rig.simulator.observe("fan")).isEqualTo(row[0]);
            assertThat(rig.simulator.observe("inlet.temperature")).isCloseTo(row[1], within(0.01));
        }
        assertThat(rig.simulator.observe("other.temperature")).isEqualTo(23.5);

        rig.simulator.set("inlet.temperature", 65);
        rig.sleep(Duration.ofMinutes(5));
        assertThat(rig.target("i2c", 0x48).readByte(0)).isEqualTo(65);
        rig.simulator.release("inlet.temperature");
        rig.sleep(Duration.ofSeconds(1));
        assertThat(rig.simulator.observe("inlet.temperature")).isCloseTo(44.75, within(0.01));
    }
}
