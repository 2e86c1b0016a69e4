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
import io.backplane.driver.Discovery;
import io.backplane.linux.Abi;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CharacterDeviceTest {
    @TempDir
    Path root;

    private final List<String> heard = new CopyOnWriteArrayList<>();
    private final EdgeListener listener = (level, nanoTime, lost) -> heard.add(level + " " + nanoTime + " " + lost);
    private FakeChips machine;

    @BeforeEach
    void build() {
        machine = new FakeChips(root, 4);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void aChipIsFoundByLabelWhateverItsNumber(int number) {
        LinuxGpio driver = new LinuxGpio(new FakeChips(root.resolve("other"), number).host);
        assertThat(Replica.examine(driver, "label=pinctrl-bcm2711,pinctrl-rp1"))
                .startsWith("OK")
                .endsWith("/dev/gpiochip" + number + " (pinctrl-rp1), 54 lines");
    }

    @Test
    void theLevelIsPartOfTheRequestAndAWriteIsOneCall() {
        GpioLine relay = (GpioLine) chip().port("17");
        relay.configure(new GpioConfig(Mode.OPEN_DRAIN, Bias.PULL_UP, Duration.ZERO), true);
        assertThat(machine.log).containsExactly("request [17] 148 levels 1");
        relay.set(false);
        assertThat(relay.isHigh()).isFalse();
        machine.quiet = true;
        machine.calls = 0;
        assertThat(Replica.allocation(() -> relay.set(true))).isZero();
        assertThat(machine.calls).isEqualTo(10_001);
    }

    @Test
    void discoveryNamesEachChipAndItsLinesAndTakesNone() {
        List<Discovery> chips = new LinuxGpio(machine.host).discover("", false);
        assertThat(chips).map(Discovery::name).containsExactly("gpiochip1", "gpiochip4");
        assertThat(chips.get(1).settings()).hasToString("{controller=[1f000d0000.gpio], lines=[54]}");
        assertThat(chips.get(1).aliases()).hasToString("{17=RELAY}");
        assertThat(machine.log).isEmpty();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void takingAndFailingLeakNothingAndABusyLineNamesItsHolder() {
        Device chip = chip();
        for (int i = 0; i < 100; i++) {
            GpioLine line = (GpioLine) chip.port("17");
            line.configure(GpioConfig.INPUT, false);
            line.listen(listener);
            chip.release("17");
            fails(Kind.BUSY, () -> ((GpioLine) chip.port("8")).configure(GpioConfig.OUTPUT, false), "'spi0 CS0'");
        }
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aGroupMovesTogetherAndMisuseIsRefused() {
        GpioBank bank = (GpioBank) chip().port(GpioBank.PORT);
        int[] group = {5, 3, 9};
        bank.configure(group, GpioConfig.OUTPUT, 0b101);
        bank.set(group, 0b1110);
        assertThat(bank.get(group)).isEqualTo(0b110);
        assertThat(machine.log).containsExactly("request [5, 3, 9] 8 levels 5");
        fails(Kind.BUSY, () -> bank.line(3).configure(GpioConfig.INPUT, false), "[5, 3, 9]");
        fails(Kind.INVALID, () -> bank.line(4).set(true), "configured first");
        fails(Kind.INVALID, () -> bank.line(54).configure(GpioConfig.INPUT, false), "0 to 53");
        fails(Kind.INVALID, () -> bank.configure(new int[] {1, 1}, GpioConfig.INPUT, 0), "once");
        bank.line(4).configure(GpioConfig.INPUT, false);
        fails(Kind.INVALID, () -> bank.line(4).set(true), "is an input");
    }

    @Test
    void gapsInTheSequenceAreLostEdgesAndANewListenerHearsNoOldOnes() {
        GpioLine door = (GpioLine) chip().port("7");
        door.configure(new GpioConfig(Mode.INPUT, Bias.AS_IS, Duration.ofMillis(10)), false);
        Subscription first = door.listen(listener);
        IntStream.of(1, 2, 7).forEach(machine::edge);
        await().until(() -> heard.size() == 3);
        first.close();
        machine.edge(8);
        Subscription second = door.listen(listener);
        machine.edge(9);
        await().until(() -> heard.size() == 4);
        second.close();
        assertThat(heard).containsExactly("true 1000 0", "false 2000 0", "true 7000 4", "true 9000 0");
        assertThat(machine.log).containsExactly("request [7] 34 debounce 10000");
    }

    @Test
    void aSwapNeitherClosesNorReconfiguresAnOutput() {
        for (int swap = 0; swap < 20; swap++) {
            Device chip = chip();
            ((GpioLine) chip.port("17")).configure(GpioConfig.OUTPUT, true);
            chip.close();
            assertThat(machine.levels).isEqualTo(1);
        }
        assertThat(machine.log).containsExactly("request [17] 8 levels 1");
        chip().release("17");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void edgesDuringASwapReachTheSuccessorsListener() {
        for (int swap = 1; swap <= 3; swap++) {
            Device chip = chip();
            GpioLine door = (GpioLine) chip.port("7");
            door.configure(GpioConfig.INPUT, false);
            Subscription subscription = door.listen(listener);
            int expected = swap - 1;
            await().until(() -> heard.size() == expected);
            if (swap == 2) {
                subscription.close();
            }
            chip.close();
            machine.edge(swap);
        }
        assertThat(heard).containsExactly("true 1000 0", "false 2000 0");
        assertThat(machine.log).containsExactly("request [7] 4", "config 34");
        assertThat(machine.open).hasSize(1);
    }

    @Test
    void aSuccessorMayRegroupAndAnUnpluggedChipIsNotKept() {
        Device old = chip();
        ((GpioLine) old.port("1")).configure(GpioConfig.INPUT, false);
        old.close();
        Device chip = chip();
        GpioBank bank = (GpioBank) chip.port(GpioBank.PORT);
        bank.configure(new int[] {1, 2}, GpioConfig.INPUT, 0);
        machine.error = Errno.ENODEV;
        fails(Kind.GONE, () -> bank.get(new int[] {1, 2}));
        chip.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aKernelWithOnlyVersion1FallsBackOnSysfs() {
        machine.version2 = false;
        fails(Kind.UNSUPPORTED, this::chip, "5.10");
        machine.link("/sys/class/gpio/gpiochip512", "/sys/devices/platform/1f000d0000.gpio/gpio/gpiochip512");
        machine.file("/sys/class/gpio/gpiochip512/base", "512");
        machine.file("/sys/class/gpio/export", "");
        LinuxGpio driver = new LinuxGpio(machine.host);
        assertThat(Replica.examine(driver, "label=pinctrl-rp1")).contains("OK", "sysfs from number 512");
        assertThat(Replica.examine(driver, "base=512", "interface=chardev")).contains("ERROR", "version 2");
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void layoutsAgreeWithTheCompiler(Abi abi) throws Exception {
        new Headers(abi, "linux/gpio.h")
                .constants(GpioV2.class, "GPIO_.*")
                .offset("gpiochip_info", "label", GpioV2.CHIP_LABEL)
                .offset("gpiochip_info", "lines", GpioV2.CHIP_LINES)
                .offset("gpio_v2_line_info", "name", GpioV2.INFO_NAME)
                .offset("gpio_v2_line_info", "consumer", GpioV2.INFO_CONSUMER)
                .offset("gpio_v2_line_info", "offset", GpioV2.INFO_OFFSET)
                .offset("gpio_v2_line_info", "flags", GpioV2.INFO_FLAGS)
                .offset("gpio_v2_line_config", "num_attrs", GpioV2.CONFIG_ATTRIBUTE_COUNT)
                .offset("gpio_v2_line_config", "attrs[0].attr.id", GpioV2.CONFIG_ATTRIBUTE_ID)
                .offset("gpio_v2_line_config", "attrs[0].attr.values", GpioV2.CONFIG_ATTRIBUTE_VALUE)
                .offset("gpio_v2_line_config", "attrs[0].mask", GpioV2.CONFIG_ATTRIBUTE_MASK)
                .offset("gpio_v2_line_request", "consumer", GpioV2.REQUEST_CONSUMER)
                .offset("gpio_v2_line_request", "config", GpioV2.REQUEST_CONFIG)
                .offset("gpio_v2_line_request", "num_lines", GpioV2.REQUEST_LINE_COUNT)
                .offset("gpio_v2_line_request", "event_buffer_size", GpioV2.REQUEST_QUEUE_LENGTH)
                .offset("gpio_v2_line_request", "fd", GpioV2.REQUEST_FD)
                .offset("gpio_v2_line_values", "mask", GpioV2.VALUES_MASK)
                .size("gpio_v2_line_event", GpioV2.EVENT_SIZE)
                .offset("gpio_v2_line_event", "id", GpioV2.EVENT_ID)
                .offset("gpio_v2_line_event", "line_seqno", GpioV2.EVENT_SEQUENCE)
                .verify();
    }

    private Device chip() {
        return machine.start(new LinuxGpio(machine.host), "label=pinctrl-rp1");
    }
}
