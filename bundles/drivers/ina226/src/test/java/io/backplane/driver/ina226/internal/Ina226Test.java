package io.backplane.driver.ina226.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The registers are real chips', from register-dumps/ in groeck/module-tests, whose scripts/ina2xx.sh has the values
 * that Linux gives. Its INA3221 was idle, so that chip's scales are checked only through its limits.
 */
class Ina226Test {
    private static final String[] INA226 = {"w FE r 54 49", "w FF r 22 60"};
    private static final String[] INA3221 = {"w FE r 54 49", "w FF r 32 20"};

    private final ScriptedI2cBus bus = new ScriptedI2cBus();

    private static Bench modelled(String name) {
        Bench bench = Bench.of(new Ina226Driver(), name)
                .model(new Ina226Model())
                .sense("voltage", 24)
                .sense("current", -0.5);
        IntStream.rangeClosed(1, 3)
                .forEach(n -> bench.sense("voltage" + n, 4 * n).sense("current" + n, -0.2 * n));
        return bench;
    }

    private Bench scripted(String name) {
        return Bench.of(new Ina226Driver(), name).wire("bus", bus);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(() -> modelled("ina226").set("alert-below", "20 V"));
        Conformance.verifyStrictly(() -> modelled("ina3221").set("critical", "1 A"));
        assertThat(modelled("ina3221")
                        .set("shunts", "0.1 ohm", "0.05 ohm", "0.2 ohm")
                        .read("power3"))
                .isCloseTo(-7.2, within(1e-9));
    }

    @Test
    void readsARealIna226AsLinuxDoes() {
        String setUp = "w 00 r 45 27";
        bus.expect(0x40, INA226)
                .expect(
                        0x40,
                        setUp,
                        setUp,
                        "w 02 r 0A 4B",
                        setUp,
                        "w 01 r 13 7F",
                        setUp,
                        "w 02 r 0A 4B",
                        "w 01 r 13 7F");
        Bench bench = scripted("ina226").set("shunt", "0.01 ohm");
        assertThat(bench.read("voltage")).isCloseTo(3.294, within(0.0005));
        assertThat(bench.read("current")).isCloseTo(1.248, within(0.0005));
        assertThat(bench.read("power")).as("Linux has steps of 6.25 mW").isCloseTo(4.1125, within(0.00625));
        bus.close();
    }

    @Test
    void setsUpARealIna3221() {
        bus.expect(0x40, INA3221)
                .expect(0x40, "w 00 r 71 27")
                .expect(0x40, INA3221)
                .expect(0x40, "w 00 65 27");
        // Linux shows the limit 7F F8 as 16.38 A, so half of that current is 3F F8 and a step.
        bus.expect(0x40, "w 08 r 7F F8").expect(0x40, INA3221).expect(0x40, "w 08 3F F8", "w 0A r 7F F8", "w 0A 07 D0");
        scripted("ina3221")
                .set("channels", "2")
                .set("shunts", "0.01 ohm")
                .set("warning", "8.19 A", "1 A")
                .open();
        bus.close();
    }

    @ParameterizedTest
    @CsvSource({"alert-current, 0.5 A, 4E 20, 80", "alert-above, 12 V, 25 80, 20", "alert-below, 12 V, 25 80, 10"})
    void armsTheAlert(String setting, String value, String limit, String function) {
        bus.expect(0x40, INA226).expect(0x40, "w 00 r 45 27", "w 07 r 00 00").expect(0x40, INA226);
        bus.expect(0x40, "w 07 " + limit, "w 06 r 00 08", "w 06 " + function + " 08");
        scripted("ina226").set(setting, value).open();
        bus.close();
    }

    @ParameterizedTest
    @CsvSource({"ina226, current, 0.9", "ina226, current, -0.9", "ina3221, current2, 1.7", "ina3221, current2, -1.7"})
    void aClippedCurrentIsAnError(String name, String port, double amperes) {
        assertThatThrownBy(() -> modelled(name).sense(port, amperes).read(port)).hasMessageContaining("smaller shunt");
    }

    @Test
    void namesASiblingAndRefusesWhatTheChipCannotDo() {
        bus.expect(0x40, INA3221);
        assertThatThrownBy(scripted("ina226")::open).hasMessageContaining("use driver: ina3221");
        assertThatThrownBy(modelled("ina226").set("alert-current", "1 A")::ports)
                .hasMessageContaining("with this shunt");
        assertThatThrownBy(modelled("ina226").set("alert-above", "9 V").set("alert-below", "3 V")::ports)
                .hasMessageContaining("one alert");
        assertThatThrownBy(modelled("ina3221").set("shunts", "1 ohm", "2 ohm")::ports)
                .hasMessageContaining("3 channels");
        assertThatThrownBy(modelled("ina3221").set("averaging", "1024")::ports).hasMessageContaining("over 2.5 s");
    }
}
