package io.backplane.driver.mhz19.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.SerialConfig;
import io.backplane.port.WritablePort;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedSerialPort;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The frames are those of avaldebe/PyPMS, with two from its capture of a real MH-Z19B. */
class Mhz19Test {
    private static final String READ = "FF 01 86 00 00 00 00 00 79";
    private static final String CAPTURED = "FF 86 02 7C 42 00 00 00 BA";

    private final ScriptedSerialPort port = new ScriptedSerialPort();
    private final Bench scripted =
            Bench.of(new Mhz19Driver(), "mh-z19").wire("bus", port).set("warm-up", "0 s");

    private static Bench modelled() {
        return Bench.of(new Mhz19Driver(), "mh-z19").model(new Mhz19Model()).sense("co2", 1234);
    }

    @Test
    void conforms() {
        Conformance.verifyStrictly(
                () -> modelled().set("self-calibration", "off").readyAfter(Duration.ofMinutes(3)));
        assertThat(modelled().set("warm-up", "0 s").read("co2")).isEqualTo(1234);
    }

    @Test
    void readsARealSensorsFramesHoweverTheyArrive() {
        port.expect(READ, CAPTURED).expect(READ, "00 FF FF", "86 02", "79 42 00 00 00 BD");
        assertThat(scripted.read("co2")).isEqualTo(636);
        port.arrive(CAPTURED);
        assertThat(scripted.read("co2")).isEqualTo(633);
        assertThat(port.config()).contains(SerialConfig.of(9600));
        port.close();
    }

    @ParameterizedTest
    @CsvSource({"on, A0 00 00 00 00 E6", "off, 00 00 00 00 00 86"})
    void calibrates(String automatic, String bytes) {
        port.expect("FF 01 79" + bytes).expect(READ, CAPTURED).expect("FF 01 87 00 00 00 00 00 78");
        scripted.set("self-calibration", automatic)
                .set("calibration-port", "on")
                .port("calibrate", WritablePort.class)
                .write(true);
        port.close();
    }

    @ParameterizedTest
    @CsvSource({
        "FF8601F40000000084, checksum",
        "FF8701F40000000084, no whole frame",
        "FF860000000000007A, 0 ppm",
        "'', does not answer"
    })
    void refusesABadFrame(String frame, String cause) {
        port.expect(READ, frame);
        assertThatThrownBy(() -> scripted.read("co2")).hasMessageContaining(cause);
    }

    @Test
    void warmsUpThroughASwapAndAgainAfterASilence() {
        port.expect(READ, CAPTURED).expect(READ, CAPTURED).expect(READ).expect(READ, CAPTURED);
        scripted.set("warm-up", "3 min").open().time().sleep(Duration.ofSeconds(100));
        assertThatThrownBy(() -> scripted.swap().read("co2")).hasMessageContaining("warming up for 80 s");
        scripted.time().sleep(Duration.ofSeconds(80));
        assertThat(scripted.read("co2")).isEqualTo(636);
        assertThatThrownBy(() -> scripted.read("co2")).hasMessageContaining("does not answer");
        assertThatThrownBy(() -> scripted.swap().read("co2")).hasMessageContaining("warming up for 180 s");
    }
}
