package io.backplane.bus.linux.spi.internal;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.driver.Device;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Ioctl;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;

/** One spidev node ({@code linux/spi/spidev.h}). The kernel keeps its mode, so a successor simply opens it again. */
final class Spidev implements SpiDevice, Device {
    static final int SPI_IOC_RD_MODE32 = Ioctl.read('k', 5, 4);
    static final int SPI_IOC_WR_MODE32 = Ioctl.write('k', 5, 4);
    static final int SPI_CPHA = 0x01;
    static final int SPI_CPOL = 0x02;
    static final int SPI_LSB_FIRST = 0x08;
    static final int SPI_LOOP = 0x20;

    /** {@code struct spi_ioc_transfer} holds its pointers in 64 bits on every ABI, and starts with the one to send. */
    static final int TRANSFER_SIZE = 32;

    static final int TRANSFER_RECEIVE = 8;
    static final int TRANSFER_LENGTH = 16;
    static final int TRANSFER_SPEED = 20;
    static final int TRANSFER_DELAY = 24;
    static final int TRANSFER_BITS = 26;

    /** The most that fit the 14-bit size field of a request number. */
    static final int MAX_SEGMENTS = 511;

    private final Host host;
    private final Kernel kernel;
    private final Node node;
    private final int bufsiz;
    private Buffer transfers = new Buffer(4 * TRANSFER_SIZE);
    private Buffer data = new Buffer(256);
    private SpiConfig config = SpiConfig.DEFAULT;
    private int fd = -1;
    private boolean modeSet;
    private boolean reversing;

    Spidev(Host host, Node node, int bufsiz) {
        this.host = host;
        this.kernel = host.kernel();
        this.node = node;
        this.bufsiz = bufsiz;
    }

    static int message(int segments) {
        return Ioctl.write('k', 0, segments * TRANSFER_SIZE);
    }

    void connect() {
        if (fd < 0) {
            fd = host.open(node.file(), Kernel.O_RDWR);
        }
    }

    @Override
    public Port port(String name) {
        return this;
    }

    /** Only what the device tree says about the wiring, such as the polarity of the chip select, is left as found. */
    @Override
    public void configure(SpiConfig wanted) {
        connect();
        Buffer word = new Buffer(Integer.BYTES);
        Errno.check(kernel.ioctl(fd, SPI_IOC_RD_MODE32, word), "cannot read the mode of", node);
        int found = word.getInt(0);
        int plain = (found & ~(SPI_CPHA | SPI_CPOL | SPI_LSB_FIRST | SPI_LOOP)) | wanted.mode();
        int result = setMode(found, plain | (wanted.lsbFirst() ? SPI_LSB_FIRST : 0), word);
        // Many controllers only send the high bit first. For bytes, reversing them here does the same.
        boolean reverse = result == -Errno.EINVAL && wanted.lsbFirst() && wanted.bitsPerWord() == Byte.SIZE;
        if (reverse) {
            result = setMode(found, plain, word);
        }
        if (result == -Errno.EINVAL) {
            throw Errno.failure(
                    Kind.UNSUPPORTED,
                    Errno.EINVAL,
                    "the controller of " + node + " cannot do mode " + wanted.mode()
                            + (wanted.lsbFirst() ? " with the low bit first" : ""));
        }
        Errno.check(result, "cannot set the mode of", node);
        config = wanted;
        reversing = reverse;
        modeSet = true;
    }

    @Override
    public void transfer(SpiSegment[] segments) {
        reserve(segments);
        if (!modeSet) {
            configure(config);
        }
        int at = 0;
        for (int i = 0; i < segments.length; i++) {
            describe(i * TRANSFER_SIZE, segments[i], at);
            at += segments[i].length();
        }
        reverse(at);
        int result = kernel.ioctl(fd, message(segments.length), transfers);
        if (result < 0) {
            throw failure(-result, at);
        }
        reverse(at);
        at = 0;
        for (SpiSegment segment : segments) {
            byte[] receive = segment.receive();
            if (receive != null) {
                data.get(at, receive, segment.offset(), segment.length());
            }
            at += segment.length();
        }
    }

    @Override
    public int maxTransferSize() {
        return bufsiz;
    }

    @Override
    public void release(String name) {
        close();
    }

    @Override
    public void close() {
        if (fd >= 0) {
            kernel.close(fd);
            fd = -1;
            modeSet = false;
        }
    }

    private int setMode(int found, int mode, Buffer word) {
        word.putInt(0, mode);
        return mode == found ? 0 : kernel.ioctl(fd, SPI_IOC_WR_MODE32, word);
    }

    /** Spidev copies through buffers of its own, so one range serves both ways. With none to send from, it sends zeros. */
    private void describe(int entry, SpiSegment segment, int at) {
        byte[] send = segment.send();
        boolean receives = segment.receive() != null;
        if (send != null) {
            data.put(at, send, segment.offset(), segment.length());
        } else if (!receives) {
            data.clear(at, segment.length());
        }
        transfers.putLong(entry, send != null || !receives ? data.address() + at : 0);
        transfers.putLong(entry + TRANSFER_RECEIVE, receives ? data.address() + at : 0);
        transfers.putInt(entry + TRANSFER_LENGTH, segment.length());
        transfers.putInt(entry + TRANSFER_SPEED, config.speedHertz());
        transfers.putShort(entry + TRANSFER_DELAY, segment.pauseMicros());
        transfers.putByte(entry + TRANSFER_BITS, config.bitsPerWord());
    }

    private void reserve(SpiSegment[] segments) {
        if (segments.length < 1 || segments.length > MAX_SEGMENTS) {
            throw new HardwareException(
                    Kind.INVALID, "a transfer has 1 to " + MAX_SEGMENTS + " segments, not " + segments.length);
        }
        int word = config.bitsPerWord() <= 8 ? 1 : config.bitsPerWord() <= 16 ? 2 : 4;
        long total = 0;
        for (SpiSegment segment : segments) {
            total += segment.length();
            if (segment.length() % word != 0) {
                throw new HardwareException(
                        Kind.INVALID, segment.length() + " bytes are not a whole number of " + word + "-byte words");
            }
        }
        if (total > bufsiz) {
            throw failure(Errno.EMSGSIZE, total);
        }
        if (total > data.size()) {
            data = new Buffer((int) Math.min(bufsiz, 2 * total));
        }
        if (segments.length * TRANSFER_SIZE > transfers.size()) {
            transfers = new Buffer(segments.length * TRANSFER_SIZE);
        }
    }

    private void reverse(int length) {
        for (int i = 0; reversing && i < length; i++) {
            data.putByte(i, Integer.reverse(data.getByte(i)) >>> 24);
        }
    }

    private HardwareException failure(int errno, long total) {
        return switch (errno) {
            case Errno.EMSGSIZE ->
                Errno.failure(
                        errno,
                        "a transfer of " + total + " bytes" + (total <= bufsiz ? ", with each segment padded," : "")
                                + " exceeds spidev's bufsiz of " + bufsiz
                                + "; raise the module parameter spidev.bufsiz, or send less at a time");
            case Errno.EINVAL ->
                Errno.failure(
                        Kind.UNSUPPORTED,
                        errno,
                        "the controller of " + node + " refuses this transfer at " + config.speedHertz() + " Hz and "
                                + config.bitsPerWord() + " bits a word");
            default -> Errno.failure(errno, "the transfer on " + node + " failed: " + Errno.describe(errno));
        };
    }
}
