package io.backplane.driver;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.util.Arrays;

/**
 * One chip on a serial port that answers in frames of a fixed length. Each method allocates nothing. It is not
 * thread-safe, which a device does not need.
 */
public final class SerialTarget {
    /** The serial port that the chip is on. */
    public static final Setting<String> BUS =
            Setting.port("bus", SerialPort.class, "The serial port; the driver sets its rate and framing");

    private static final Duration WRITE_TIMEOUT = Duration.ofSeconds(1);
    /** More than the kernel keeps for a port, so a chip that never pauses cannot hold up a call. */
    private static final int MAX_STALE = 128 * 1024;

    private final SerialPort port;
    private final Timebase time;
    private final byte[] stale = new byte[256];

    private SerialTarget(SerialPort port, Timebase time) {
        this.port = port;
        this.time = time;
    }

    /** Configures and returns the chip of a device that declared {@link #BUS}. */
    public static SerialTarget of(DeviceContext context, SerialConfig config) {
        SerialPort port = context.port(BUS, SerialPort.class);
        port.configure(config);
        return new SerialTarget(port, context.time());
    }

    /** Drops what the chip has sent so far, so that an old frame is not taken for the answer, and sends a command. */
    public void send(byte[] command) {
        int dropped = 0;
        int count;
        do {
            count = port.read(stale, 0, stale.length, Duration.ZERO);
            dropped += count;
        } while (count > 0 && dropped < MAX_STALE);
        port.write(command, 0, command.length, WRITE_TIMEOUT);
    }

    /**
     * Fills {@code frame} with the next one that starts with {@code header}, and skips what comes before it. It fails as
     * {@code TIMEOUT} after a silence of {@code timeout}, or if other bytes keep coming for that long.
     */
    public void receive(byte[] header, byte[] frame, Duration timeout) {
        if (header.length > frame.length) {
            throw new IllegalArgumentException("a frame cannot be shorter than its header");
        }
        long start = time.nanoTime();
        int held = 0;
        int seen = 0;
        while (held < frame.length) {
            boolean late = held == 0 && seen > 0 && time.nanoTime() - start > timeout.toNanos();
            int count = late ? 0 : port.read(frame, held, frame.length - held, timeout);
            if (count == 0 || seen > MAX_STALE) {
                throw new HardwareException(
                        Kind.TIMEOUT,
                        seen == 0
                                ? "the chip does not answer; check its supply, and that its TX goes to RX"
                                : "the chip sent " + seen + " bytes but no whole frame; check its type and the wires");
            }
            seen += count;
            held = align(header, frame, held + count);
        }
    }

    /** Drops bytes until those held could start a frame, and returns how many are left. */
    private static int align(byte[] header, byte[] frame, int held) {
        for (int from = 0; from < held; from++) {
            int length = Math.min(header.length, held - from);
            if (Arrays.equals(frame, from, from + length, header, 0, length)) {
                System.arraycopy(frame, from, frame, 0, held - from);
                return held - from;
            }
        }
        return 0;
    }
}
