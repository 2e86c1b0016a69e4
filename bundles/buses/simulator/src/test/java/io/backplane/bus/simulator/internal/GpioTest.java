package io.backplane.bus.simulator.internal;

import static io.backplane.bus.simulator.internal.TestRig.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.binaryio.internal.BinaryInputDriver;
import io.backplane.driver.binaryio.internal.BinaryOutputDriver;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException.Kind;
import io.backplane.sim.Simulator;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GpioTest {
    private final TestRig rig = new TestRig().backend("gpio", GpioLine.class, 8);
    private final GpioLine line = rig.port("gpio.0", GpioLine.class);
    private final List<String> edges = new CopyOnWriteArrayList<>();
    private final EdgeListener listener = (level, nanos, lost) -> edges.add(level + "@" + nanos / 1_000_000);

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void debouncingDropsTheBounceAndReportsTheSecondPress() {
        line.configure(new GpioConfig(GpioConfig.Mode.INPUT, GpioConfig.Bias.AS_IS, Duration.ofMillis(10)), false);
        line.listen(listener);
        int level = 1;
        for (int millis : new int[] {1, 49, 50, 50}) {
            rig.simulator.set("gpio.0", level);
            rig.sleep(Duration.ofMillis(millis));
            level ^= 1;
        }
        await().untilAsserted(() -> assertThat(edges).containsExactly("true@60", "false@110"));
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("simulator-edges")));
    }

    @Test
    void aChangeDuringASwapReachesTheListener() {
        line.configure(GpioConfig.INPUT, false);
        line.listen(listener);
        rig.swapSimulator();
        rig.simulator.set("gpio.0", 1);
        GpioLine again = rig.port("gpio.0", GpioLine.class);
        again.configure(GpioConfig.INPUT, false);
        again.listen(listener).close();
        rig.simulator.set("gpio.0", 0);
        assertThat(edges).containsExactly("true@0");
    }

    @Test
    void aLineBelongsToOneGroupUntilItIsReleased() {
        GpioBank bank = rig.port("gpio.lines", GpioBank.class);
        int[] group = {2, 0};
        assertFails(Kind.INVALID, "configured first", line::isHigh);
        bank.configure(group, GpioConfig.OUTPUT, 0b01);
        assertThat(rig.simulator.observe("gpio.2")).isEqualTo(1);
        bank.set(group, 0b10);
        assertThat(bank.get(group)).isEqualTo(0b10);
        assertFails(Kind.BUSY, "gpio.0", () -> line.configure(GpioConfig.INPUT, false));
        assertFails(Kind.INVALID, "0 to 7", () -> bank.get(new int[] {8}));
        rig.device("gpio").release(GpioBank.PORT);
        assertThat(rig.simulator.observe("gpio.0")).isEqualTo(1);
        line.configure(GpioConfig.INPUT, false);
        assertFails(Kind.INVALID, "is an input", () -> line.set(true));
    }

    @Test
    void onlyAnOpenDrainCanBePulledDownFromOutside() {
        line.configure(new GpioConfig(GpioConfig.Mode.OPEN_DRAIN, GpioConfig.Bias.AS_IS, Duration.ZERO), true);
        assertThat(line.isHigh()).isTrue();
        rig.simulator.set("gpio.0", 0);
        assertThat(line.isHigh()).isFalse();
        line.configure(GpioConfig.OUTPUT, true);
        assertThat(line.isHigh()).isTrue();
    }

    @Test
    void anActiveLowInputRestsOffAndTheLatestSettingCounts() {
        rig.part(
                "door",
                new BinaryInputDriver(),
                "binary-input",
                BinaryInput.class,
                null,
                "pin",
                "gpio.0",
                "active",
                "low");
        line.configure(GpioConfig.INPUT, false);
        assertThat(line.isHigh()).isTrue();
        rig.simulator.set("door", 1);
        assertThat(line.isHigh()).isFalse();
        rig.simulator.set("gpio.0", 1);
        assertThat(rig.simulator.observe("door")).isZero();
        rig.simulator.set("door", 1);
        rig.simulator.release("door");
        assertThat(line.isHigh()).isTrue();
    }

    @Test
    void anOutputIsObservedThroughItsLineAndCannotBeSet() {
        rig.part(
                "relay",
                new BinaryOutputDriver(),
                "binary-output",
                BinaryOutput.class,
                null,
                "pin",
                "gpio.0",
                "active",
                "low");
        line.configure(GpioConfig.OUTPUT, false);
        assertThat(rig.simulator.observe("relay")).isEqualTo(1);
        assertThatThrownBy(() -> rig.simulator.set("relay", 1)).hasMessageContaining("backplane write");
        assertThatThrownBy(() -> rig.simulator.set("gpio.1", 2)).hasMessageContaining("0 or 1");
        assertThatThrownBy(() -> rig.simulator.set("gpio.9", 1)).hasMessageContaining("no port gpio.9");
        assertThatThrownBy(() -> rig.simulator.fault("relay", Simulator.Fault.NACK))
                .hasMessageContaining("to gpio");
    }
}
