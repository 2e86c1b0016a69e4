package io.backplane.bus.linux.hwmon.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.driver.Device;
import io.backplane.linux.Attribute;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Sensor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinuxHwmonTest {
    private static final String CHIP = "/sys/devices/platform/nct6775.656/hwmon/hwmon3/";
    private static final String[] FAN = {"name=nct6775", "outputs=pwm1"};

    /** Like many real drivers, it takes a duty only in manual mode. */
    private static final class Machine extends Replica {
        String refused = "";
        int readError;

        Machine(Path root) {
            super(root);
        }

        @Override
        protected int store(Path file, String value) {
            boolean automatic = file.endsWith("pwm1")
                    && !Attribute.find(file.resolveSibling("pwm1_enable"))
                            .orElse("1")
                            .equals("1");
            return automatic ? -Errno.EBUSY : refused.equals(file.getFileName() + "=" + value) ? -Errno.EINVAL : 0;
        }

        @Override
        public int reread(int fd, Buffer data, int length) {
            return readError != 0 ? -readError : super.reread(fd, data, length);
        }
    }

    private Machine machine;
    private LinuxHwmon driver;

    @BeforeEach
    void build(@TempDir Path root) {
        boot(root);
        chip(CHIP, "name=nct6775", "pwm1=100", "pwm1_enable=5", "pwm2=80", "pwm2_enable=2");
    }

    /** Starts another process on the same files. */
    private void boot(Path root) {
        machine = new Machine(root);
        driver = new LinuxHwmon(machine.host);
    }

    private void chip(String folder, String... attributes) {
        machine.link("/sys/class/hwmon/" + Path.of(folder).getFileName(), folder);
        set(folder, attributes);
    }

    private void set(String folder, String... attributes) {
        for (String attribute : attributes) {
            String[] parts = attribute.split("=", 2);
            machine.file(folder + parts[0], parts[1]);
        }
    }

    private String fan(String name) {
        return machine.content(CHIP + name + "_enable") + " " + machine.content(CHIP + name);
    }

    private Device take(double percent) {
        Device device = machine.start(driver, FAN);
        ((Actuator) device.port("pwm1")).set(percent);
        return device;
    }

    @ParameterizedTest
    @CsvSource({
        "temp1, temp1_input=-12500, temp1 °C, -12.5",
        "FAN2, fan2_input=1430, fan2 rpm, 1430",
        "in0, in0_input=3312, in0 V, 3.312",
        "curr1, curr1_input=-250, curr1 A, -0.25",
        "power1, power1_input=15500000, power1 W, 15.5",
        "power1, power1_average=7000000, power1 W, 7",
        "energy1, energy1_input=123456789000000, energy1 J, 123456789",
        "humidity1, humidity1_input=45500, humidity1 %RH, 45.5",
        "freq1, freq1_input=852000000, freq1 Hz, 852000000",
        "temp/package ID 0, temp7_input=51000;temp7_label=Package id 0;in7_input=1;in7_label=Package id 0, package-id-0 °C, 51"
    })
    void everyInputReadsInOurUnit(String input, String attributes, String port, double expected) {
        set(CHIP, attributes.split(";", -1));
        assertThat(Replica.layOut(driver, "name=nct6775", "inputs=" + input)).containsExactly(port);
        Device device = machine.start(driver, "name=nct6775", "inputs=" + input);
        Sensor sensor = (Sensor) device.port(port.split(" ", -1)[0]);
        assertThat(sensor.read()).isEqualTo(expected);
        assertThat(Replica.allocation(sensor::read)).isZero();
        device.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aFaultOrAFailedReadFailsOnlyThatCall() throws IOException {
        set(CHIP, "temp1_input=127000", "temp1_fault=1");
        Sensor sensor = (Sensor) machine.start(driver, "name=nct6775").port("temp1");
        fails(Kind.BAD_DATA, sensor::read, "temp1_fault");
        set(CHIP, "temp1_fault=0");
        assertThat(sensor.read()).isEqualTo(127);
        for (String nonsense : List.of("", "-", "12a", "1.2.3", "N/A")) {
            set(CHIP, "temp1_input=" + nonsense);
            fails(Kind.BAD_DATA, sensor::read, "not a number");
        }
        machine.readError = Errno.ENXIO;
        fails(Kind.BAD_DATA, sensor::read, "ENXIO");
        machine.readError = 61;
        fails(Kind.BAD_DATA, sensor::read, "disabled");
        Files.delete(machine.host.path(CHIP + "temp1_input"));
        fails(Kind.GONE, sensor::read, "gone");
    }

    @Test
    void whatIsWrongInTheWiringIsNamed() {
        set(CHIP, "temp1_input=1", "temp1_label=CPU", "temp2_input=2", "temp2_label=CPU");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=hwmon3")).hasMessageContaining("anew at each boot");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=x", "inputs=pwm1"))
                .hasMessageContaining("under outputs");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=x", "outputs=fan1"))
                .hasMessageContaining("like pwm1");
        assertThatThrownBy(() -> Replica.layOut(driver, "name=x", "inputs=in/+12V,in/-12V"))
                .hasMessageContaining("12v");
        assertThat(Replica.examine(driver, "name=nct6775", "inputs=temp/GPU")).contains("ERROR", "temp1 (CPU)");
        assertThat(Replica.examine(driver, "name=nct6775", "inputs=temp/CPU")).contains("more than once");
        assertThat(Replica.examine(driver, "name=nct6775", "outputs=pwm3")).contains("it has pwm1, pwm2");
        assertThat(Replica.examine(driver, "name=it87")).contains("hwmon3 (nct6775)");
    }

    @Test
    void namesakesAreDiscoveredWithWhatTellsThemApart() {
        chip("/sys/devices/platform/soc/i2c-1/1-0048/hwmon/hwmon0/", "name=lm75", "temp1_input=1000");
        // An old driver, whose attributes are the device's.
        String old = "/sys/devices/platform/soc/i2c-1/1-0049/";
        chip(old + "hwmon/hwmon1/");
        machine.link(old + "hwmon/hwmon1/device", old);
        set(old, "name=lm75", "temp1_input=2000", "temp1_label=Inlet air");
        assertThat(driver.discover("", false))
                .map(found -> found.settings().toString())
                .containsExactly(
                        "{name=[lm75], controller=[1-0048], inputs=[temp1]}",
                        "{name=[lm75], controller=[1-0049], inputs=[temp/Inlet air]}",
                        "{name=[nct6775], outputs=[pwm1, pwm2]}");
        fails(Kind.INVALID, () -> machine.start(driver, "name=lm75"), "controller");
        assertThat(((Sensor) machine.start(driver, "name=lm75", "controller=*-0049")
                                .port("temp1"))
                        .read())
                .isEqualTo(2);
        assertThat(machine.writes).isEmpty();
    }

    @Test
    void aFanIsTakenByItsFirstWriteKeptThroughASwapAndHandedBack() {
        Device device = machine.start(driver, FAN);
        Actuator fan = (Actuator) device.port("pwm1");
        assertThat(fan.get()).isCloseTo(39.2, within(0.1));
        machine.check.run();
        device.release("pwm1");
        assertThat(machine.writes).isEmpty();

        fan.set(50);
        device.close();
        Device successor = take(50);
        assertThat(machine.writes).containsExactly("pwm1_enable=1", "pwm1=128", "pwm1=128");
        assertThat(Replica.allocation(() -> machine.check.run())).isZero();
        successor.release("pwm1");
        assertThat(fan("pwm1")).isEqualTo("5 100");
        assertThat(machine.open).isEmpty();
        assertThat(machine.content("borrowed.properties")).doesNotContain("pwm1");
    }

    @Test
    void aLaterProcessHandsBackWhatACrashLeftEvenUnderAnotherNumber() throws IOException {
        take(20);
        boot(machine.root);
        take(30);
        String renumbered = CHIP.replace("hwmon3", "hwmon8");
        Files.move(machine.host.path(CHIP), machine.host.path(renumbered));
        Files.delete(machine.host.path("/sys/class/hwmon/hwmon3"));
        boot(machine.root);
        chip(renumbered);
        machine.start(driver, FAN).release("pwm1");
        assertThat(machine.content(renumbered + "pwm1_enable")).isEqualTo("5");
    }

    @Test
    void aModeThatFirmwareSetSinceARecordIsTheOneThatCounts() {
        take(20);
        boot(machine.root);
        set(CHIP, "pwm1_enable=2");
        take(30).release("pwm1");
        assertThat(fan("pwm1")).startsWith("2 ");
    }

    @Test
    void aFanThatFirmwareResetsIsTakenAgain() {
        Device device = take(20);
        set(CHIP, "pwm1_enable=2", "pwm1=9");
        machine.check.run();
        assertThat(fan("pwm1")).isEqualTo("1 51");
        set(CHIP, "pwm1=9");
        machine.check.run();
        assertThat(fan("pwm1")).isEqualTo("1 51");
        set(CHIP, "pwm1_enable=2");
        ((Actuator) device.port("pwm1")).set(100);
        assertThat(fan("pwm1")).isEqualTo("1 255");
        device.release("pwm1");
        machine.check.run();
        assertThat(fan("pwm1")).isEqualTo("5 100");
    }

    @Test
    void aFanThatLeavesTheSettingsIsHandedBack() {
        take(20).close();
        machine.start(driver, "name=nct6775", "outputs=pwm2");
        assertThat(fan("pwm1")).isEqualTo("5 100");
    }

    @Test
    void aRefusalNeverLeavesAFanSlowWithNobodyInCharge() {
        machine.refused = "pwm1=51";
        fails(Kind.IO, () -> take(20), "cannot write 51");
        assertThat(fan("pwm1")).isEqualTo("5 100");

        machine.refused = "pwm1_enable=5";
        Device device = take(20);
        fails(Kind.IO, () -> device.release("pwm1"), "full speed");
        assertThat(fan("pwm1")).isEqualTo("1 255");
    }

    @Test
    void aRecordThatCannotBeSavedOrReadCostsNoControl() {
        machine.file("borrowed.properties", "hwmon=\\u12");
        machine.file("borrowed.properties.new/in-the-way", "");
        Device device = take(20);
        assertThat(fan("pwm1")).isEqualTo("1 51");
        device.release("pwm1");
        assertThat(fan("pwm1")).isEqualTo("5 100");
    }

    @Test
    void aFanWithNoModeGoesBackToItsDuty() {
        set(CHIP, "pwm3=200");
        assertThat(Replica.examine(driver, "name=nct6775", "outputs=pwm3")).contains("WARNING", "safe: 100%");
        Device device = machine.start(driver, "name=nct6775", "outputs=pwm3");
        ((Actuator) device.port("pwm3")).set(0);
        device.release("pwm3");
        assertThat(machine.writes).containsExactly("pwm3=0", "pwm3=200");
    }

    @Test
    void aThermalZoneIsFoundByItsType() {
        set(
                "/sys/class/thermal/",
                "thermal_zone0/type=acpitz",
                "thermal_zone1/type=acpitz",
                "cooling_device0/type=Fan");
        set("/sys/class/thermal/thermal_zone2/", "type=cpu-thermal", "temp=48312");
        LinuxThermal zones = new LinuxThermal(machine.host);
        Sensor cpu = (Sensor) machine.start(zones, "name=cpu*").port("temperature");
        assertThat(cpu.read()).isEqualTo(48.312);
        set("/sys/class/thermal/thermal_zone2/", "temp=-274000");
        fails(Kind.BAD_DATA, cpu::read, "no valid temperature");
        assertThat(zones.discover("", false))
                .map(found -> found.settings().toString())
                .containsExactly("{device=[thermal_zone0]}", "{device=[thermal_zone1]}", "{name=[cpu-thermal]}");
    }
}
