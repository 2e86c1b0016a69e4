package io.backplane.bus.linux.pwm.internal;

import static io.backplane.bus.PwmChannel.Polarity.NORMAL;
import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.PwmChannel;
import io.backplane.driver.Device;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Path;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A pair of the AM335x, whose driver in Linux remembers a channel's period until it is unexported. */
class SharedPeriodTest {
    private static final String CHIP = "/sys/class/pwm/pwmchip3/";

    @TempDir
    Path root;

    private static final class Ehrpwm extends Replica {
        private final long[] remembered = new long[2];
        private final boolean configuresStopped;
        private int unexportError;

        Ehrpwm(Path root, boolean configuresStopped) {
            super(root);
            this.configuresStopped = configuresStopped;
            device("/sys/class/pwm", "48300200.pwm/pwm/pwmchip3");
            file(CHIP + "unexport", "");
            for (String channel : new String[] {"pwm0/", "pwm1/"}) {
                file(CHIP + channel + "period", "0");
                file(CHIP + channel + "duty_cycle", "0");
                file(CHIP + channel + "enable", "0");
            }
        }

        @Override
        protected int store(Path file, String value) {
            if (file.endsWith("unexport")) {
                assertThat(content(CHIP + "pwm" + value + "/enable")).isEqualTo("0");
                remembered[Integer.parseInt(value)] *= Integer.signum(unexportError);
                return -unexportError;
            }
            int channel = file.getParent().endsWith("pwm0") ? 0 : 1;
            ToLongFunction<String> next =
                    key -> Long.parseLong(file.endsWith(key) ? value : content(CHIP + "pwm" + channel + "/" + key));
            long period = next.applyAsLong("period");
            boolean configures = next.applyAsLong("enable") == 1 || (configuresStopped && !file.endsWith("enable"));
            long other = remembered[1 - channel];
            if (next.applyAsLong("duty_cycle") > period || (configures && other != 0 && other != period)) {
                return -Errno.EINVAL;
            }
            remembered[channel] = configures ? period : remembered[channel];
            return 0;
        }

        /** Returns the chip after both channels have run at 25 kHz and were stopped. */
        Device used() {
            Device chip = start(new LinuxPwm(host), "controller=48300200.pwm", "channels=2", "shared-period=2");
            channel(chip, 0).set(40_000, 30_000, NORMAL);
            channel(chip, 1).set(40_000, 30_000, NORMAL);
            channel(chip, 0).disable();
            channel(chip, 1).disable();
            return chip;
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 20000", "true, 80000", "false, 20000", "false, 80000"})
    void aStoppedPairTakesAnotherPeriod(boolean configuresStopped, long period) {
        Ehrpwm machine = new Ehrpwm(root, configuresStopped);
        Device chip = machine.used();

        channel(chip, 0).set(period, 5_000, NORMAL);
        channel(chip, 1).set(period, 6_000, NORMAL);

        assertThat(channel(chip, 0).state()).isEqualTo(new PwmChannel.State(true, period, 5_000, NORMAL));
        assertThat(channel(chip, 1).state()).isEqualTo(new PwmChannel.State(true, period, 6_000, NORMAL));
        assertThat(machine.writes).containsOnlyOnce("unexport=1").doesNotContain("unexport=0");
        chip.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aPartnerThatCannotBeUnexportedIsNamed() {
        Ehrpwm machine = new Ehrpwm(root, false);
        Device chip = machine.used();
        machine.unexportError = Errno.EACCES;

        fails(Kind.INVALID, () -> channel(chip, 0).set(20_000, 0, NORMAL), "until channel 1 is unexported", "EACCES");
    }

    private static PwmChannel channel(Device chip, int number) {
        return (PwmChannel) chip.port(Integer.toString(number));
    }
}
