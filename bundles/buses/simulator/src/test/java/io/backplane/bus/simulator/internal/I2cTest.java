package io.backplane.bus.simulator.internal;

import static io.backplane.bus.simulator.internal.TestRig.DEADLINE;
import static io.backplane.bus.simulator.internal.TestRig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.PwmChannel;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Smbus;
import io.backplane.driver.pwmoutput.internal.PwmOutputDriver;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Unit;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Simulator.Fault;
import java.lang.management.ManagementFactory;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class I2cTest {
    private final TestRig rig = new TestRig()
            .backend("i2c1", I2cBus.class, 1)
            .backend("i2c2", I2cBus.class, 1)
            .chip("inlet", "i2c1", 0x48)
            .chip("mux", "i2c2", 0x70)
            .chip("left", "mux.0", 0x48)
            .chip("right", "mux.1", 0x48);
    private final I2cBus bus = rig.port("i2c1", I2cBus.class);
    private final I2cTarget inlet = rig.target("i2c1", 0x48);

    @Test
    void tellsTheAddressPhaseFromTheDataPhase() {
        assertThatThrownBy(() -> rig.target("i2c1", 0x49).readByte(0))
                .isInstanceOfSatisfying(
                        HardwareException.class, e -> assertThat(e.phase()).isEqualTo(HardwareException.Phase.ADDRESS));
        assertThatThrownBy(() -> inlet.writeByte(7, 1))
                .isInstanceOfSatisfying(
                        HardwareException.class, e -> assertThat(e.phase()).isEqualTo(HardwareException.Phase.DATA));
        assertThat(IntStream.range(8, 0x78).filter(address -> bus.probe(address, 1, DEADLINE)))
                .containsExactly(0x48);
        assertFails(Kind.NACK, "0x48", () -> new I2cTarget(bus, 0x48, I2cMessage.TEN_BIT, DEADLINE).readByte(0));
    }

    @Test
    void keepsTheLimitsAndFlagsOfLinux() {
        inlet.read(new byte[8192], 0, 8192);
        assertFails(Kind.INVALID, "8192", () -> inlet.read(new byte[8193], 0, 8193));
        bus.transfer(
                new I2cMessage[] {
                    I2cMessage.write(0x48, (byte) 6),
                    new I2cMessage().set(0x48, I2cMessage.NO_START, new byte[] {9}, 0, 1)
                },
                DEADLINE);
        assertThat(inlet.readByte(6)).isEqualTo(9);
        byte[] block = new byte[32];
        assertThat(new Smbus(inlet, false).readBlock(3, block)).isEqualTo(2);
        assertThat(block).startsWith(0x44, 0x55, 0);
    }

    @Test
    void reachesEqualAddressesThroughAMultiplexer() {
        rig.simulator.set("left.temperature", 12);
        rig.simulator.set("right.temperature", 10);
        I2cTarget behind = rig.target("i2c2", 0x48);
        assertFails(Kind.NACK, "0x48", () -> behind.readByte(0));
        int[] expected = {0, 12, 10, 12 & 10};
        for (int channels = 1; channels < 4; channels++) {
            rig.target("i2c2", 0x70).writeByte(1, channels);
            assertThat(behind.readByte(0)).isEqualTo(expected[channels]);
        }
    }

    @Test
    void anUnpluggedChipReturnsWithItsPowerOnState() {
        inlet.writeByte(2, 1);
        rig.simulator.fault("inlet", Fault.NACK);
        assertFails(Kind.NACK, "0x48", () -> inlet.readByte(2));
        rig.simulator.fault("inlet", Fault.NONE);
        assertThat(inlet.readByte(2)).isEqualTo(0x22);
    }

    @Test
    void aTimeoutOutlastsRecoveryAndAStuckBusDoesNot() {
        rig.simulator.fault("inlet", Fault.TIMEOUT);
        bus.recover();
        assertFails(Kind.TIMEOUT, "inlet", () -> inlet.readByte(2));
        assertFails(Kind.NACK, "0x49", () -> inlet.plus(1).readByte(2));

        rig.simulator.fault("inlet", Fault.STUCK_BUS);
        assertFails(Kind.TIMEOUT, "SDA", () -> inlet.plus(1).readByte(2));
        assertThat(rig.target("i2c2", 0x70).readByte(2)).isEqualTo(0x22);
        assertThat(bus.recover()).isEqualTo(I2cBus.Recovery.CLOCKED);
        assertThat(inlet.readByte(2)).isEqualTo(0x22);
    }

    @Test
    void aLineStuckLowAnswersAtEveryAddressOfItsBusAndLosesWrites() {
        rig.simulator.fault("inlet", Fault.ZEROS);
        inlet.writeByte(2, 1);
        assertThat(inlet.readByte(2)).isZero();
        assertThat(inlet.plus(1).readByte(2)).isZero();
        assertThat(rig.target("i2c2", 0x70).readByte(2)).isEqualTo(0x22);
        assertFails(Kind.IO, "SDA is stuck low", () -> inlet.confirmedBy(2, 1).readByte(1));
        assertFails(Kind.IO, "SDA is stuck low", () -> inlet.confirmedByBus().readByte(1));

        rig.simulator.fault("inlet", Fault.NONE);
        assertThat(inlet.readByte(2)).isEqualTo(0x22);
        assertThat(inlet.confirmedBy(2, 1).readByte(1)).isZero();
        assertThat(inlet.confirmedByBus().readByte(1)).isZero();
    }

    @Test
    void aMuteChipReadsAsOnesAndABrownOutOnlyResets() {
        inlet.writeByte(2, 1);
        rig.simulator.fault("inlet", Fault.ONES);
        assertThat(inlet.readWord(2)).isEqualTo(0xFFFF);
        assertFails(Kind.NACK, "0x49", () -> inlet.plus(1).readByte(2));
        assertFails(Kind.IO, "all ones", () -> inlet.confirmedBy(2, 1).readByte(1));

        rig.simulator.fault("inlet", Fault.NONE);
        assertThat(inlet.readByte(2)).isEqualTo(1);
        rig.simulator.fault("inlet", Fault.BROWN_OUT);
        assertThat(inlet.readByte(2)).isEqualTo(0x22);
        assertThatThrownBy(() -> rig.simulator.fault("i2c1", Fault.BROWN_OUT)).hasMessageContaining("not a chip");
    }

    @Test
    void registersValuesAndFaultsOutliveTheSimulator() {
        inlet.writeByte(2, 1);
        rig.simulator.set("inlet.temperature", 70);
        rig.simulator.fault("mux", Fault.NACK);
        rig.swapSimulator();
        assertThat(rig.target("i2c1", 0x48).readByte(2)).isEqualTo(1);
        assertThat(rig.target("i2c1", 0x48).readByte(0)).isEqualTo(70);
        assertFails(Kind.NACK, "0x70", () -> rig.target("i2c2", 0x70).readByte(0));
        assertThat(rig.world().values())
                .allSatisfy(kept -> assertThat(kept.getClass().getClassLoader()).isNull());
    }

    @Test
    void loadsOnlyModelsInUseAndNamesAMissingOne() {
        AtomicInteger loads = new AtomicInteger();
        rig.simulator.offer("key", List.of("unused"), () -> {
            loads.incrementAndGet();
            return Optional.empty();
        });
        rig.chip("odd", "homemade", "i2c1", 0x20, null);
        assertThat(inlet.readByte(2)).isEqualTo(0x22);
        assertFails(
                Kind.NACK,
                "homemade has no I2C chip model",
                () -> rig.target("i2c1", 0x20).readByte(0));
        assertThat(loads).hasValue(0);
    }

    @Test
    void letsGoOfAWithdrawnModelsChip() {
        rig.chip("odd", "homemade", "i2c1", 0x20, null);
        List<WeakReference<Chip>> made = new ArrayList<>();
        rig.offer("homemade", context -> {
            throw new ClassCastException("the settings of another version");
        });
        ChipModel model = context -> {
            Chip chip = new TestRig.TestChip(context);
            made.add(new WeakReference<>(chip));
            return chip;
        };
        rig.offer("homemade", model);
        assertThat(inlet.plus(0x20 - 0x48).readByte(2)).isEqualTo(0x22);
        rig.simulator.withdraw(model);
        await().until(() -> {
            System.gc();
            return made.get(0).get() == null;
        });
    }

    @Test
    void aNewModelRenewsOnlyItsOwnChips() {
        rig.chip("odd", "homemade", "i2c1", 0x20, null);
        AtomicInteger made = new AtomicInteger();
        rig.offer("homemade", context -> {
            made.incrementAndGet();
            return new TestRig.TestChip(context);
        });
        rig.target("i2c1", 0x20).readByte(2);
        rig.offer("unrelated", TestRig.TestChip::new);
        rig.target("i2c1", 0x20).readByte(2);
        assertThat(made).hasValue(1);
        rig.offer("homemade", TestRig.TestChip::new);
        rig.target("i2c1", 0x20).readByte(2);
        assertThat(made).hasValue(2);
    }

    @Test
    void aTransactionEndsOnTheChipThatItBeganWith() {
        rig.chip("odd", "homemade", "i2c1", 0x20, null);
        rig.offer("homemade", context -> {
            // This is as if another version had started right after the first message found its chip.
            rig.offer("homemade", TestRig.TestChip::new);
            return new TestRig.TestChip(context);
        });
        assertThat(rig.target("i2c1", 0x20).readByte(2)).isEqualTo(0x22);
    }

    @Test
    void aWarmCycleAllocatesNothing() {
        rig.backend("pwm", PwmChannel.class, 1)
                .backend("gpio", GpioLine.class, 2)
                .part("fan", new PwmOutputDriver(), "pwm-output", Actuator.class, Unit.PERCENT, "channel", "pwm");
        rig.application(Map.of("sensor", "inlet.temperature", "fan", "fan"));
        PwmChannel pwm = rig.port("pwm", PwmChannel.class);
        GpioLine line = rig.port("gpio.0", GpioLine.class);
        line.configure(GpioConfig.OUTPUT, false);
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 0;
        for (int round = 0; round < 3; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 10_000; i++) {
                pwm.set(1000, inlet.readByte(0), PwmChannel.Polarity.NORMAL);
                line.set(!line.isHigh());
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isLessThan(10_000);
    }
}
