package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.ModbusBus;
import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.Timebase;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.WritablePort;
import io.backplane.setting.Settings;
import io.backplane.testkit.Bench;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceTest implements ModbusBus, Responder.Store {
    private final char[] memory = new char[0x10000];
    private final Responder responder = new Responder(this);
    private final List<String> requests = new ArrayList<>();
    private final Bench bench =
            Bench.of(new DeviceDriver(), "modbus-device").wire("bus", this).set("address", "1");
    private int exception;
    private int end = 0x10000;
    private int damaged;
    private int highest = 0xFFFF;

    @Override
    public int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout) {
        requests.add(FakeLine.hex(request, length));
        if (damaged-- > 0) {
            throw new HardwareException(Kind.BAD_DATA, "a bad CRC");
        }
        return responder.respond(request, length, reply);
    }

    @Override
    public int read(Area area, int start, int count, char[] words) {
        System.arraycopy(memory, start, words, 0, count);
        return start + count > end ? Pdu.ILLEGAL_ADDRESS : exception;
    }

    @Override
    public int write(Area area, int start, int count, char[] words) {
        for (int i = 0; i < count; i++) {
            memory[start + i] = (char) Math.min(highest, words[i]);
        }
        return exception;
    }

    /** Each row is a name, and then keys and values, as {@code speed input=16 unit=rpm}. */
    private static Bench points(Bench bench, String... rows) {
        return bench.set(
                "points",
                Stream.of(rows)
                        .map(row -> List.of(row.split(" ", -1)))
                        .flatMap(row -> row.stream()
                                .skip(1)
                                .flatMap(cell -> Stream.concat(Stream.of(row.get(0)), Stream.of(cell.split("=", 2)))))
                        .toArray(String[]::new));
    }

    private Actuator fan(String more) {
        return points(bench, "fan holding=1 full=64000" + more).port("fan", Actuator.class);
    }

    private List<String> writes() {
        return requests.stream().filter(request -> !request.matches("0[1-4].*")).toList();
    }

    private void pass(int millis) {
        bench.time().sleep(Duration.ofMillis(millis));
    }

    @ParameterizedTest
    @CsvSource({
        "type=int16 scale=0.1, ff1d, -22.7",
        "scale=0.5 offset=-40, 0083, 25.5",
        "type=int32, fffe1dc0, -123456",
        "type=uint32 word-order=low-first, 0001ffff, 4294901761",
        "type=int64, fffffffffffffffe, -2",
        "type=uint64 word-order=low-first, 0000000000008000, 9223372036854775808",
        "type=float32, c0490000, -3.140625",
        "type=float32 word-order=low-first, 00003fc0, 1.5",
        "type=float64, 400921fb54442d18, 3.141592653589793",
        "bit=4 bits=3, 0050, 5"
    })
    void aNumberIsReadAndWrittenAsItsRowSays(String keys, String hex, double value) {
        char[] words = new char[hex.length() / 4];
        ByteBuffer.wrap(HexFormat.of().parseHex(hex)).asCharBuffer().get(words);
        points(bench, "in input=0 " + keys, "out holding=8 writable=on " + keys);
        System.arraycopy(words, 0, memory, 0, words.length);
        assertThat(bench.read("in")).isEqualTo(value);
        bench.port("out", WritablePort.class).write(value);
        assertThat(Arrays.copyOfRange(memory, 8, 8 + words.length)).isEqualTo(words);
    }

    @Test
    void whatIsNoValueIsAnError() {
        points(bench, "a input=0 type=int16 invalid=0x8000", "b input=1 type=float32", "c holding=9 writable=on");
        memory[0] = 0x8000;
        memory[1] = 0x7FC0;
        assertThatThrownBy(() -> bench.read("a")).hasMessage("input 0 holds 0x8000, which stands for no value");
        assertThatThrownBy(() -> bench.read("b")).hasMessageContaining("0x7FC00000");
        assertThatThrownBy(() -> bench.port("c", WritablePort.class).write(65_536.0))
                .hasMessageContaining("does not fit");
        assertThat(writes()).isEmpty();
    }

    @Test
    void neighboursShareARequestThatServesEachOnce() {
        points(bench, "c input=3", "a input=0", "b input=1 type=float32", "far input=5", "other holding=4");
        Stream.of("a", "b", "c", "far", "other", "a").forEach(bench::read);
        assertThat(requests).containsExactly("04 00 00 00 04", "04 00 05 00 01", "03 00 04 00 01", "04 00 00 00 04");
        pass(101);
        memory[3] = 9;
        assertThat(bench.read("c")).isEqualTo(9);
    }

    @Test
    void gapsAndSizesAreAsTheSlaveAllows() {
        points(bench, "a input=0", "b input=2", "c input=3 type=int32")
                .set("max-gap", "1")
                .set("max-read", "4");
        Stream.of("a", "b", "c").forEach(bench::read);
        assertThat(requests).containsExactly("04 00 00 00 03", "04 00 03 00 02");
    }

    @Test
    void aFailedRequestLeavesNoValueForANeighbour() {
        points(bench, "a input=0", "b input=1").read("a");
        exception = 2;
        assertThatThrownBy(() -> bench.read("a"))
                .hasMessage(
                        "input 0: slave 1 answered function 4 with exception 2 (illegal data address; addresses count from 0)");
        assertThatThrownBy(() -> bench.read("b")).hasMessageContaining("exception 2");
    }

    @Test
    void aWrongAddressFailsOnlyItsOwnPoint() {
        end = 20;
        points(bench, "ok input=19", "x input=20").read("ok");
        assertThatThrownBy(() -> bench.read("x")).hasMessageStartingWith("input 20: ");
        memory[19] = 7;
        assertThat(bench.read("ok")).isEqualTo(7);
        assertThat(requests).containsExactly("04 00 13 00 02", "04 00 13 00 01", "04 00 14 00 01", "04 00 13 00 01");
    }

    @Test
    void aDamagedReplyIsAskedForOnceMore() {
        damaged = 1;
        assertThat(points(bench, "a input=0").read("a")).isZero();
        damaged = 2;
        assertThatThrownBy(() -> bench.read("a")).hasMessage("a bad CRC");
    }

    @Test
    void anOutputIsWrittenOnlyWhenItChangesOrTheSlaveHasLostIt() {
        memory[1] = 65_000;
        Actuator fan = fan("");
        bench.swap();
        assertThat(writes()).isEmpty();
        for (int i = 0; i < 40; i++) {
            fan.set(50);
            pass(250);
        }
        bench.swap();
        assertThat(writes()).containsExactly("06 00 01 7d 00");
        memory[1] = 0;
        pass(1000);
        fan.set(50);
        assertThat(fan.get()).isEqualTo(50);
    }

    @Test
    void aSlaveThatLimitsTheValueIsNotWornOut() {
        highest = 60_000;
        Actuator fan = fan("");
        for (int i = 0; i < 40; i++) {
            fan.set(100);
            pass(1000);
        }
        assertThat(writes()).hasSize(2);
    }

    @Test
    void aWriteThatFailedIsNotTakenAsDoneOrAsUndone() {
        Actuator fan = fan(" initial=25%");
        exception = 6;
        assertThatThrownBy(() -> fan.set(75)).hasMessageContaining("exception 6 (server device busy)");
        exception = 0;
        fan.set(25);
        assertThat((int) memory[1]).isEqualTo(16_000);
    }

    @Test
    void keepAliveWritesAsOftenAsAskedEvenThroughSwaps() {
        fan(" initial=50% keep-alive=2s");
        for (int i = 0; i < 21; i++) {
            bench.run(Duration.ofSeconds(1)).swap();
        }
        assertThat(writes()).containsOnly("06 00 01 7d 00").hasSizeBetween(10, 11);
    }

    @Test
    void theDeadbandSparesWritesButNotTheSafeValue() {
        Actuator fan = fan(" initial=50% deadband=2% safe=53%");
        List.of(51.0, 49.0, 52.5, 53.0).forEach(fan::set);
        assertThat(writes()).containsExactly("06 00 01 7d 00", "06 00 01 83 40", "06 00 01 84 80");
    }

    @Test
    void aWriteOnlyOutputIsNeverRead() {
        bench.set("write-multiple", "on");
        assertThat(fan(" zero=32000 write-only=on initial=50%").get()).isEqualTo(50);
        assertThat(requests).containsExactly("10 00 01 00 01 02 bb 80");
    }

    @Test
    void aBitIsWrittenBesideWhatTheOthersAreNow() {
        points(bench, "run holding=0 bit=3 writable=on", "lamp coil=5 writable=on")
                .open();
        memory[0] = 0x8001;
        bench.port("run", BinaryOutput.class).set(true);
        bench.port("lamp", BinaryOutput.class).set(true);
        assertThat(writes()).containsExactly("06 00 00 80 09", "05 00 05 ff 00");
    }

    @Test
    void aSwitchIsPolledOnlyWhileSomethingListens() {
        points(bench, "fault discrete=2").run(Duration.ofSeconds(1));
        assertThat(requests).isEmpty();
        List<Boolean> edges = new ArrayList<>();
        bench.port("fault", BinaryInput.class).listen((level, time, lost) -> edges.add(level));
        bench.run(Duration.ofSeconds(1));
        memory[2] = 1;
        bench.swap().run(Duration.ofSeconds(1));
        assertThat(edges).containsExactly(true);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "holding=40001 | so write holding: 0, or 0x9C41 if the address really is 40001",
                "holding=30011 | so write input: 10",
                "input=400101 | so write holding: 100",
                "coil=00001 | so write coil: 0",
                "discrete=10003 | so write discrete: 2",
                "holding=1 input=1 | exactly one of",
                "holding=65535 type=int32 | leaves no room",
                "input=1 full=100 | full: is for what can be written",
                "holding=1 safe=100% | safe: is for an output",
                "holding=1 full=70000 | fit the point's type",
                "holding=1 full=100 safe=on | safe: ",
                "holding=1 bit=16 | 0 to 15",
                "coil=1 scale=2 | is for registers",
                "input=1 scale=0 | cannot be 0",
                "input=1 invalid=-1 | is no uint16",
                "holding=7 bit=2 writable=on | holding 7 is already written by first"
            })
    void aMistakeIsExplained(String keys, String words) {
        assertThatThrownBy(points(bench, "first holding=7 full=100", "p " + keys)::ports)
                .hasMessageStartingWith("points: p: ")
                .hasMessageContaining(words);
    }

    @Test
    void aControlCycleOverRtuAllocatesNothing() {
        byte[] pdu = new byte[MAX_PDU];
        byte[] reply = new byte[MAX_PDU];
        byte[] frame = new byte[RtuFrame.MAX];
        Bench master = Bench.of(new BusDriver(), "modbus-rtu");
        SerialPort port = new SerialPort() {
            private int waiting;

            @Override
            public void configure(SerialConfig config) {}

            @Override
            public int read(byte[] data, int offset, int length, Duration timeout) {
                int count = waiting;
                waiting = 0;
                System.arraycopy(frame, 0, data, offset, count);
                return count;
            }

            @Override
            public void write(byte[] data, int offset, int length, Duration timeout) {
                System.arraycopy(data, offset + 1, pdu, 0, length - 3);
                waiting = RtuFrame.wrap(1, reply, responder.respond(pdu, length - 3, reply), frame);
            }
        };
        // A bench's own handles allocate, so each part is opened on a context that leads straight to the next.
        ModbusBus bus = (ModbusBus) openBare(new BusDriver(), "modbus-rtu", Map.of("port", "uart"), port, master.time())
                .port("");
        List<String> cells =
                List.of("fan", "holding", "1", "fan", "full", "64000", "speed", "input", "2", "speed", "scale", "0.05");
        Device device = openBare(
                new DeviceDriver(),
                "modbus-device",
                Map.of("bus", "field", "address", "1", "points", cells),
                bus,
                master.time());
        Actuator fan = (Actuator) device.port("fan");
        Sensor speed = (Sensor) device.port("speed");
        memory[2] = 30_000;
        assertThat(Garbage.of(i -> fan.set(speed.read() / 100 + i % 2))).isZero();
        assertThat(fan.get()).isEqualTo(16);
    }

    private static Device openBare(Driver driver, String name, Map<String, ?> texts, Port below, Timebase time) {
        Settings settings = driver.declare(name).parse(texts);
        return driver.open((DeviceContext) Proxy.newProxyInstance(
                DeviceTest.class.getClassLoader(),
                new Class<?>[] {DeviceContext.class},
                (proxy, method, args) -> switch (method.getName()) {
                    case "settings" -> settings;
                    case "port" -> below;
                    case "time" -> time;
                    case "kept" -> new long[(Integer) args[0]];
                    case "startValue" -> args[1];
                    default -> name;
                }));
    }
}
