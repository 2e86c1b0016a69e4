package io.backplane.bus.linux.serial.internal;

import static io.backplane.linux.replica.Replica.fails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.driver.Device;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.Host;
import io.backplane.linux.Ioctl;
import io.backplane.linux.Kernel;
import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs on a pseudo-terminal of the real kernel, reached through a link such as those in /dev/serial/by-id. */
class LinuxSerialTest {
    private static final int TIOCSPTLCK = Ioctl.write('T', 0x31, 4);
    private static final int TIOCGPTN = Ioctl.read('T', 0x30, 4);
    private static final String LINK = "/dev/serial/by-id/usb-adapter";
    private static final Duration LONG = Duration.ofMinutes(1);

    private final Kernel kernel = Host.linux();
    private final Buffer scratch = new Buffer(64);
    private final byte[] data = new byte[64];
    private final AtomicInteger polls = new AtomicInteger();
    private Replica machine;
    private int far;
    private int forcedRate;
    private int rs485 = -1;

    @BeforeEach
    void build(@TempDir Path root) throws IOException {
        machine = new Replica(root) {
            @Override
            public int poll(Buffer descriptors, int count, int millis) {
                polls.incrementAndGet();
                return super.poll(descriptors, count, millis);
            }

            @Override
            public int ioctl(int fd, int request, long argument) {
                if (rs485 >= 0 && (request == Termios.TIOCGRS485 || request == Termios.TIOCSRS485)) {
                    rs485 = request == Termios.TIOCSRS485
                            ? Buffer.at(argument, 4).getInt(0)
                            : rs485;
                    Buffer.at(argument, 4).putInt(0, rs485);
                    return 0;
                }
                int result = super.ioctl(fd, request, argument);
                if (forcedRate != 0 && request == Termios.TCGETS2) {
                    Buffer.at(argument, Termios.SIZE).putInt(Termios.OUTPUT_SPEED, forcedRate);
                }
                return result;
            }
        };
        Files.createDirectories(machine.host.path(LINK).getParent());
        plugIn();
    }

    @AfterEach
    void unplug() {
        machine.host.keeper().close();
        kernel.close(far);
    }

    @Test
    void bytesPassUnchangedAndAReadHasADeadline() {
        SerialPort port = (SerialPort) start().port("");
        assertThat(port.read(data, 0, 8, Duration.ofMillis(5))).isZero();
        send("a\r\n\3\21");
        assertThat(receive(port, 5)).isEqualTo("a\r\n\3\21");
        port.write("xb\n".getBytes(UTF_8), 1, 2, LONG);
        assertThat(scratch.getString(0, kernel.read(far, scratch, 64))).isEqualTo("b\n");
        fails(Kind.TIMEOUT, () -> port.write(new byte[1 << 20], 0, 1 << 20, Duration.ofMillis(20)), "of 1048576 bytes");
    }

    @Test
    void anOddRateIsSetAndReadBackOrRefused() {
        SerialPort port = (SerialPort) start("baud=8930").port("");
        assertThat(rate()).isEqualTo(8930);
        fails(
                Kind.UNSUPPORTED,
                () -> port.configure(new SerialConfig(300, 7, SerialConfig.Parity.NONE, 1, SerialConfig.Flow.NONE)),
                "7 data bits");
        assertThat(rate()).isEqualTo(8930);
        forcedRate = 9600;
        fails(Kind.UNSUPPORTED, () -> port.configure(SerialConfig.of(8930)), "8930 baud", "9600");
        port.configure(SerialConfig.of(9500));
    }

    @Test
    void rs485IsSwitchedOrRefused() {
        fails(Kind.UNSUPPORTED, () -> start("flow=rs485"), "RS-485");
        assertThat(machine.open).isEmpty();
        rs485 = 0;
        SerialPort port = (SerialPort) start("flow=rs485").port("");
        assertThat(rs485).isEqualTo(Termios.SER_RS485_ENABLED | Termios.SER_RS485_RTS_ON_SEND);
        port.configure(SerialConfig.of(9600));
        assertThat(rs485 & Termios.SER_RS485_ENABLED).isZero();
    }

