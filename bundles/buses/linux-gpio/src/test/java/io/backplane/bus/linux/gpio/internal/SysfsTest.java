package io.backplane.bus.linux.gpio.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioConfig.Bias;
import io.backplane.bus.GpioConfig.Mode;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.linux.Errno;
import io.backplane.linux.Waiter;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SysfsTest {
    private static final String CLASS = "/sys/class/gpio/";
    private static final long MILLISECOND = 1_000_000;

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private Replica machine;
    private long udevDelay;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root) {
            @Override
            protected int store(Path file, String value) {
                if (file.endsWith("export")) {
                    if (value.equals("520")) {
                        return -Errno.EBUSY;
                    }
                    String line = CLASS + (value.equals("42") ? "pioB10" : "gpio" + value);
                    file(line + "/direction", "in");
                    file(line + "/value", "0");
                    file(line + "/active_low", "0");
                }
                return 0;
            }

            @Override
            public int open(Path file, int flags) {
                boolean early = file.endsWith("direction") && time.elapsed().toNanos() < udevDelay;
                return early ? -Errno.EACCES : super.open(file, flags);
            }
        };
        machine.file(CLASS + "export", "");
        machine.file(CLASS + "unexport", "");
        for (int base : new int[] {32, 512}) {
            machine.file(CLASS + "gpiochip" + base + "/base", Integer.toString(base));
            machine.file(CLASS + "gpiochip" + base + "/ngpio", "32");
            machine.file(CLASS + "gpiochip" + base + "/label", base == 32 ? "fffff600.gpio" : "pinctrl-bcm2835");
        }
    }

    @Test
    void line27ExportsAs539AndStartsAtItsLevelOnceUdevIsDone() {
        udevDelay = 80 * MILLISECOND;
        Device chip = chip();
        GpioLine relay = (GpioLine) chip.port("27");
        relay.configure(GpioConfig.OUTPUT, true);
        relay.set(false);
        assertThat(relay.isHigh()).isFalse();
        chip.release("27");
        assertThat(machine.writes).containsExactly("export=539", "direction=high", "value=0", "unexport=539");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void failuresNameTheirCauseAndLeaveNothingBehind() {
        GpioBank bank = (GpioBank) chip().port(GpioBank.PORT);
        machine.file("/sys/kernel/debug/gpio", " gpio-520 (GPIO8   |spi0 CS0   ) out hi");
        fails(Kind.BUSY, () -> bank.configure(new int[] {1, 8}, GpioConfig.INPUT, 0), "'spi0 CS0'");
        GpioConfig pulled = new GpioConfig(Mode.INPUT, Bias.PULL_UP, Duration.ZERO);
        fails(Kind.UNSUPPORTED, () -> bank.line(2).configure(pulled, false), "bias");
        udevDelay = Long.MAX_VALUE;
        fails(Kind.IO, () -> bank.line(3).configure(GpioConfig.INPUT, false), "the group");
        assertThat(machine.writes)
                .containsExactly("export=513", "export=520", "unexport=513", "export=515", "unexport=515");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void anAt91LineIsFoundByItsNameAndOpenDrainNeverDrivesHigh() {
        GpioLine line =
                (GpioLine) machine.start(new LinuxGpio(machine.host), "base=32").port("10");
        line.configure(new GpioConfig(Mode.OPEN_DRAIN, Bias.AS_IS, Duration.ZERO), false);
        line.set(true);
        assertThat(machine.writes).containsExactly("export=42", "direction=low", "direction=in");
    }

    @Test
    void aSwapNeitherUnexportsNorTurnsALine() {
        Device old = chip();
        ((GpioLine) old.port("27")).configure(GpioConfig.OUTPUT, true);
        machine.file(CLASS + "gpio539/direction", "out");
        machine.writes.clear();
        old.close();
        ((GpioLine) chip().port("27")).configure(GpioConfig.OUTPUT, true);
        assertThat(machine.writes).containsExactly("value=1");
    }

    @Test
    void aChangeDuringASwapReachesTheSuccessorsListener() throws IOException {
        Device old = listening();
        Files.writeString(machine.host.path(CLASS + "gpio519/value"), "1", StandardOpenOption.WRITE);
        await().until(() -> heard.size() == 1);
        old.close();
        machine.file(CLASS + "gpio519/value", "0");
        listening().release("7");
        assertThat(heard).containsExactly("true", "false");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aBounceIsIgnoredAndTheSecondPressIsReported() {
        Debouncer debouncer = new Debouncer(
                Duration.ofMillis(10),
                false,
                (level, nanoTime, lost) -> heard.add(level + " " + nanoTime / MILLISECOND));
        debouncer.sample(true, true, 0);
        debouncer.sample(false, true, MILLISECOND);
        assertThat(debouncer.nanosUntilDue(MILLISECOND)).isEqualTo(Waiter.FOREVER);
        debouncer.sample(true, true, 50 * MILLISECOND);
        assertThat(debouncer.nanosUntilDue(52 * MILLISECOND)).isEqualTo(8 * MILLISECOND);
        debouncer.sample(true, false, 60 * MILLISECOND);
        debouncer.sample(false, true, 100 * MILLISECOND);
        assertThat(debouncer.level()).isTrue();
        debouncer.sample(false, false, 110 * MILLISECOND);
        assertThat(heard).containsExactly("true 60", "false 110");
    }

    @Test
    void aPulseTooShortToReadCountsAsTwoLostEdges() {
        Debouncer debouncer =
                new Debouncer(Duration.ZERO, false, (level, nanoTime, lost) -> heard.add(level + " " + lost));
        debouncer.sample(false, true, 1);
        debouncer.sample(true, true, 2);
        debouncer.sample(false, true, 3);
        assertThat(heard).containsExactly("true 2", "false 0");
    }

    private Device listening() {
        Device chip = chip();
        GpioLine door = (GpioLine) chip.port("7");
        door.configure(GpioConfig.INPUT, false);
        door.listen((level, nanoTime, lost) -> heard.add(Boolean.toString(level)));
        return chip;
    }

    private Device chip() {
        return machine.start(new LinuxGpio(machine.host), "label=pinctrl-bcm2835");
    }
}
