package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.BundleCopy;
import io.backplane.itests.support.Loopback;
import io.backplane.itests.support.RunningProcess;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Modbus example under {@code --simulate}, with a second server and a plain socket for the master. */
class ModbusIT {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    @TempDir
    static Path folder;

    private static Backplane unit;
    private static int bms;
    private static int panel;

    @BeforeAll
    static void start() throws IOException {
        bms = Loopback.freePort();
        panel = Loopback.freePort();
        unit = Backplane.in(folder);
        unit.simulate(
                unit.file(
                        "wiring.yaml",
                        Files.readString(Backplane.example("modbus.yaml")).replace("15020", "" + bms)
                                + """
                  panel:
                    app: modbus-server
                    listen: 127.0.0.1:%d
                    allow: 127.0.0.0/31
                    max-connections: 2
                    idle: 2 s
                    address: 5
                    points:
                      ec.demand: {holding: 0, writable: on, for: 1 s}
                      cooling.setpoint: {holding: 1}
                      ec.speed: {input: 0, scale: 0.0001}
                """.formatted(panel)),
                "--dev");
    }

    @AfterAll
    static void stop() {
        unit.close();
    }

    private static Socket connect(int port, String from) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getByName(from), 0);
        socket.setSoTimeout(60_000);
        return socket;
    }

    /** Sends a unit and a protocol data unit, and returns the latter of the reply. */
    private static String ask(Socket socket, String request) throws IOException {
        byte[] body = HEX.parseHex(request);
        socket.getOutputStream()
                .write(ByteBuffer.allocate(6 + body.length)
                        .putShort((short) 77)
                        .putInt(body.length)
                        .put(body)
                        .array());
        DataInputStream in = new DataInputStream(socket.getInputStream());
        assertThat(in.readInt()).isEqualTo(77 << 16);
        return HEX.formatHex(in.readNBytes(in.readUnsignedShort())).substring(3);
    }

    private static String ask(int port, String request) throws IOException {
        try (Socket socket = connect(port, "127.0.0.1")) {
            return ask(socket, request);
        }
    }

    /** The server takes a moment to notice that the connections of earlier tests have gone. */
    private static String askPanel(String request) {
        return await().atMost(RunningProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> ask(panel, request), reply -> true);
    }

    @Test
    void theLoopDrivesTheFanAndAMasterMovesItsSetpoint() throws IOException {
        unit.ok("sim", "set", "inlet.temperature", "70");
        unit.await("70 °C and 3,000 rpm", () -> ask(bms, "01 04 00 00 00 03").equals("04 06 02 bc 45 3b 80 00"));
        assertThat(askPanel("05 04 00 00 00 01"))
                .as("a value that does not fit")
                .isEqualTo("84 04");
        unit.platform().awaitOutput("does not fit the uint16 at input 0");
        assertThat(ask(bms, "01 06 00 00 01 3b")).isEqualTo("06 00 00 01 3b");
        assertThat(unit.read("cooling.setpoint")).isEqualTo(31.5);
        assertThat(unit.ok("audit")).contains("bms 127.0.0.1");
    }

    @Test
    void onlyWhatIsListedIsServed() throws IOException {
        assertThat(askPanel("05 06 00 01 00 14")).as("not writable").isEqualTo("86 02");
        assertThat(askPanel("05 10 00 00 00 02 04 00 0a 00 14"))
                .as("writable in part")
                .isEqualTo("90 02");
        assertThat(askPanel("05 06 00 00 00 65")).as("101 %").isEqualTo("86 03");
        assertThat(askPanel("06 03 00 00 00 01")).as("another unit").isEqualTo("83 0a");
        assertThat(ask(bms, "01 04 00 00 00 04")).as("past the last point").isEqualTo("84 02");
        assertThat(ask(bms, "01 2b 0e 01 00")).isEqualTo("ab 01");
    }

    @Test
    void aWriteToAnOutputEndsUnlessItIsRenewed() throws IOException {
        unit.ok("sim", "set", "inlet.temperature", "70");
        unit.await(
                "the claim to be seen",
                () -> askPanel("05 06 00 00 00 07").equals("06 00 00 00 07")
                        && askPanel("05 03 00 00 00 01").equals("03 02 00 07"));
        unit.await(
                "the loop to have the fan again",
                () -> askPanel("05 03 00 00 00 01").equals("03 02 00 64"));
        assertThat(unit.ok("audit")).containsPattern("override.*panel 127.0.0.1|panel 127.0.0.1.*override");
    }

    @Test
    void aSilentSlaveIsAnExceptionForItsOwnPointsOnly() throws IOException {
        unit.ok("sim", "fault", "ec", "nack");
        try {
            unit.await("an exception", () -> ask(bms, "01 04 00 01 00 02").equals("84 04"));
            assertThat(ask(bms, "01 03 00 00 00 01")).startsWith("03 02");
            unit.await(
                    "its failure", () -> unit.part("ec").getString("cause", "").contains("slave 1 did not answer"));
            assertThat(unit.state("field")).isEqualTo("up");
        } finally {
            unit.ok("sim", "fault", "ec", "none");
            unit.ok("status", "--wait", "60s");
        }
    }

    @Test
    void strangersSurplusMastersAndIdleOnesAreClosed() throws IOException {
        try (Socket stranger = connect(panel, "127.0.0.2")) {
            assertThat(stranger.getInputStream().read()).isEqualTo(-1);
        }
        unit.platform().awaitOutput("127.0.0.2, which is not in allow");
        try (Socket first = connect(panel, "127.0.0.1");
                Socket second = connect(panel, "127.0.0.1");
                Socket third = connect(panel, "127.0.0.1")) {
            second.getOutputStream().write(0);
            for (Socket socket : List.of(third, first)) {
                assertThat(socket.getInputStream().read()).isEqualTo(-1);
            }
        }
        unit.platform().awaitOutput("max-connections");
        assertThat(askPanel("05 03 00 01 00 01")).startsWith("03 02");
    }

    @Test
    void theCommandsTalkToTheSlaveAndListTheRegisters() {
        assertThat(unit.ok("modbus", "scan", "field", "--to", "2", "--json").strip())
                .isEqualTo("[{\"answer\": \"exception 2\", \"slave\": 1}]");
        assertThat(unit.run("trace", "ec", "--register", "40012", "--once", "--for", "1s")
                        .text())
                .contains("so write 11");
        assertThat(unit.ok("modbus", "read", "ec", "1", "input", "0xD010")).matches("53264  0x\\p{XDigit}{4}  \\d+\n");
        assertThat(unit.run("modbus", "write", "field", "1", "holding", "7", "1")
                        .exited(1)
                        .err())
                .contains("illegal data address");
        assertThat(unit.run("modbus", "read", "field", "1", "holding", "40001")
                        .exited(2)
                        .err())
                .contains("write holding: 0");
        assertThat(unit.ok("trace", "ec", "--register", "0xD001", "--once", "--for", "60s"))
                .containsPattern("field +ec +ok +slave 1 \\w+ holding 53249: w5 0");
        assertThat(unit.ok("modbus", "map", "bms")).isEqualTo("""
                port,area,address,number,length,type,wordOrder,scale,offset,unit,access,min,max,values,holdSeconds
                cooling.setpoint,holding,0,400001,1,int16,,0.1,0,°C,read-write,-100,1000,,
                inlet.temperature,input,0,300001,1,int16,,0.1,0,°C,read,,,,
                ec.speed,input,1,300002,2,float32,high-first,1,0,rpm,read,,,,
                """);
    }

    @Test
    void aSwapOfTheBundleFailsNoCall() throws IOException {
        int failures = unit.part("ec").getInt("failures") + unit.part("cooling").getInt("failures");
        Path jar = BundleCopy.of("backplane-service-modbus").version("99.0.0").writeTo(folder.resolve("modbus.jar"));
        unit.ok("install", jar.toString(), "--probation", "0s");
        assertThat(Stream.of("field", "ec", "bms").map(name -> unit.part(name).getString("bundle")))
                .allMatch(bundle -> bundle.endsWith("99.0.0"));
        assertThat(unit.part("ec").getInt("failures") + unit.part("cooling").getInt("failures"))
                .isEqualTo(failures);
        assertThat(ask(bms, "01 04 00 01 00 02")).startsWith("04 04");
    }

    @Test
    void checkReportsEachRowAtItsLine() {
        unit.file("bad.yaml", """
                board: sabrelite
                devices:
                  inlet: {driver: tmp105, bus: i2c1}
                  field: {driver: modbus-rtu, port: uart1}
                  a:
                    driver: modbus-device
                    bus: field
                    address: 1
                    points:
                      one: {holdng: 1}
                      two: {input: 1, type: int17}
                      three:
                  b:
                    driver: modbus-device
                    bus: field
                    address: 2
                    points:
                      flag: {holding: 0, bit: 16}
                      speed: {holding: 40001}
                apps:
                  x:
                    app: modbus-server
                    listen: 127.0.0.1:502
                    points:
                      inlet.temprature: {input: 0}
                  y:
                    app: modbus-server
                    listen: 127.0.0.1:503
                    points:
                      inlet.temperature: {holding: 0, writable: on}
                  z:
                    app: modbus-server
                    listen: 127.0.0.1:504
                    points:
                      inlet.temperature: {input: 0, type: float32}
                      inlet: {input: 1}
                """);
        assertThat(unit.run("check", "bad.yaml").exited(1).text())
                .contains(
                        ":10: a: points: one: unknown key holdng; did you mean holding?",
                        ":11: a: points: two: type: 'int17' is not a choice",
                        ":12: a: points: three is empty",
                        ":18: b: points: flag: bit: the bits of uint16 are 0 to 15",
                        ":19: b: points: speed: holding: 40001 looks like a manual's number",
                        ":25: x: points: there is no port inlet.temprature; did you mean inlet.temperature?",
                        ":30: y: points: inlet.temperature: cannot be written",
                        ":36: z: points: inlet: input 1 overlaps inlet.temperature, which has input 0 to 1")
                .containsPattern("\\b8 problems");
    }
}
