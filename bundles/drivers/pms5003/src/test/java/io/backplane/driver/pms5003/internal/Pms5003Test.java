package io.backplane.driver.pms5003.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSerialPort;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands and frames are those of avaldebe/PyPMS; the first frame is from its capture of a real sensor. */
class Pms5003Test {
    private static final String CAPTURED =
            "424D001C 0000 0008 0008 0000 0008 0008 00D2 0046 002D 001E 0000 0000 9700 02C5";
    private static final String READ = "42 4D E2 00 00 01 71";

    private final ScriptedSerialPort port = new ScriptedSerialPort()
            .expect("42 4D E4 00 01 01 74")
            .expect("42 4D E1 00 00 01 70", "42 4D 00 04 E1 00 01 74");
    private final Bench scripted =
            Bench.of(new Pms5003Driver(), "pms5003").wire("bus", port).set("warm-up", "0 s");

    private static Bench modelled() {
        return Bench.of(new Pms5003Driver(), "pms5003")
                .model(new Pms5003Model())
                .sense("pm1", 5)
                .sense("pm2-5", 12)
                .sense("pm10", 20);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(() -> modelled().readyAfter(Duration.ofSeconds(30)));
    }

    @Test
    void readsARealSensorsFrame() {
        port.expect(READ, CAPTURED);
        assertThat(List.of(scripted.read("pm1"), scripted.read("pm2-5"), scripted.read("pm10")))
                .containsExactly(0.0, 8.0, 8.0);
        assertThat(scripted.value("particles")).isEqualTo(List.of(210.0, 70.0, 45.0, 30.0, 0.0, 0.0));
        assertThat(port.config()).contains(SerialConfig.of(9600));
        port.close();
    }

    @ParameterizedTest
    @CsvSource({"standard, 9", "atmospheric, 8"})
    void givesEitherSetOfMasses(String calibration, double mass) {
        port.expect(READ, CAPTURED.replaceFirst("0008", "0009").replace("02C5", "02C6"));
        assertThat(scripted.set("calibration", calibration).read("pm2-5")).isEqualTo(mass);
    }

    @ParameterizedTest
    @CsvSource({
        "424D001C0005000D00160005000D001602FD00FC001D000F0006000697000000, checksum",
        "424D001C000000000000000000000000000000000000000000000000000000AB, no result yet",
        "424D001C0005000D0016, 10 bytes but no whole frame"
    })
    void refusesABadFrame(String frame, String cause) {
        port.expect(READ, frame);
        assertThatThrownBy(() -> scripted.read("pm10")).hasMessageContaining(cause);
    }

    @Test
    void aSensorThatLostPowerIsReadFromItsStreamButNeverFromAnOldFrame() {
        Bench bench = modelled().set("warm-up", "0 s");
        assertThat(bench.read("pm2-5")).isEqualTo(12);
        assertThat(bench.powerCycle().read("pm2-5")).isEqualTo(12);
        bench.time().sleep(Duration.ofSeconds(5));
        bench.wired("bus", SerialPort.class).read(new byte[0], 0, 0, Duration.ZERO);
        assertThat(bench.sense("pm2-5", 90).read("pm2-5")).isEqualTo(90);
    }
}