    @Test
    void waitingBytesAndAnApplicationsFramingSurviveASwap() throws Exception {
        Device old = start();
        SerialPort port = (SerialPort) old.port("");
        port.configure(SerialConfig.of(4800));
        Future<Integer> reading = blockedRead(port);
        old.close();
        assertThat(reading.get(30, TimeUnit.SECONDS)).isZero();
        send("kept");
        Device successor = start();
        assertThat(rate()).isEqualTo(4800);
        assertThat(receive((SerialPort) successor.port(""), 4)).isEqualTo("kept");
        successor.close();
        start("baud=9600").release("");
        assertThat(rate()).isEqualTo(9600);
        assertThat(machine.open).isEmpty();
    }

    @Test
    void unpluggingEndsAReadWithAnErrorAndThePortReopensWhenBack() throws Exception {
        Device device = start();
        Future<Integer> reading = blockedRead((SerialPort) device.port(""));
        kernel.close(far);
        assertThatThrownBy(() -> reading.get(30, TimeUnit.SECONDS)).hasMessageContaining("unplugged");
        device.close();
        assertThat(machine.open).isEmpty();
        Files.delete(machine.host.path(LINK));
        fails(Kind.GONE, this::start, "plug the adapter in");
        plugIn();
        SerialPort port = (SerialPort) start().port("");
        send("back");
        assertThat(receive(port, 4)).isEqualTo("back");
    }

    @Test
    void aSecondUserIsRefused() {
        start();
        fails(Kind.BUSY, this::start, "locked");
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void layoutsAgreeWithTheCompiler(Abi abi) throws Exception {
        Headers headers = new Headers(abi, "asm/termbits.h", "asm/ioctls.h", "linux/serial.h")
                .constants(Termios.class, "TC.*|TIOC.*|IGN.*|INPCK|CS.*|CR.*|PAR.*|HUPCL|CLOCAL|BOTHER|V.*|SER_.*")
                .offset("termios2", "c_oflag", Termios.OUTPUT_FLAGS)
                .offset("termios2", "c_cflag", Termios.CONTROL_FLAGS)
                .offset("termios2", "c_lflag", Termios.LOCAL_FLAGS)
                .offset("termios2", "c_cc", Termios.CONTROL_CHARACTERS)
                .offset("termios2", "c_ispeed", Termios.INPUT_SPEED)
                .offset("termios2", "c_ospeed", Termios.OUTPUT_SPEED)
                .size("serial_rs485", Termios.RS485_SIZE);
        IntStream.of(50, 9600, 38_400, 57_600, 115_200, 921_600, 4_000_000)
                .forEach(baud -> headers.equal("B" + baud, Termios.rateCode(baud)));
        headers.verify();
    }

    private void plugIn() throws IOException {
        far = kernel.open(Path.of("/dev/ptmx"), Kernel.O_RDWR | Kernel.O_NOCTTY);
        scratch.putInt(0, 0);
        kernel.ioctl(far, TIOCSPTLCK, scratch);
        kernel.ioctl(far, TIOCGPTN, scratch);
        Files.createSymbolicLink(machine.host.path(LINK), Path.of("/dev/pts/" + scratch.getInt(0)));
    }

    private Device start(String... settings) {
        String[] all =
                Stream.concat(Stream.of("device=" + LINK), Stream.of(settings)).toArray(String[]::new);
        return machine.start(new LinuxSerial(machine.host), all);
    }

    private Future<Integer> blockedRead(SerialPort port) {
        Future<Integer> reading = CompletableFuture.supplyAsync(() -> port.read(new byte[1], 0, 1, LONG));
        await().until(() -> polls.get() > 0);
        return reading;
    }

    private int rate() {
        kernel.ioctl(far, Termios.TCGETS2, scratch);
        return scratch.getInt(Termios.OUTPUT_SPEED);
    }

    private void send(String text) {
        scratch.put(0, text.getBytes(UTF_8), 0, text.length());
        kernel.write(far, scratch, text.length());
    }

    private String receive(SerialPort port, int length) {
        for (int count = 0; count < length; ) {
            int more = port.read(data, count, length - count, LONG);
            assertThat(more).isPositive();
            count += more;
        }
        return new String(data, 0, length, UTF_8);
    }
}
