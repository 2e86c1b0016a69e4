package io.backplane.bus.linux.can.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.driver.Device;
import io.backplane.driver.Discovery;
import io.backplane.driver.Layout;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.ReadablePort;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinuxCanTest {
    private static final String FRAME = "23010000 02000000 dead000000000000";

    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    private final AtomicLong stamp = new AtomicLong();
    private FakeNetwork network;
    private LinuxCan driver;
    private Device device;
    private CanBus bus;

    @BeforeEach
    void build(@TempDir Path root) {
        network = new FakeNetwork(root);
        driver = new LinuxCan(network.host, () -> network);
        open("device=can0");
    }

    @AfterEach
    void nothingStaysOpen() {
        device.release(Layout.SOLE);
        device.close();
        assertThat(network.open).isEmpty();
    }

    private void open(String... settings) {
        device = network.start(driver, settings);
        bus = (CanBus) device.port(Layout.SOLE);
        bus.listen((frame, time) -> {
            stamp.set(time);
            heard.add(frame.toString());
        });
    }

    private String next() throws InterruptedException {
        return heard.poll(30, TimeUnit.SECONDS);
    }

    private void awaitState(String word) {
        await().pollInterval(Duration.ofMillis(2)).until(((ReadablePort) device.port("state"))::value, word::equals);
    }

    @Test
    void framesCrossInTheKernelsLayout() throws InterruptedException {
        for (String frame : List.of("123#DEAD", "1F334455#R2", "7FF##1AA")) {
            bus.send(CanFrame.parse(frame));
            network.arrive(network.sent.get(network.sent.size() - 1));
            assertThat(next()).isEqualTo(frame);
        }
        assertThat(network.sent)
                .containsExactly(
                        FRAME.replace(" ", ""),
                        "554433df020000000000000000000000",
                        "ff07000001010000aa" + "00".repeat(63));
    }

    @Test
    void aSwapKeepsTheSocketAndWhatWaitedInItIsNotTakenForNew() throws InterruptedException {
        device.close();
        long closed = System.nanoTime();
        network.arrive(FRAME);
        open("device=can0", "filters=123:7FF,400~700");
        assertThat(next()).isEqualTo("123#DEAD");
        assertThat(stamp.get() - closed).isNegative();
        assertThat(network.sockets).isEqualTo(1);
        assertThat(network.options).containsEntry(SocketCan.CAN_RAW_FILTER, "23010000ff0700000004002000070000");
    }

    @Test
    void errorFramesAndTheCarrierGiveTheState() throws InterruptedException {
        network.arrive("04000020 08000000 0008000000000000");
        awaitState("warning");
        network.arrive("04000020 08000000 0020000000000000");
        awaitState("passive");
        device.close();
        open("device=can0");
        assertThat(bus.state()).isEqualTo(CanBus.State.PASSIVE);
        network.arrive("40000020 08000000 0000000000000000");
        awaitState("bus-off");
        network.arrive(FRAME);
        assertThat(next()).isEqualTo("123#DEAD");
        assertThat(bus.state()).isEqualTo(CanBus.State.ACTIVE);

        network.file(FakeNetwork.FOLDER + "carrier", "0");
        assertThat(bus.state()).isEqualTo(CanBus.State.BUS_OFF);
        fails(Kind.IO, () -> bus.send(new CanFrame()), "bus-off", "restart-ms");
        network.carrierError = Errno.EINVAL;
        assertThat(bus.state()).isEqualTo(CanBus.State.DOWN);
        fails(Kind.IO, () -> bus.send(new CanFrame()), "ip link set can0 up");
        assertThat(network.sent).isEmpty();
    }

    @Test
    void refusalsAreExplained() {
        network.writeError = SocketCan.ENOBUFS;
        fails(Kind.IO, () -> bus.send(new CanFrame()), "no node acknowledges");
        network.writeError = Errno.EINVAL;
        fails(Kind.UNSUPPORTED, () -> bus.send(CanFrame.parse("123##0")), "fd on");
        fails(Kind.INVALID, () -> network.start(driver, "device=eth0"), "no CAN interface");
        assertThatThrownBy(() -> Replica.layOut(driver, "device=can0", "filters=0x123"))
                .hasMessageContaining("ID:MASK");
        network.file(FakeNetwork.FOLDER + "flags", "0x80");
        assertThat(Replica.examine(driver, "device=can0")).contains("ERROR can0 is down");
        assertThat(driver.discover("", false)).map(Discovery::name).containsExactly("can0");
    }

    @Test
    void receivingOutlastsAnInterfaceThatGoesDownAndEndsWithOneThatIsUnplugged() throws InterruptedException {
        network.arrive(-SocketCan.ENETDOWN);
        network.arrive(FRAME);
        assertThat(next()).isEqualTo("123#DEAD");
        network.arrive(-Errno.ENODEV);
        await().untilAsserted(() -> fails(Kind.GONE, bus::state, "can0"));
        device.close();
        open("device=can0");
        assertThat(network.sockets).isEqualTo(2);
    }
}
