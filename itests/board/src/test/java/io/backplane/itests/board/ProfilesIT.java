package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code check} and {@code doctor} make of the shipped profiles. One platform checks many wirings, for speed. */
class ProfilesIT {
    @TempDir
    Path folder;

    @Test
    void onAComputeModule4() throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "raspberrypi,4-compute-module", "brcm,bcm2711")) {
            board.start(Map.of(), "");
            board.assertFound("board=raspberry-pi-4");
            pinsThatTwoNeedAreWarnedOf(board);
            wrongNamesGetHints(board);
            eachModelHasAProfile(board);
        }
    }

    private static void pinsThatTwoNeedAreWarnedOf(BoardReplica board) {
        String clashes = """
                devices:
                  fan: {driver: pwm-output, channel: fan-pin}
                  inlet: {driver: tmp102}
                  adc: {driver: mcp3008, bus: CE0, witness: 7}
                  a: {driver: binary-output, pin: GPIO18}
                  b: {driver: binary-output, pin: PIN5}
                  c: {driver: binary-input, pin: GPIO10}
                  far: {driver: tmp102, bus: i2c4}
                aliases: {fan-pin: GPIO18_PWM}
                """;
        assertThat(check(board, clashes).succeeded().err().lines())
                .containsExactly(
                        "w.yaml:5: warning: a and fan (through fan-pin) both need the pin GPIO18; move one of them",
                        "w.yaml:6: warning: b and inlet (through i2c1) both need the pin PIN5; move one of them",
                        "w.yaml:7: warning: c and adc (through CE0) both need the pin GPIO10; move one of them",
                        "w.yaml:8: warning: far (through i2c4) and adc (through CE0) both need the pin GPIO8; move one of them");
        assertThat(check(board, """
                        devices:
                          i2c1: {scl: GPIO3, sda: GPIO2}
                          inlet: {driver: tmp102}
                          outlet: {driver: tmp102, address: 0x49}
                          adc: {driver: mcp3008, bus: CE0, witness: 7}
                          dac: {driver: mcp3008, bus: CE1, witness: 7}
                          fan: {driver: pwm-output, channel: GPIO12_PWM}
                          a: {driver: binary-output, pin: GPIO18}
                          b: {driver: binary-input, pin: GPIO14, bias: pull-up}
                          far: {driver: tmp102, bus: i2c6}
                          c: {driver: binary-input, pin: GPIO22}
                        pins: {i2c6: [GPIO0, GPIO1]}
                        """).succeeded().err()).isEmpty();
    }

    private static void wrongNamesGetHints(BoardReplica board) {
        assertThat(check(board, """
                        devices:
                          a: {driver: binary-output, pin: PIN17}
                          b: {driver: binary-output, pin: BCM17}
                          c: {driver: binary-output, pin: GPIO4, inverted: true}
                          d: {driver: binary-input, pin: GPIO28}
                          e: {driver: binary-input, pin: GP22, pull_up: true}
                          f: {driver: pwm-output, channel: PWM0, inverted: true}
                          g: {driver: binary-input, pin: D99}
                        """).exited(1).err())
                .contains(
                        "PIN17; pin 17 is 3.3 V; did you mean GPIO17?",
                        "BCM17; did you mean GPIO17?",
                        "inverted for binary-output; did you mean active: low?",
                        "GPIO28; the header has GPIO0 to GPIO27",
                        "D99; backplane ports lists the pins",
                        "GP22; did you mean gpio22?",
                        "did you mean bias: pull-up?",
                        "did you mean polarity: inverted?");
    }

    /** With no profile, or one whose names lead nowhere, there would be a problem or a second warning. */
    private static void eachModelHasAProfile(BoardReplica board) {
        for (String model : List.of("zero", "zero-2", "2", "3", "5")) {
            assertThat(check(board, "board: raspberry-pi-" + model + """

                            devices:
                              a: {driver: tmp102}
                              b: {driver: mcp3008, bus: spi1.2, witness: 7}
                              c: {driver: pwm-output, channel: GPIO12_PWM}
                            """)
                            .succeeded()
                            .err())
                    .contains("not a raspberry-pi-" + model)
                    .hasLineCount(1);
        }
    }

    @Test
    void doctorAdvisesTheOverlayForThePinsInUse() throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "raspberrypi,5-compute-module", "brcm,bcm2712")) {
            String fan = "devices:\n  fan: {driver: pwm-output, channel: GPIO12_PWM}\n";
            assertThat(doctor(board, fan + "  led: {driver: binary-output, pin: GPIO12}\n"))
                    .containsPattern("ok +board +raspberry-pi-5")
                    .containsPattern("error +pwmchip .*dtoverlay=pwm,pin=12,func=4 ")
                    .containsPattern("warning +board .*led and fan .* both need the pin GPIO12");
            assertThat(doctor(board, fan + "  pump: {driver: pwm-output, channel: GPIO19_PWM}\n"))
                    .contains("dtoverlay=pwm-2chan,pin=12,func=4,pin2=19,func2=2 ");
        }
    }

    @Test
    void onABeagleBoneWithHdmiAudioButNoVideo() throws IOException {
        try (BoardReplica board = new BoardReplica(folder, "ti,am335x-bone-black")) {
            board.write("sys/bus/platform/devices/48038000.mcasp/uevent", "");
            assertThat(check(board, """
                            devices:
                              a: {driver: binary-output, pin: P9_25}
                              b: {driver: binary-output, pin: P8_45}
                              adc: {driver: mcp3008, bus: spi1.0, witness: 7}
                              door: {driver: binary-input, pin: P9_12, bias: pull-up}
                              speed: {driver: tachometer, pin: P9_23}
                              fitted: {driver: tachometer, pin: P9_27, bias: as-is}
                            """).succeeded().err().lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains("a needs the pin P9_25, which HDMI audio has", "audio=1"),
                            line -> assertThat(line).contains("adc (through spi1.0) needs the pin P9_28"),
                            line -> assertThat(line).contains("door: bias has no effect on P9_12", "resistor"),
                            line -> assertThat(line).contains("speed: bias has no effect on P9_23"));
        }
    }

    private static Result check(BoardReplica board, String wiring) {
        board.unit.file("w.yaml", wiring);
        return board.unit.run("check", "w.yaml");
    }

    private static String doctor(BoardReplica board, String wiring) {
        return board.unit
                .run("doctor", "--wiring", board.unit.file("w.yaml", wiring).toString())
                .text();
    }
}
