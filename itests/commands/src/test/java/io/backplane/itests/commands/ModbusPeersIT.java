package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Loopback;
import io.backplane.itests.support.RunningProcess;
import jakarta.json.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our client and our server against other people's Modbus: mbpoll, which is libmodbus, pymodbus and Wireshark. */
@Tag("system")
class ModbusPeersIT {
    private static final String POINTS = """
            x-points: &points
              temperature: {input: 0, type: int16, scale: 0.1, unit: °C}
              flow: {input: 1, type: float32}
              energy: {input: 3, type: int64}
              count: {input: 7, type: uint32, word-order: low-first}
              error: {input: 9, type: float64, word-order: low-first}
              fault: {discrete: 9}
              demand: {holding: 1, full: 64000, initial: 25%, safe: 100%}
              limit: {holding: 2, type: float32, writable: on}
              lamp: {coil: 10, writable: on}
            """;

    @TempDir
    Path folder;

    private String mbpoll(String arguments) {
        return RunningProcess.tool(folder, ("mbpoll -1 -0 -o 10 " + arguments).split(" ", -1))
                .out();
    }

    private RunningProcess slave(String transport, Object where) {
        Path script = Backplane.project().resolve("itests/commands/src/test/resources/modbus-slave.py");
        return RunningProcess.in(folder, "/usr/bin/python3", script.toString(), transport, where.toString());
    }

    /** Two pseudo-terminals, back to back. They have no parity. */
    private RunningProcess cable(String one, String other) {
        RunningProcess socat = RunningProcess.in(
                folder, "socat", "-d", "-d", "pty,raw,echo=0,link=" + one, "pty,raw,echo=0,link=" + other);
        socat.awaitOutput("starting data transfer loop");
        return socat;
    }

    @Test
    void mbpollReadsTheExamplesTemperatureAndChangesItsSetpoint() {
        try (Backplane unit = Backplane.in(folder)) {
            unit.simulate(Backplane.example("modbus.yaml"));
            unit.ok("sim", "set", "inlet.temperature", "70");
            unit.await("70 °C", () -> mbpoll("-p 15020 -t 3 -r 0 127.0.0.1").matches("(?s).*\\[0]:\\s+700\n.*"));
            unit.await(
                    "full speed",
                    () -> mbpoll("-p 15020 -t 3:float -B -r 1 127.0.0.1").matches("(?s).*\\[1]:\\s+3000\n.*"));
            mbpoll("-p 15020 -t 4 -r 0 127.0.0.1 275");
            assertThat(unit.read("cooling.setpoint")).isEqualTo(27.5);
        }
    }

    @Test
    void pymodbusIsDrivenOverBothTransportsAndMbpollIsServedOverRtu() throws IOException {
        int port = Loopback.freePort();
        try (Backplane unit = Backplane.in(folder);
                RunningProcess unusedField = cable("field", "slave");
                RunningProcess unusedBuilding = cable("building", "master");
                RunningProcess unusedTcp = slave("tcp", port);
                RunningProcess unusedRtu = slave("rtu", "slave")) {
            unit.start(
                    "--dev",
                    "--wiring",
                    unit.file("wiring.yaml", POINTS + """
                    board: none
                    devices:
                      tty1: {driver: linux-serial, device: %1$s/field}
                      tty2: {driver: linux-serial, device: %1$s/building}
                      line: {driver: modbus-rtu, port: tty1, parity: none}
                      lan: {driver: modbus-tcp, host: 127.0.0.1, port: %2$d}
                      rtu: {driver: modbus-device, bus: line, address: 1, timeout: 3 s, points: *points}
                      tcp: {driver: modbus-device, bus: lan, address: 1, timeout: 3 s, points: *points}
                    apps:
                      bms:
                        app: modbus-server
                        port: tty2
                        parity: none
                        address: 7
                        timeout: 5 s
                        points:
                          tcp.flow: {input: 0, type: float32, word-order: low-first}
                          tcp.lamp: {coil: 0, writable: on}
                    """.formatted(folder, port))
                            .toString());
            for (String[] pair : new String[][] {{"rtu", "line"}, {"tcp", "lan"}}) {
                drive(unit, pair[0], pair[1]);
            }
            swapUnderTraffic(unit);
            String master = "-m rtu -P none -a 7 ";
            assertThat(mbpoll(master + "-t 3:float -r 0 ./master")).containsPattern("\\[0]:\\s+1.5\n");
            mbpoll(master + "-t 0 -r 0 ./master 0");
            assertThat(unit.ok("why", "tcp.lamp")).contains("false (hand, bms)");

            unit.stop();
            assertThat(mbpoll("-p " + port + " -r 1 127.0.0.1"))
                    .as("the safe value")
                    .contains("64000");
            mbpoll("-p " + port + " -r 1 127.0.0.1 5");
            assertThat(unit.ok("safe")).contains("rtu.demand", "tcp.demand");
            assertThat(mbpoll("-p " + port + " -r 1 127.0.0.1"))
                    .as("with the platform down")
                    .contains("64000");
        }
    }

    private void swapUnderTraffic(Backplane unit) {
        Supplier<List<String>> errors = () ->
                unit.run("ports", "--json").succeeded().json().asJsonArray().getValuesAs(JsonObject.class).stream()
                        .map(port -> port.getString("name") + Objects.requireNonNull(port.get("errors")))
                        .toList();
        List<String> before = errors.get();
        try (RunningProcess traffic = unit.launch("watch", "rtu.flow", "--interval", "5ms")) {
            traffic.awaitOutput("1.5");
            for (String artifact : List.of("backplane-bus-linux-serial", "backplane-service-modbus")) {
                Path jar = BundleCopy.of(artifact).version("99.0.0").writeTo(folder.resolve(artifact + ".jar"));
                unit.ok("install", jar.toString(), "--probation", "0s");
            }
            assertThat(traffic.isAlive()).as(traffic::output).isTrue();
        }
        assertThat(Stream.of("tty1", "line", "rtu", "bms")
                        .map(name -> unit.part(name).getString("bundle")))
                .allMatch(bundle -> bundle.endsWith(" 99.0.0"));
        assertThat(errors.get()).isEqualTo(before);
    }

