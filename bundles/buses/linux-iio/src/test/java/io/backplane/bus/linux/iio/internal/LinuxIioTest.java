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
import java.util.List;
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

    @ParameterizedTest
    @CsvSource({
        "accel, accel_y, m/s², accel_y_raw=-16384 accel_scale=0.000598550, -9.8066432",
        "accel_linear, accel_linear_z, m/s², accel_linear_z_raw=50 accel_scale=0.01, 0.5",
        "anglvel_z, anglvel_z, rad/s, anglvel_z_raw=1000 anglvel_scale=0.001064724, 1.064724",
        "magn, magn_x, µT, magn_x_raw=545 magn_x_scale=0.000917, 49.9765",
        "illuminance, illuminance, lx, illuminance_raw=120 illuminance_scale=0.833333, 99.99996",
        "concentration_co2, concentration_co2, ppm, concentration_co2_raw=415 concentration_co2_scale=0.0001, 415",
        "massconcentration_pm2p5, massconcentration_pm2p5, µg/m³, massconcentration_pm2p5_input=12.34, 12.34",
        "intensity_ir, intensity_ir, '', intensity_ir_raw=77, 77",
        "velocity_magnitude, velocity_magnitude, m/s, velocity_sqrt(x^2+y^2+z^2)_input=1.5, 1.5",
        "rot_yaw, rot_yaw, °, rot_yaw_raw=1440 rot_scale=0.0625, 90",
        "rot_quaternion, rot_quaternion_y, '', rot_quaternion_raw=1;-8192;3;4 rot_quaternion_scale=0.00006103515625, -0.5"
    })
    void everyKindOfChannelHasItsUnit(String input, String port, String unit, String attributes, double expected) {
        for (String attribute : attributes.split(" ", -1)) {
            String[] parts = attribute.split("=", -1);
            machine.file(FOLDER + "in_" + parts[0], parts[1].replace(';', ' '));
        }
        assertThat(Replica.layOut(driver, "name=ads1015", "inputs=" + input)).contains(port + " " + unit);
        Device device = machine.start(driver, "name=ads1015", "inputs=" + input);
        assertThat(((Sensor) device.port(port)).read()).isCloseTo(expected, within(1e-9));
        device.close();
    }

    @Test
    void aVectorHasAPortForEachAxisWhoseReadingAllocatesNothing() {
        assertThat(Replica.layOut(driver, "name=x", "inputs=accel"))
                .containsExactly("accel_x m/s²", "accel_y m/s²", "accel_z m/s²");
        machine.file(FOLDER + "in_accel_x_raw", "-3");
        machine.file(FOLDER + "in_accel_scale", "0.5");
        Sensor x =
                (Sensor) machine.start(driver, "name=ads1015", "inputs=accel").port("accel_x");
        assertThat(Replica.allocation(x::read)).isZero();
    }

    @Test
    void whatCanBeReadIsDiscovered() {
        for (String file : List.of(
                "voltage0_raw",
                "voltage1_raw",
                "voltage0-voltage1_raw",
                "voltage_scale",
                "temp_input",
                "temp_peak_raw",
                "magn_x_raw")) {
            machine.file(FOLDER + "in_" + file, "1");
        }
        assertThat(driver.discover("", false))
                .map(found -> found.settings().toString())
                .containsExactly("{name=[ads1015], channels=[2], inputs=[temp, voltage0-voltage1]}");
    }

    @Test
    void portsAreKnownWithoutHardware() {
        assertThat(Replica.layOut(driver, "name=x")).containsExactly("0 V", "1 V", "2 V", "3 V");
        assertThat(Replica.layOut(driver, "name=x", "inputs=Temp,power0"))
                .containsExactly("temperature °C", "power0 W");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=x", "inputs=smell"))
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
