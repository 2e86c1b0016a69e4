package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code check} says of wirings that look right and are not, and what a unit with such parts shows. */
class RisksIT {
    @TempDir
    static Path folder;

    private static Backplane unit;

    @BeforeAll
    static void start() throws IOException {
        unit = Backplane.in(folder);
        Files.copy(Backplane.example("tmp102.i2cdump"), folder.resolve("probe.txt"));
        unit.simulate(unit.file("wiring.yaml", """
                board: sabrelite
                devices:
                  bridge: {driver: pwm-output, channel: pwm1, frequency: 20 kHz, safe: 0%, hold: 0 s}
                  winch: {driver: h-bridge, power: bridge, in1: gpio5.6, in2: gpio5.7, forward-limit: end}
                  end: {driver: binary-input, pin: gpio5.9}
                  probe: {driver: tmp102, bus: i2c1, address: 0x48, simulate: {dump: probe.txt}}
                """));
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static Result check(String wiring) {
        unit.file("w.yaml", wiring);
        return unit.run("check", "w.yaml");
    }

    @Test
    void aHandClaimOnThePowerDoesNotGetPastALimit() {
        unit.ok("write", "winch", "60%");
        unit.await("the motor to run", () -> unit.ok("sim", "get", "gpio5.6").contains("true"));
        unit.ok("write", "bridge", "80%", "--for", "5min");
        unit.ok("sim", "set", "end", "on");
        unit.await(
                "the lines to rest",
                () -> !unit.ok("sim", "get", "gpio5.6", "gpio5.7").contains("true"));
        assertThat(unit.ok("read", "winch.at-limit")).contains("true");
        assertThat(unit.run("sim", "get", "winch.reverse").text()).contains("use backplane read winch.reverse");
    }

    @Test
    void reloadTellsOfAnEditedDump() throws IOException {
        double before = unit.read("probe");
        unit.file("probe.txt", Files.readString(folder.resolve("probe.txt")).replace("00e7", "0019"));
        assertThat(unit.ok("reload")).isEqualTo("replay the edited dump of device probe\n");
        unit.await("the new reading", () -> unit.read("probe") == 25 && before != 25);
        assertThat(unit.ok("reload")).isEqualTo("Nothing has changed.\n");
    }

    @Test
    void whatIsRiskyIsWarnedOf() {
        assertThat(check("""
                        board: beaglebone-black
                        devices:
                          a: {driver: binary-output, pin: P9_41A}
                          b: {driver: binary-output, pin: P9_41B}
                          c: {driver: binary-output, pin: P9_14}
                          bridge: {driver: pwm-output, channel: EHRPWM1A, safe: 0%}
                          end: {driver: binary-input, pin: P9_12}
                          winch: {driver: h-bridge, power: bridge, in1: P9_23, forward-limit: end}
                          adc: {driver: mcp3008, bus: spi0.0}
                          uart1: {baud: 9600, parity: even}
                          field: {driver: modbus-rtu, port: uart1}
                          d:
                            driver: modbus-device
                            bus: field
                            address: 1
                            points:
                              x: {input: 0, type: float32}
                              y: {input: 1, type: float32}
                              whole: {input: 4, type: int32}
                              flag: {input: 5, bit: 0}
                        """).succeeded().err().lines())
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line).contains(":4: warning: b and a both need the pin P9_41"),
                        line -> assertThat(line).contains("EHRPWM1A", "both need the pin P9_14"),
                        line -> assertThat(line).contains(":8: warning: winch: forward-limit: without in1 and in2"),
                        line -> assertThat(line).contains(":9: warning: adc: witness: is not given"),
                        line -> assertThat(line).contains(":10: warning: uart1: baud has no effect, since field"),
                        line -> assertThat(line).contains(":18: warning: d: points: y: input 1 overlaps x"));
        assertThat(check("""
                        board: raspberry-pi-5
                        devices:
                          a: {driver: binary-output, pin: GPIO18}
                          fan: {driver: pwm-output, channel: PWM2}
                          pulled-up: {driver: mcp3008, bus: CE0, witness: none}
                          watched: {driver: mcp3004, bus: CE1, witness: 3}
                        """).succeeded().err())
                .contains("both need the pin GPIO18")
                .hasLineCount(1);
    }

    @Test
    void aDumpIsLookedAtWithNoSimulationRunning(@TempDir Path elsewhere) {
        try (Backplane idle = Backplane.in(elsewhere)) {
            idle.file("damaged.txt", "00: zz\n");
            idle.file("w.yaml", """
                    board: raspberry-pi-4
                    devices:
                      a: {driver: tmp102, address: 0x48, simulate: {dump: absent.txt}}
                      b: {driver: tmp102, address: 0x49, simulate: {dump: damaged.txt}}
                    """);
            assertThat(idle.run("check", "w.yaml").succeeded().err().lines())
                    .satisfiesExactly(
                            line -> assertThat(line).contains(":3: warning: a: ", "absent.txt"),
                            line -> assertThat(line).contains(":4: warning: b: ", "damaged.txt"));
        }
    }

    @Test
    void anOutputThatWouldStayOnIsRefused() {
        assertThat(check("""
                        board: sabrelite
                        devices:
                          bridge: {driver: pwm-output, channel: pwm1}
                          winch: {driver: h-bridge, power: bridge, in1: gpio5.6}
                          relay: {driver: binary-output, pin: gpio5.7}
                          heater: {driver: time-proportioning, relay: relay}
                        """).exited(1).err())
                .contains(":4: winch: power: would not stop the motor", ":6: heater: relay: has no safe value");
    }

    @Test
    void degreesAreKnownByTheirUsualSpellings() {
        assertThat(check("""
                        board: none
                        devices:
                          can0: {driver: linux-can, device: can0}
                          node: {driver: can-device, bus: can0, signals: {t: {receive: 1, bit: 0, bits: 8, unit: C}}}
                          plc: {driver: modbus-tcp, host: 127.0.0.1}
                          slave: {driver: modbus-device, bus: plc, address: 1, points: {t: {input: 0, unit: degC}}}
                        alarms:
                          a: {when: node.t > 140 °F}
                          b: {when: slave.t > 140 °F}
                        """).succeeded().err()).isEmpty();
    }

    @Test
    void namesFromElsewhereLeadToOurs() {
        assertThat(check("""
                        board: bbb
                        devices:
                          fan: {driver: pwm-output, channel: P9_14}
                          led: {driver: binary-output, pin: GPIO60}
                          adc: {driver: mcp3004, witness: 4}
                        """).exited(1).err())
                .contains("its profile is beaglebone-black", "did you mean P9_14_PWM?", "GPIO60 is gpio1.28", "0 to 3");
        assertThat(check("board: raspberry-pi-zero-w\ndevices: {fan: {driver: pwm-output, channel: PIN12}}")
                        .exited(1)
                        .err())
                .contains("its profile is raspberry-pi-zero\n", "did you mean GPIO18_PWM?");
        assertThat(check("board: cm4").exited(1).err()).contains("its profile is raspberry-pi-4");
        assertThat(check("board: rpi5").exited(1).err()).contains("its profile is raspberry-pi-5");
    }
}
