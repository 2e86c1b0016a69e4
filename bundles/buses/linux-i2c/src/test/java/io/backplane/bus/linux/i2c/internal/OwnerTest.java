package io.backplane.bus.linux.i2c.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.I2cMessage;
import io.backplane.linux.Node;
import io.backplane.linux.replica.Replica;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnerTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        hwmon/hwmon3/name hwmon/hwmon3/temp1_input hwmon/hwmon3/pwm1 | linux-hwmon, name: 16, controller: '*-0049', inputs: [temp1], outputs: [pwm1]
        hwmon/hwmon3/uevent name in0_input | linux-hwmon, name: 16, controller: '*-0049', inputs: [in0]
        iio:device2/in_voltage0_raw iio:device2/in_voltage0_scale | linux-iio, controller: '*-0049', inputs: [voltage0]
        gpiochip7/dev | linux-gpio, controller: '*-0049'
        pwm/pwmchip0/npwm | linux-pwm, controller: '*-0049', channels: 16
        leds/red:fault/brightness | linux-led, name: 'red:fault'
        """)
    void theWiringThatUsesTheKernelsDriverIsSuggested(String files, String entry, @TempDir Path root) {
        Replica machine = new Replica(root);
        String client = "/sys/devices/platform/soc/i2c-1/1-0049";
        machine.link("/sys/bus/i2c/devices/i2c-1", "/sys/devices/platform/soc/i2c-1");
        machine.link("/sys/bus/i2c/devices/1-0049", client);
        machine.link(client + "/driver", "/sys/bus/i2c/drivers/chip");
        Node adapter = new Node("i2c-1", root, root);
        I2cMessage message = new I2cMessage().set(0x49, 0, new byte[1], 0, 1);
        assertThat(Owner.of(machine.host, adapter, message)).isEqualTo("the kernel driver chip;");

        Stream.of(files.split(" ", -1)).forEach(file -> machine.file(client + "/" + file, "16"));
        assertThat(Owner.of(machine.host, adapter, message)).contains("{driver: " + entry + "}");

        machine.link("/sys/bus/i2c/devices/2-0049", "/sys/devices/platform/soc/i2c-2/2-0049");
        assertThat(Owner.of(machine.host, adapter, message)).contains(entry.replace("'*-0049'", "1-0049"));
    }
}