    private static void drive(Backplane unit, String device, String bus) {
        String[] read = Stream.concat(
                        Stream.of("read", "--json"),
                        Stream.of("temperature", "flow", "energy", "count", "error", "demand")
                                .map(point -> device + "." + point))
                .toArray(String[]::new);
        assertThat(unit.run(read).succeeded().json().asJsonArray().getValuesAs(JsonObject.class))
                .map(reading -> reading.getJsonNumber("value").doubleValue())
                .containsExactly(-22.7, 1.5, -0x1p62, 4_000_000_001.0, -0.1, 25.0);
        assertThat(unit.read(device + ".fault")).isEqualTo(1);
        assertThat(unit.ok("modbus", "read", bus, "1", "input", "3", "--type", "int64"))
                .contains("-4611686018427387905");
        unit.ok("write", device + ".limit", "-2.5");
        unit.ok("write", device + ".lamp", "on");
        unit.ok("modbus", "write", bus, "1", "holding", "4", "-2", "3", "--type", "int16");
        unit.ok("modbus", "write", bus, "1", "coil", "7", "on", "off", "on");
        assertThat(unit.ok("modbus", "read", bus, "1", "holding", "1", "5"))
                .containsSubsequence("0x3e80", "0xc020", "0x0000", "0xfffe", "0x0003");
        assertThat(unit.ok("modbus", "read", bus, "1", "coil", "6", "6").replaceAll("(?m)^ *\\d+  |\n", ""))
                .isEqualTo("010110");
        assertThat(unit.run("modbus", "read", bus, "1", "input", "99").exited(1).err())
                .contains("exception 2");
        assertThat(unit.ok("modbus", "scan", bus, "--to", "2", "--timeout", "1s")
                        .strip())
                .isEqualTo("1  ok");
    }

    /** Our client reaches our server through socat, which writes down what passes. */
    @Test
    void tsharkDecodesOurTcpFramesAndOurTrace() throws IOException {
        int server = Loopback.freePort();
        int slave = Loopback.freePort();
        int relay = Loopback.freePort();
        try (Backplane unit = Backplane.in(folder);
                RunningProcess unusedSlave = slave("tcp", slave);
                RunningProcess socat = RunningProcess.in(
                        folder,
                        "socat",
                        "-x",
                        "tcp-listen:" + relay + ",bind=127.0.0.1,fork",
                        "tcp:127.0.0.1:" + server)) {
            unit.start(
                    "--wiring",
                    unit.file("wiring.yaml", POINTS + """
                    board: none
                    devices:
                      lan: {driver: modbus-tcp, host: 127.0.0.1, port: %d}
                      self: {driver: modbus-tcp, host: 127.0.0.1, port: %d}
                      far: {driver: modbus-device, bus: lan, address: 1, timeout: 3 s, points: *points}
                    apps:
                      bms:
                        app: modbus-server
                        listen: 127.0.0.1:%d
                        timeout: 5 s
                        points:
                          far.temperature: {input: 0, type: int16}
                          far.fault: {discrete: 0}
                          far.lamp: {coil: 0, writable: on}
                          far.demand: {holding: 0, writable: on}
                    """.formatted(slave, relay, server))
                            .toString());
            RunningProcess trace = unit.launch("trace", "self", "--count", "9", "-o", "trace.pcapng");
            trace.awaitOutput("Tracing");
            for (String words : List.of(
                    "read coil 0",
                    "read discrete 0",
                    "read holding 0",
                    "read input 0",
                    "write coil 0 on",
                    "write holding 0 40",
                    "write coil 0 on --multiple",
                    "write holding 0 40 --multiple")) {
                unit.ok(("modbus " + words.replaceFirst(" ", " self 1 ") + " --timeout 5s").split(" ", -1));
            }
            unit.run("modbus", "read", "self", "1", "input", "1", "--timeout", "5s")
                    .exited(1);
            trace.awaitExit().succeeded();
            unit.file(
                    "wire.txt",
                    socat.output().replaceAll("(?m)^>.*\n", "I\n0000").replaceAll("(?m)^<.*\n", "O\n0000"));
        }
        RunningProcess.tool(folder, "text2pcap", "-D", "-T", "49152,502", "wire.txt", "wire.pcapng");
        for (String capture : List.of("wire.pcapng", "trace.pcapng")) {
            String fields =
                    "-T fields -E separator=, -e modbus.func_code -e modbus.reference_num -e modbus.exception_code -e _ws.expert -e _ws.malformed";
            assertThat(RunningProcess.tool(folder, ("tshark -r " + capture + " " + fields).split(" ", -1))
                            .out()
                            .lines())
                    .map(line -> line.replaceFirst("Expert Info \\(Comment/Comment\\): .*, \\d+ us", ""))
                    .as(capture)
                    .containsExactly(
                            "1,0,,,", "1,,,,", "2,0,,,", "2,,,,", "3,0,,,", "3,,,,", "4,0,,,", "4,,,,", "5,0,,,",
                            "5,0,,,", "6,0,,,", "6,0,,,", "15,0,,,", "15,0,,,", "16,0,,,", "16,0,,,", "4,1,,,",
                            "4,,2,,");
        }
    }
}
