package io.backplane.bus.linux.spi.internal;

import static io.backplane.linux.replica.Replica.fails;
import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.driver.Device;
import io.backplane.linux.Abi;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LinuxSpiTest {
    private static final int CS_HIGH = 0x04;

    private final List<String> wire = new ArrayList<>();
    private Replica machine;
    private Device device;
    private SpiDevice spi;
    private int mode = CS_HIGH | Spidev.SPI_LOOP | 3;
    private int calls;
    private boolean quiet;

    /** A controller that sends only the high bit first, and a chip that answers 1, 2, 3 and so on. */
    @BeforeEach
    void build(@TempDir Path root) {
        machine = new Replica(root) {
            @Override
            public int ioctl(int fd, int request, long argument) {
                calls++;
                return quiet ? 0 : play(request, Buffer.at(argument, request >> 16 & 0x3FFF));
            }
        };
        machine.device("/sys/class/spidev", "2008000.spi/spi_master/spi3/spi3.0/spidev/spidev3.0");
        machine.device("/sys/class/spidev", "2008000.spi/spi_master/spi3/spi3.1/spidev/spidev3.1");
        machine.file("/sys/module/spidev/parameters/bufsiz", "1024");
        device = machine.start(new LinuxSpi(machine.host), "controller=2008000.spi", "chip-select=1");
        spi = (SpiDevice) device.port("");
    }

    @Test
    void withoutASpeedTheDefaultIsExplicitAndNothingIsInherited() {
        byte[] data = {9, (byte) 0x9F, 0};
        spi.transfer(new SpiSegment[] {new SpiSegment().set(data, data, 1, 2)});
        assertThat(wire).containsExactly("9f00 1000000 Hz 8 bits 0 us");
        assertThat(data).containsExactly(9, 1, 2);
        assertThat(mode).isEqualTo(CS_HIGH);
        assertThat(machine.open.values()).singleElement().asString().endsWith("spidev3.1");
        device.close();
        assertThat(machine.open).isEmpty();
    }

    @Test
    void segmentsShareOneCallThatAllocatesNothing() {
        byte[] reply = new byte[2];
        SpiSegment[] segments = {
            new SpiSegment().set(new byte[] {3, 4}, null, 0, 2).thenPause(50),
            new SpiSegment().set(null, null, 0, 2),
            new SpiSegment().set(null, reply, 0, 2)
        };
        spi.configure(new SpiConfig(2, 500_000, 16, false));
        spi.transfer(segments);
        assertThat(wire)
                .containsExactly(
                        "0304 500000 Hz 16 bits 50 us", "0000 500000 Hz 16 bits 0 us", "none 500000 Hz 16 bits 0 us");
        assertThat(reply).containsExactly(1, 2);
        assertThat(mode).isEqualTo(CS_HIGH | 2);
        quiet = true;
        calls = 0;
        assertThat(Replica.allocation(() -> spi.transfer(segments))).isZero();
        assertThat(calls).isEqualTo(10_001);
        fails(Kind.INVALID, () -> spi.transfer(zeros(3)), "2-byte words");
    }

    @Test
    void aTransferOverBufsizIsRefusedNotSplit() {
        assertThat(spi.maxTransferSize()).isEqualTo(1024);
        fails(Kind.INVALID, () -> spi.transfer(zeros(1025)), "spidev.bufsiz", "1024");
        assertThat(wire).isEmpty();
        spi.transfer(zeros(1024));
        assertThat(wire).hasSize(1);
    }

    @Test
    void bytesAreReversedForAControllerThatCannot() {
        byte[] data = {0x03, 0x10};
        spi.configure(new SpiConfig(0, 1000, 8, true));
        spi.transfer(new SpiSegment[] {new SpiSegment().set(data, data, 0, 2)});
        assertThat(wire).containsExactly("c008 1000 Hz 8 bits 0 us");
        assertThat(data).containsExactly(0x80, 0x40);
        fails(Kind.UNSUPPORTED, () -> spi.configure(new SpiConfig(0, 1000, 12, true)), "low bit first");
    }

    @Tag("system")
    @ParameterizedTest
    @EnumSource(Abi.class)
    void layoutsAgreeWithTheCompiler(Abi abi) throws Exception {
        new Headers(abi, "linux/ioctl.h", "linux/spi/spidev.h")
                .constants(Spidev.class, "SPI_.*")
                .equal("SPI_IOC_MESSAGE(511)", Spidev.message(Spidev.MAX_SEGMENTS))
                .size("spi_ioc_transfer", Spidev.TRANSFER_SIZE)
                .offset("spi_ioc_transfer", "rx_buf", Spidev.TRANSFER_RECEIVE)
                .offset("spi_ioc_transfer", "len", Spidev.TRANSFER_LENGTH)
                .offset("spi_ioc_transfer", "speed_hz", Spidev.TRANSFER_SPEED)
                .offset("spi_ioc_transfer", "delay_usecs", Spidev.TRANSFER_DELAY)
                .offset("spi_ioc_transfer", "bits_per_word", Spidev.TRANSFER_BITS)
                .verify();
    }

    private static SpiSegment[] zeros(int length) {
        return new SpiSegment[] {new SpiSegment().set(null, null, 0, length)};
    }

    private int play(int request, Buffer argument) {
        if (request == Spidev.SPI_IOC_RD_MODE32) {
            argument.putInt(0, mode);
        } else if (request == Spidev.SPI_IOC_WR_MODE32) {
            if ((argument.getInt(0) & Spidev.SPI_LSB_FIRST) != 0) {
                return -Errno.EINVAL;
            }
            mode = argument.getInt(0);
        } else {
            for (int at = 0; at < argument.size(); at += Spidev.TRANSFER_SIZE) {
                clock(Buffer.at(argument.address() + at, Spidev.TRANSFER_SIZE));
            }
        }
        return 0;
    }

    private void clock(Buffer transfer) {
        byte[] sent = new byte[transfer.getInt(Spidev.TRANSFER_LENGTH)];
        if (transfer.getLong(0) != 0) {
            Buffer.at(transfer.getLong(0), sent.length).get(0, sent, 0, sent.length);
        }
        wire.add(String.format(
                "%s %d Hz %d bits %d us",
                transfer.getLong(0) == 0 ? "none" : HexFormat.of().formatHex(sent),
                transfer.getInt(Spidev.TRANSFER_SPEED),
                transfer.getByte(Spidev.TRANSFER_BITS),
                transfer.getShort(Spidev.TRANSFER_DELAY)));
        long receive = transfer.getLong(Spidev.TRANSFER_RECEIVE);
        for (int i = 0; receive != 0 && i < sent.length; i++) {
            Buffer.at(receive, sent.length).putByte(i, i + 1);
        }
    }
}
