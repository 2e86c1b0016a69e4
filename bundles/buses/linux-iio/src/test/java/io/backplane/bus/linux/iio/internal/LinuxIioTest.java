package io.backplane.bus.linux.iio.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.driver.Device;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinuxIioTest {
    private static final String FOLDER = "/sys/bus/iio/devices/iio:device3/";

    private Replica machine;
    private LinuxIio driver;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root);
        machine.file("/sys/bus/iio/devices/iio:device0/name", "other");
        machine.file(FOLDER + "name", "ads1015");
        driver = new LinuxIio(machine.host);
    }

    @ParameterizedTest
    @CsvSource({
        "0, voltage0_raw=800 voltage0_scale=1.000000000 voltage_scale=9, 0.8",
        "0, voltage0_raw=512 voltage_scale=3.222656250, 1.65",
        "0, voltage0_raw=-100 voltage_offset=-20 voltage0_scale=2, -0.24",
        "0, voltage0_input=1250, 1.25",
        "voltage0-voltage1, voltage0-voltage1_raw=10 voltage-voltage_scale=2 voltage_scale=7, 0.02",
        "temperature, temp_raw=100 temp_offset=0.5 temp_scale=250, 25.125",
        "humidity, humidityrelative_input=45500, 45.5",
        "pressure, pressure_input=100.653, 100653",
        "current1, current1_raw=40 current_scale=0.5, 0.02"
    })
    void readsRawPlusOffsetTimesScaleInOurUnit(String port, String attributes, double expected) {
        for (String attribute : attributes.split(" ", -1)) {
            String[] parts = attribute.split("=", -1);
            machine.file(FOLDER + "in_" + parts[0], parts[1]);
        }
        Device adc = machine.start(
                driver,
                "name=ads1015",
                "channels=1",
                "inputs=voltage0-voltage1,temp,humidityrelative,pressure,current1");
        assertThat(((Sensor) adc.port(port)).read()).isCloseTo(expected, within(1e-9));
        adc.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void portsAreKnownWithoutHardware() {
        assertThat(Replica.layOut(driver, "name=x")).containsExactly("0 V", "1 V", "2 V", "3 V");
        assertThat(Replica.layOut(driver, "name=x", "inputs=Temp,power0"))
                .containsExactly("temperature °C", "power0 W");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=x", "inputs=accel_x"))
                .hasMessageContaining("no IIO channel");
    }

    @Test
    void aChangedGainIsFollowedAndWhatIsMissingIsNamed() {
        machine.file(FOLDER + "in_voltage0_raw", "800");
        machine.file(FOLDER + "in_voltage0_scale", "1");
        machine.file(FOLDER + "in_voltage1_raw", "800");
        Device adc = machine.start(driver, "name=ads1015");
        Sensor first = (Sensor) adc.port("0");
        assertThat(first.read()).isEqualTo(0.8);
        machine.file(FOLDER + "in_voltage0_scale", "2");
        assertThat(first.read()).isEqualTo(1.6);
        machine.file(FOLDER + "in_voltage0_raw", "nan");
        fails(Kind.BAD_DATA, first::read, "nan");
        fails(Kind.UNSUPPORTED, ((Sensor) adc.port("1"))::read, "no scale");
        fails(Kind.UNSUPPORTED, ((Sensor) adc.port("2"))::read, "no channel voltage2");
        assertThat(Replica.examine(driver, "name=ads1015")).contains("iio:device3 (ads1015)", "WARNING");
    }
}
