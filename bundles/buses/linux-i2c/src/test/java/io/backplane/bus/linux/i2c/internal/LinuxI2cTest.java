package io.backplane.bus.linux.i2c.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.Device;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Smbus;
import io.backplane.linux.Abi;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinuxI2cTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    private FakeAdapter machine;
    private LinuxI2c driver;

    @BeforeEach
    void build(@TempDir Path root) {
        machine = new FakeAdapter(root);
        driver = new LinuxI2c(machine.host);
    }

    @Test
    void writeThenReadIsOneCallThatAllocatesNothing() {
        I2cTarget chip = chip(0x48, 0);
        assertThat(chip.readWord(7)).isEqualTo(0x0304);
        assertThat(machine.wire).containsExactly("48/0:1 07 48/1:2");
        machine.quiet = true;
        machine.calls = 0;
        assertThat(Replica.allocation(() -> chip.readWord(7))).isZero();
        assertThat(machine.calls).isEqualTo(10_001);
    }

    @Test
    void discoverySendsNothingUnlessAskedAndLeavesTheKernelsChipsAlone() {
        machine.file("/sys/bus/i2c/devices/1-0068/name", "ds1338");
        machine.owned.add(0x68);
        machine.errors = address -> address == 0x48 || address == 0x68 ? 0 : Errno.ENXIO;

        assertThat(driver.discover("", false).get(0).notes()).containsExactly("the kernel knows 0x68 as ds1338");
        assertThat(machine.calls).isZero();

        assertThat(driver.discover("", true).get(0).addresses()).containsExactly(0x48);
        assertThat(machine.wire).containsExactly("48/1:1");
        assertThat(machine.open).isEmpty();
    }

    @Test
    void aProbeDoesNotTakeAStuckBusForAFullOne() {
        machine.owned.add(0x68);
        assertThat(driver.discover("", true)).singleElement().satisfies(bus -> {
            assertThat(bus.addresses()).isEmpty();
            assertThat(bus.notes()).containsExactly("every address answers, so SDA is stuck low");
        });
    }

    @Test
    void nothingOfOneTransactionIsLeftInTheNext() {
        I2cBus bus = bus();
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            I2cMessage[] messages = new I2cMessage[1 + random.nextInt(3)];
            StringJoiner expected = new StringJoiner(" ");
            for (int i = 0; i < messages.length; i++) {
                int address = 0x48 + random.nextInt(2);
                // The long ones make the backend move its buffer.
                byte[] data = new byte[random.nextInt(20) == 0 ? 4 * round : random.nextInt(7)];
                random.nextBytes(data);
                boolean read = random.nextBoolean();
                messages[i] = read ? I2cMessage.read(address, data) : I2cMessage.write(address, data);
                expected.add(String.format("%x/%d:%d", address, read ? 1 : 0, data.length));
                if (!read) {
                    expected.add(HexFormat.of().formatHex(data));
                }
            }
            bus.transfer(messages, SECOND);
            assertThat(machine.wire).last().isEqualTo(expected.toString());
            for (I2cMessage message : messages) {
                for (int i = 0; message.has(I2cMessage.READ) && i < message.length(); i++) {
                    assertThat(message.data()[i]).isEqualTo((byte) (3 + i));
                }
            }
        }
    }

    @Test
    void theLimitsPassAndOneMoreIsRefusedBeforeTheCall() {
        I2cBus bus = bus();
        fails(Kind.INVALID, () -> bus.transfer(reads(43, 1), SECOND), "42");
        fails(Kind.INVALID, () -> bus.transfer(reads(1, 8193), SECOND), "8192");
        assertThat(machine.wire).isEmpty();
        I2cMessage[] most = reads(42, 8192);
        bus.transfer(most, SECOND);
        assertThat(most[41].data()[8191]).isEqualTo((byte) 2);
    }

    @Test
    void aKernelDriversAddressNamesItUnlessForced() {
        machine.owned.add(0x49);
        String client = "/sys/devices/platform/" + FakeAdapter.PATH + "/1-0049";
        machine.link("/sys/bus/i2c/devices/1-0049", client);
        machine.link(client + "/driver", "/sys/bus/i2c/drivers/ads1015");
        fails(Kind.BUSY, () -> chip(0x49, 0).readByte(0), "0x49", "kernel driver ads1015", "force");
        assertThat(machine.wire).isEmpty();
        chip(0x49, I2cMessage.FORCE).readByte(0);
        assertThat(machine.wire).containsExactly("49/0:1 00 49/1:1");
    }

    @ParameterizedTest
    @CsvSource({"6,NACK,ADDRESS", "121,NACK,UNKNOWN", "19,NACK,ADDRESS", "5,IO,UNKNOWN", "110,TIMEOUT,UNKNOWN"})
    void aScanCompletesHoweverAbsenceIsReported(int errno, Kind kind, HardwareException.Phase phase) {
        machine.errors = address -> address == 0x48 ? 0 : errno;
        I2cBus bus = bus();
        assertThat(IntStream.range(8, 0x78).filter(address -> bus.probe(address, 1, SECOND)))
                .containsExactly(0x48);
        HardwareException failure = fails(kind, () -> chip(0x20, 0).readByte(0), "0x20", "i2c-1");
        assertThat(failure.errno()).isEqualTo(errno);
        assertThat(failure.phase()).isEqualTo(phase);
    }

    @Test
    void timeoutsAtEveryAddressAreALikelyStuckBus() {
        machine.errors = address -> Errno.ETIMEDOUT;
        I2cTarget chip = chip(0x48, 0);
        assertThat(fails(Kind.TIMEOUT, () -> chip.readByte(0))).hasMessageNotContaining("stuck");
        fails(Kind.TIMEOUT, () -> chip.plus(1).readByte(0), "likely stuck");
    }

    @Test
    void anUnpluggedAdapterIsGone() throws IOException {
        I2cTarget chip = chip(0x48, 0);
        machine.errors = address -> Errno.EIO;
        Files.delete(machine.host.path("/dev/i2c-1"));
        fails(Kind.GONE, () -> chip.readByte(0));
    }

    @Test
    void theDeadlineReachesTheKernelAndIsPutBack() {
        Device device = machine.start(driver, "device=/dev/i2c-1");
        ((I2cBus) device.port("")).transfer(reads(1, 1), Duration.ofMillis(25));
        assertThat(machine.timeout).isEqualTo(3);
        device.close();
        assertThat(machine.timeout).isEqualTo(100);
        assertThat(machine.open).isEmpty();
    }

    @Test
    void flagsReachTheKernelOrNameTheMissingCapability() {
        byte[] block = new byte[32];
        assertThat(new Smbus(chip(0x2A5, I2cMessage.TEN_BIT), false).readBlock(9, block))
                .isEqualTo(3);
        assertThat(block).startsWith(4, 5, 6, 0);
        I2cMessage tail = new I2cMessage().set(0x50, I2cMessage.NO_START, new byte[] {9, 2, 3}, 1, 2);
        bus().transfer(new I2cMessage[] {I2cMessage.write(0x50, (byte) 1), tail}, SECOND);
        assertThat(machine.wire).containsExactly("2a5/10:1 09 2a5/411:33", "50/0:3 010203");
        machine.capabilities = 1;
        fails(Kind.UNSUPPORTED, () -> chip(0x2A5, I2cMessage.TEN_BIT).readByte(0), "I2C_FUNC_10BIT_ADDR");
        fails(Kind.UNSUPPORTED, () -> new Smbus(chip(0x0B, 0), false).readBlock(9, block), "READ_BLOCK_DATA");
        fails(Kind.UNSUPPORTED, () -> bus().transfer(new I2cMessage[] {tail}, SECOND), "I2C_FUNC_NOSTART");
    }

    @Test
    void anSmbusOnlyAdapterDoesWhatSmbusCanExpress() {
        machine.capabilities = 0x0FFF_0008;
        I2cTarget chip = chip(0x48, 0);
        byte[] data = new byte[40];
        chip.write(data, 0, 0);
        assertThat(chip.isReady()).isTrue();
        new Smbus(chip, false).sendByte(0x11);
        chip.writeByte(1, 0x60);
        chip.writeWord(2, 0x1234);
        assertThat(chip.readByte(1)).isEqualTo(3);
        assertThat(chip.readWord(2)).isEqualTo(0x0304);
        chip.readMemory(5, 1, data, 1, 3);
        assertThat(data).startsWith(0, 3, 4, 5, 0);
        chip.writeMemory(5, 1, data, 1, 3);
        new Smbus(chip, false).writeBlock(6, data, 2);
        chip.writeRead(new byte[] {7, 1, 2}, 3, data, 0, 2);
        assertThat(new Smbus(chip, true).readBlock(8, data)).isEqualTo(3);
        assertThat(data).startsWith(4, 5, 6);
        assertThat(machine.wire)
                .containsExactly(
                        "48 w0 00",
                        "48 r1 00",
                        "48 w1 11",
                        "48 w2 01 60",
                        "48 w3 02 1234",
                        "48 r2 01",
                        "48 r3 02",
                        "48 r8 05",
                        "48 w8 05 03030405",
                        "48 w5 06 020003",
                        "48 w4 07 0102",
                        "48 r5 08 pec");
        fails(Kind.UNSUPPORTED, () -> chip.readMemory(0x100, 2, data, 0, 4), "I2C_FUNC_I2C");
        machine.capabilities = 0x007F_0000;
        fails(Kind.UNSUPPORTED, () -> chip(0x48, 0).readMemory(0, 1, data, 0, 4), "I2C_FUNC_SMBUS_READ_I2C_BLOCK");
    }

    @Test
    void recoveryWithoutLinesReopensAndProbes() {
        I2cBus bus = bus();
        assertThat(bus.probe(0x48, 1, SECOND)).isTrue();
        assertThat(bus.recover()).isEqualTo(I2cBus.Recovery.REOPENED);
        assertThat(machine.wire).containsExactly("48/1:1", "48/1:1");
        machine.errors = address -> Errno.ETIMEDOUT;
        fails(Kind.TIMEOUT, bus::recover, "still times out", "scl and sda");
        assertThat(machine.open).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 9, 10})
    void recoveryClocksUntilSdaIsReleasedThenStopsAndRebinds(int needed) {
        StringBuilder trace = new StringBuilder();
        machine.ports.put("c", line('c', trace, () -> true));
        machine.ports.put(
                "d", line('d', trace, () -> trace.chars().filter(c -> c == 'C').count() >= needed));
        machine.link("/sys/devices/platform/21a0000.i2c/driver", "/sys/bus/platform/drivers/imx-i2c");
        machine.file("/sys/bus/platform/drivers/imx-i2c/bind", "");
        machine.file("/sys/bus/platform/drivers/imx-i2c/unbind", "");
        I2cBus bus = (I2cBus) machine.start(driver, "device=i2c-1", "scl=c", "sda=d", "rebind=on")
                .port("");
        if (needed <= 9) {
            assertThat(bus.recover()).isEqualTo(I2cBus.Recovery.CLOCKED);
        } else {
            fails(Kind.TIMEOUT, bus::recover, "nine clock pulses");
        }
        assertThat(trace).hasToString("cC".repeat(Math.min(needed, 9)) + "dD");
        assertThat(machine.writes).containsExactly("unbind=21a0000.i2c", "bind=21a0000.i2c");
    }

    @Test
    void theClockIsReportedAndDoctorWarns() throws IOException {
        assertThat(bus().clockHertz()).isEmpty();
        Path compatible = machine.file("/sys/devices/platform/21a0000.i2c/of_node/compatible", "brcm,bcm2835-i2c\0");
        Files.write(compatible.resolveSibling("clock-frequency"), new byte[] {0, 6, 0x1A, (byte) 0x80});
        assertThat(bus().clockHertz()).hasValue(400_000);
        assertThat(Replica.examine(driver, "controller=21a0000.i2c", "speed=100 kHz"))
                .contains("i2c-1 at 400000 Hz", "runs at 400000 Hz, not 100000 Hz", "WARNING the BCM2835");
        assertThat(Replica.examine(driver, "device=i2c-1", "speed=400 kHz")).doesNotContain("runs at");
        assertThat(Replica.examine(driver, "device=/dev/i2c-7"))
                .startsWith("ERROR")
                .contains("modprobe i2c-dev");
    }

    @Test
    void theSlaveRoleAndHalfARecoveryAreRefusedInTheWiring() {
        assertThatThrownBy(() -> Replica.layOut(driver, "device=i2c-1", "role=slave"))
                .hasMessageContaining("use master");
        assertThatThrownBy(() -> Replica.layOut(driver, "device=i2c-1", "scl=c"))
                .hasMessageContaining("scl and sda");
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void layoutsAgreeWithTheCompiler(Abi abi) throws Exception {
        Headers headers = new Headers(abi, "linux/i2c.h", "linux/i2c-dev.h")
                .constants(I2cDev.class, "I2C_.*")
                .size("i2c_msg", I2cDev.messageSize(abi))
                .offset("i2c_msg", "flags", I2cDev.MSG_FLAGS)
                .offset("i2c_msg", "len", I2cDev.MSG_LENGTH)
                .offset("i2c_msg", "buf", I2cDev.MSG_BUFFER)
                .offset("i2c_rdwr_ioctl_data", "nmsgs", I2cDev.countOffset(abi))
                .offset("i2c_smbus_ioctl_data", "command", I2cDev.SMBUS_COMMAND)
                .offset("i2c_smbus_ioctl_data", "size", I2cDev.SMBUS_SIZE)
                .offset("i2c_smbus_ioctl_data", "data", I2cDev.SMBUS_DATA)
                .equal("I2C_RDWR_IOCTL_MAX_MSGS", I2cBus.MAX_MESSAGES)
                .equal("I2C_M_RD", I2cMessage.READ)
                .equal("I2C_M_TEN", I2cMessage.TEN_BIT)
                .equal("I2C_M_RECV_LEN", I2cMessage.RECEIVE_LENGTH)
                .equal("I2C_M_NOSTART", I2cMessage.NO_START);
        Stream.of(I2cDev.Capability.values()).forEach(capability -> headers.equal(capability.macro(), capability.bit));
        headers.verify();
    }

    private I2cBus bus() {
        return (I2cBus) machine.start(driver, "controller=21a0000.i2c").port("");
    }

    private I2cTarget chip(int address, int flags) {
        return new I2cTarget(bus(), address, flags, SECOND);
    }

    private static I2cMessage[] reads(int count, int length) {
        return Stream.generate(() -> I2cMessage.read(0x50, new byte[length]))
                .limit(count)
                .toArray(I2cMessage[]::new);
    }

    /** A line that logs its name when pulled low, and its name in upper case when let go. */
    private static GpioLine line(char name, StringBuilder trace, BooleanSupplier level) {
        return new GpioLine() {
            @Override
            public void configure(GpioConfig config, boolean high) {
                assertThat(config.mode()).isIn(GpioConfig.Mode.INPUT, GpioConfig.Mode.OPEN_DRAIN);
                assertThat(high).isTrue();
            }

            @Override
            public boolean isHigh() {
                return level.getAsBoolean();
            }

            @Override
            public void set(boolean high) {
                trace.append(high ? Character.toUpperCase(name) : name);
            }

            @Override
            public Subscription listen(EdgeListener listener) {
                throw new AssertionError("recovery needs no edges");
            }
        };
    }
}
