package io.backplane.bus.linux.serial.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialConfig.Flow;
import io.backplane.bus.SerialConfig.Parity;
import io.backplane.linux.Buffer;
import io.backplane.linux.Errno;
import io.backplane.linux.Ioctl;
import io.backplane.linux.Kernel;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A terminal's framing, through the kernel's {@code struct termios2}, which takes any rate. */
final class Termios {
    static final int SIZE = 44;
    static final int INPUT_FLAGS = 0;
    static final int OUTPUT_FLAGS = 4;
    static final int CONTROL_FLAGS = 8;
    static final int LOCAL_FLAGS = 12;
    static final int CONTROL_CHARACTERS = 17;
    static final int INPUT_SPEED = 36;
    static final int OUTPUT_SPEED = 40;
    static final int RS485_SIZE = 32;

    static final int TCGETS2 = Ioctl.read('T', 0x2A, SIZE);
    static final int TCSETS2 = Ioctl.write('T', 0x2B, SIZE);
    static final int TIOCGRS485 = 0x542E;
    static final int TIOCSRS485 = 0x542F;
    static final int IGNBRK = 0x01;
    static final int IGNPAR = 0x04;
    static final int INPCK = 0x10;
    static final int CSIZE = 0x30;
    static final int CS6 = 0x10;
    static final int CSTOPB = 0x40;
    static final int CREAD = 0x80;
    static final int PARENB = 0x100;
    static final int PARODD = 0x200;
    static final int HUPCL = 0x400;
    static final int CLOCAL = 0x800;
    static final int BOTHER = 0x1000;
    static final int CRTSCTS = 0x8000_0000;
    static final int VTIME = 5;
    static final int VMIN = 6;
    static final int SER_RS485_ENABLED = 1;
    static final int SER_RS485_RTS_ON_SEND = 2;
    static final int SER_RS485_RTS_AFTER_SEND = 4;

    /** The rates with a code of their own, in its order. Older drivers and tools know only those. */
    private static final List<Integer> NAMED_RATES = List.of(
            50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200,
            230_400, 460_800, 500_000, 576_000, 921_600, 1_000_000, 1_152_000, 1_500_000, 2_000_000, 2_500_000,
            3_000_000, 3_500_000, 4_000_000);

    private static final double TOLERANCE = 0.02;

    private final Kernel kernel;
    private final int fd;
    private final Node node;
    private boolean rs485;

    /** {@code rs485} says whether we turned that mode on. If the device tree did, it stays on. */
    Termios(Kernel kernel, int fd, Node node, boolean rs485) {
        this.kernel = kernel;
        this.fd = fd;
        this.node = node;
        this.rs485 = rs485;
    }

    static int rateCode(int baud) {
        int index = NAMED_RATES.indexOf(baud);
        return index < 0 ? BOTHER : index < 15 ? index + 1 : BOTHER | (index - 14);
    }

    boolean isRs485() {
        return rs485;
    }

    /** A driver drops what it cannot do and reports success, so all is read back. A refusal changes nothing. */
    void apply(SerialConfig config) {
        Buffer before = read();
        Buffer wanted = raw(config);
        try {
            if (!same(before, wanted)) {
                Errno.check(kernel.ioctl(fd, TCSETS2, wanted), "cannot configure", node);
                verify(config, wanted.getInt(CONTROL_FLAGS), read());
            }
            switchRs485(config.flow() == Flow.RS485);
        } catch (HardwareException e) {
            kernel.ioctl(fd, TCSETS2, before);
            throw e;
        }
    }

    private Buffer raw(SerialConfig config) {
        Buffer termios = read();
        boolean parity = config.parity() != Parity.NONE;
        termios.putInt(INPUT_FLAGS, IGNBRK | IGNPAR | (parity ? INPCK : 0));
        termios.putInt(OUTPUT_FLAGS, 0);
        termios.putInt(LOCAL_FLAGS, 0);
        termios.putInt(
                CONTROL_FLAGS,
                (termios.getInt(CONTROL_FLAGS) & HUPCL)
                        | CREAD
                        | CLOCAL
                        | rateCode(config.baud())
                        | (config.dataBits() - 5) * CS6
                        | (config.stopBits() == 2 ? CSTOPB : 0)
                        | (parity ? PARENB : 0)
                        | (config.parity() == Parity.ODD ? PARODD : 0)
                        | (config.flow() == Flow.RTS_CTS ? CRTSCTS : 0));
        // With a minimum of one byte, an empty port gives EAGAIN, and only a hang-up gives 0.
        termios.putByte(CONTROL_CHARACTERS + VMIN, 1);
        termios.putByte(CONTROL_CHARACTERS + VTIME, 0);
        termios.putInt(INPUT_SPEED, config.baud());
        termios.putInt(OUTPUT_SPEED, config.baud());
        return termios;
    }

    private void verify(SerialConfig config, int control, Buffer found) {
        int baud = found.getInt(OUTPUT_SPEED);
        if (Math.abs(baud - config.baud()) > TOLERANCE * config.baud()) {
            throw refusal(config.baud() + " baud; it offered " + baud);
        }
        int dropped = control ^ found.getInt(CONTROL_FLAGS);
        if ((dropped & CSIZE) != 0) {
            throw refusal(config.dataBits() + " data bits");
        }
        if ((dropped & (PARENB | PARODD)) != 0) {
            throw refusal("parity " + config.parity().name().toLowerCase(Locale.ROOT));
        }
        if ((dropped & CSTOPB) != 0) {
            throw refusal(config.stopBits() + " stop bits");
        }
        if ((dropped & CRTSCTS) != 0) {
            throw refusal("RTS/CTS flow control; the device tree may lack uart-has-rtscts");
        }
    }

    /** The delays and the polarity of RTS stay as the device tree gave them. */
    private void switchRs485(boolean on) {
        if (on == rs485) {
            return;
        }
        Buffer mode = new Buffer(RS485_SIZE);
        int result = kernel.ioctl(fd, TIOCGRS485, mode);
        int flags = mode.getInt(0);
        if (result >= 0 && on != ((flags & SER_RS485_ENABLED) != 0)) {
            int polarity =
                    (flags & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND)) == 0 ? SER_RS485_RTS_ON_SEND : 0;
            mode.putInt(0, (flags ^ SER_RS485_ENABLED) | polarity);
            result = kernel.ioctl(fd, TIOCSRS485, mode);
        }
        if (result == -Errno.ENOTTY || (result >= 0 && on && (mode.getInt(0) & SER_RS485_ENABLED) == 0)) {
            throw refusal("RS-485 mode; an adapter that switches direction by itself needs flow: none");
        }
        Errno.check(result, "cannot switch RS-485 mode on", node);
        rs485 = on;
    }

    private Buffer read() {
        Buffer termios = new Buffer(SIZE);
        Errno.check(kernel.ioctl(fd, TCGETS2, termios), "cannot use as a serial port", node);
        return termios;
    }

    private HardwareException refusal(String what) {
        return new HardwareException(Kind.UNSUPPORTED, node + " cannot do " + what);
    }

    private static boolean same(Buffer one, Buffer other) {
        return IntStream.range(0, SIZE).allMatch(i -> one.getByte(i) == other.getByte(i));
    }
}
