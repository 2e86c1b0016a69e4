package io.backplane.bus.linux.gpio.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.driver.Device;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The registers are a plain file, really mapped. */
class MappedTest {
    private static final String[] PAIR = {"set-register=0x1C", "clear-register=0x28"};

    private FakeChips machine;
    private Path registers;

    @BeforeEach
    void build(@TempDir Path root) throws IOException {
        machine = new FakeChips(root, 0);
        registers = Files.write(machine.file("/dev/gpiomem", ""), new byte[8192]);
    }

    @Test
    void aRequestedOutputIsWrittenWithoutTheKernel() throws IOException {
        GpioBank bank = (GpioBank)
                machine.start(new LinuxGpio(machine.host), settings(PAIR)).port(GpioBank.PORT);
        int[] group = {31, 4};
        bank.configure(group, GpioConfig.OUTPUT, 0);
        machine.calls = 0;
        assertThat(Replica.allocation(() -> bank.set(group, 0b01))).isZero();
        assertThat(register(0x1C)).isEqualTo(1 << 31);
        assertThat(register(0x28)).isEqualTo(1 << 4);
        assertThat(machine.calls).isZero();
        assertThat(machine.log).containsExactly("request [31, 4] 8 levels 0");
    }

    @Test
    void openDrainAndHighLinesStillGoThroughTheKernel() throws IOException {
        GpioBank bank = (GpioBank)
                machine.start(new LinuxGpio(machine.host), settings(PAIR)).port(GpioBank.PORT);
        bank.line(3).configure(new GpioConfig(GpioConfig.Mode.OPEN_DRAIN, GpioConfig.Bias.AS_IS, Duration.ZERO), false);
        bank.line(40).configure(GpioConfig.OUTPUT, false);
        machine.calls = 0;
        bank.line(3).set(true);
        bank.line(40).set(true);
        assertThat(machine.calls).isEqualTo(2);
        assertThat(register(0x1C)).isZero();
    }

    @Test
    void aSharedRegisterKeepsOtherBitsTakesOneOutputAndIsHandedBackToTheKernel() throws IOException {
        byte[] ones = new byte[8192];
        Arrays.fill(ones, (byte) -1);
        Files.write(registers, ones);
        Device chip = machine.start(new LinuxGpio(machine.host), settings("data-register=0"));
        GpioLine line = (GpioLine) chip.port("5");
        line.configure(GpioConfig.OUTPUT, true);
        line.set(false);
        assertThat(register(0)).isEqualTo(~(1 << 5));
        fails(Kind.BUSY, () -> ((GpioLine) chip.port("6")).configure(GpioConfig.OUTPUT, true), "only one output");
        assertThat(machine.levels).isEqualTo(1);
        chip.close();
        assertThat(machine.levels).isZero();
        assertThat(Files.readString(Path.of("/proc/self/maps"))).doesNotContain(registers.toString());
    }

    @Test
    void anIncompleteOrMisalignedLayoutIsRefusedInTheWiring() {
        LinuxGpio driver = new LinuxGpio(machine.host);
        assertThatThrownBy(() -> Replica.layOut(driver, settings("set-register=4")))
                .hasMessageContaining("layout");
        assertThatThrownBy(() -> Replica.layOut(driver, settings("data-register=2")))
                .hasMessageContaining("multiple of 4");
    }

    private static String[] settings(String... layout) {
        return Stream.concat(
                        Stream.of("label=pinctrl-rp1", "mapped=on", "registers=/dev/gpiomem", "register-base=0x1000"),
                        Stream.of(layout))
                .toArray(String[]::new);
    }

    private int register(int offset) throws IOException {
        return ByteBuffer.wrap(Files.readAllBytes(registers))
                .order(ByteOrder.nativeOrder())
                .getInt(0x1000 + offset);
    }
}
