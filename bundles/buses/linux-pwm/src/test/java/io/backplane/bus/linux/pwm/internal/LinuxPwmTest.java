package io.backplane.bus.linux.pwm.internal;

import static io.backplane.bus.PwmChannel.Polarity.INVERTED;
import static io.backplane.bus.PwmChannel.Polarity.NORMAL;
import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.PwmChannel;
import io.backplane.driver.Device;
import io.backplane.linux.Attribute;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Path;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinuxPwmTest {
    private static final String CHIP = "/sys/class/pwm/pwmchip7/";

    private Replica machine;
    private LinuxPwm driver;
    private String channelPrefix = "pwm";
    private String refused = "";

    /** Enforces the rules of the kernel's PWM core. */
    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root) {
            @Override
            protected int store(Path file, String value) {
                String name = file.getFileName().toString();
                if (name.equals("export")) {
                    if (value.equals("5")) {
                        return -Errno.EBUSY;
                    }
                    Stream.of("period", "duty_cycle", "enable")
                            .forEach(attribute -> file(CHIP + channelPrefix + value + "/" + attribute, "0"));
                    file(CHIP + channelPrefix + value + "/polarity", "normal");
                    return 0;
                }
                ToLongFunction<String> next = key -> Long.parseLong(
                        key.equals(name)
                                ? value
                                : Attribute.find(file.resolveSibling(key)).orElseThrow());
                long period = next.applyAsLong("period");
                boolean running = name.equals("polarity") && next.applyAsLong("enable") == 1;
                return period == 0 || next.applyAsLong("duty_cycle") > period || running || value.equals(refused)
                        ? -Errno.EINVAL
                        : 0;
            }
        };
        machine.device("/sys/class/pwm", "2080000.pwm/pwm/pwmchip7");
        machine.file(CHIP + "export", "");
        machine.file(CHIP + "npwm", "6");
        driver = new LinuxPwm(machine.host);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pwm", "pwm-7:"})
    void aFreshChannelGetsItsPeriodFirstAndARunningOneItsDuty(String prefix) {
        channelPrefix = prefix;
        PwmChannel channel = (PwmChannel) chip().port("0");
        channel.set(200_000, 196_000, NORMAL);
        assertWrites("export=0", "period=200000", "duty_cycle=196000", "enable=1");
        channel.set(181_818, 178_182, NORMAL);
        assertWrites("duty_cycle=178182", "period=181818");
        channel.set(200_000, 196_000, NORMAL);
        assertWrites("period=200000", "duty_cycle=196000");
        channel.set(200_000, 0, NORMAL);
        assertWrites("duty_cycle=0");
        assertThat(channel.state()).isEqualTo(new PwmChannel.State(true, 200_000, 0, NORMAL));
    }

    @Test
    void polarityChangesWhileDisabled() {
        PwmChannel channel = running(chip(), "0");
        channel.set(40_000, 10_000, INVERTED);
        assertWrites("enable=0", "polarity=inversed", "enable=1");
        channel.disable();
        channel.set(40_000, 10_000, INVERTED);
        assertWrites("enable=0", "enable=1");
    }

    @Test
    void aRefusedWaveformLeavesTheOldOneRunning() {
        PwmChannel channel = running(chip(), "0");
        refused = "inversed";
        fails(Kind.INVALID, () -> channel.set(20_000, 5_000, INVERTED), "polarity");
        fails(Kind.INVALID, () -> channel.set(20_000, 20_001, NORMAL), "does not fit");
        assertThat(channel.state()).isEqualTo(new PwmChannel.State(true, 40_000, 10_000, NORMAL));
    }

    @Test
    void neitherASwapNorAReleaseWritesAnything() {
        Device old = chip();
        running(old, "0");
        old.close();
        Device successor = chip();
        ((PwmChannel) successor.port("0")).set(40_000, 10_000, NORMAL);
        successor.release("0");
        assertThat(machine.writes).isEmpty();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aPairRefusesTwoFrequencies() {
        Device chip = chip();
        running(chip, "2");
        PwmChannel partner = (PwmChannel) chip.port("3");
        fails(Kind.INVALID, () -> partner.set(50_000, 0, NORMAL), "3 and 2", "40000");
        partner.set(40_000, 0, NORMAL);
        ((PwmChannel) chip.port("1")).set(50_000, 0, NORMAL);
        assertThat(machine.content(CHIP + "pwm1/period")).isEqualTo("50000");
    }

    @Test
    void aTakenOrMissingChannelSaysSo() {
        fails(Kind.BUSY, () -> chip().port("5"), "kernel driver");
        fails(Kind.INVALID, () -> chip().port("6"), "0 to 5");
        assertThat(Replica.examine(driver, "device=pwmchip7", "channels=8")).contains("OK", "fewer than 8");
    }

    private Device chip() {
        return machine.start(driver, "controller=2080000.pwm", "channels=8", "shared-period=2");
    }

    private PwmChannel running(Device chip, String name) {
        PwmChannel channel = (PwmChannel) chip.port(name);
        channel.set(40_000, 10_000, NORMAL);
        machine.writes.clear();
        return channel;
    }

    private void assertWrites(String... writes) {
        assertThat(machine.writes).containsExactly(writes);
        machine.writes.clear();
    }
}
