package io.backplane.bus.linux.gpio.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.linux.Errno;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debouncing on a chip like the AM335x, which counts to 7.936 ms and has one time for all its lines. */
class DebounceTest {
    private static final long MILLI = 1_000_000;

    private final List<Boolean> heard = new CopyOnWriteArrayList<>();
    private final EdgeListener listener = (level, nanoTime, lost) -> heard.add(level);
    private FakeChips machine;
    private Device chip;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new FakeChips(root, 4);
        machine.longestDebounce = 7936;
    }

    @Test
    void aTimeThatTheChipRefusesIsKeptInSoftware() {
        GpioLine button = input("off", 10);
        button.listen(listener);
        long start = System.nanoTime() - 1000 * MILLI;

        // A bounce, a press of 50 ms, and a press that lasts.
        Object kernel = machine;
        synchronized (kernel) {
            long[] millis = {0, 1, 50, 100, 200};
            for (int i = 0; i < millis.length; i++) {
                machine.edge(i + 1, start + millis[i] * MILLI);
            }
        }

        await().until(() -> heard.size() >= 3);
        assertThat(button.isHigh()).isTrue();
        chip.release("7");
        assertThat(heard).containsExactly(true, false, true);
        assertThat(machine.log).containsExactly("refused", "request [7] 4", "config 34", "close");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aReadingWaitsForTheLevelToLastAndFailsWithTheChip() {
        GpioLine button = input("on", 600_000);
        machine.edge(1, System.nanoTime());
        assertThat(button.isHigh()).isFalse();

        machine.error = Errno.ENODEV;
        fails(Kind.GONE, button::isHigh);
        chip.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void zeroIsSentOnlyToEndTheLinesOwnTime() {
        GpioLine button = input("off", 0);
        button.configure(debounced(5), false);
        button.configure(debounced(0), false);
        chip.release("7");
        assertThat(machine.log)
                .containsExactly("request [7] 4", "config 34 debounce 5000", "config 34 debounce 0", "close");
    }

    @Test
    void aProfileCanKeepEvenShortTimesFromTheKernel() {
        input("on", 5);
        chip.release("7");
        assertThat(machine.log).containsExactly("request [7] 4", "config 34", "close");
    }

    @Test
    void aChangeDuringASwapIsReportedAndTheRefusalDoesNotEndTheEdges() {
        input("off", 10).listen(listener);
        chip.close();
        machine.edge(1, System.nanoTime());
        machine.log.clear();

        input("off", 10).listen(listener);

        await().until(() -> heard.size() == 1);
        machine.edge(2, System.nanoTime());
        await().until(() -> heard.size() == 2);
        chip.release("7");
        assertThat(heard).containsExactly(true, false);
        assertThat(machine.log).containsExactly("refused", "config 34", "close");
    }

    @Test
    void aListenerOutlastsAChangeOfWhoDebounces() {
        GpioLine button = input("off", 10);
        button.listen(listener);
        button.configure(debounced(0), false);
        machine.edge(1, System.nanoTime());
        await().until(() -> heard.size() == 1);

        button.configure(debounced(10), false);
        machine.edge(2, System.nanoTime());
        await().until(() -> heard.size() == 2);
        chip.release("7");
        assertThat(heard).containsExactly(true, false);
    }

    private GpioLine input(String inSoftware, int millis) {
        chip = machine.start(new LinuxGpio(machine.host), "label=pinctrl-rp1", "software-debounce=" + inSoftware);
        GpioLine line = (GpioLine) chip.port("7");
        line.configure(debounced(millis), false);
        return line;
    }

    private static GpioConfig debounced(int millis) {
        return new GpioConfig(GpioConfig.Mode.INPUT, GpioConfig.Bias.AS_IS, Duration.ofMillis(millis));
    }
}
