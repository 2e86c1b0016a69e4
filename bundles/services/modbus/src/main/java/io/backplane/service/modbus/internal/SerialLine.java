package io.backplane.service.modbus.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.driver.Review;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;

/** The framing and the timing of RTU on a serial port (Serial Line, section 2.5.1.1). */
final class SerialLine {
    static final Setting<Integer> BAUD = Setting.integer(
                    "baud", 1200, 4_000_000, "The rate, in place of the serial port's")
            .orElse("19200");
    static final Setting<SerialConfig.Parity> PARITY = Setting.choice(
                    "parity", SerialConfig.Parity.class, "The parity bit")
            .orElse("even");
    static final Setting<Integer> STOP_BITS =
            Setting.integer("stop-bits", 1, 2, "Stop bits").orElse("1");
    static final Setting<SerialConfig.Flow> FLOW = Setting.choice(
                    "flow", SerialConfig.Flow.class, "What RTS and CTS do; rs485 has RTS switch the transceiver")
            .orElse("none");
    static final Setting<Duration> GAP = Setting.duration(
                    "gap",
                    Duration.ZERO,
                    Duration.ofSeconds(1),
                    "The silence before a frame, if more than the standard's is needed")
            .optional();

    private static final long SHORTEST_GAP = 1_750_000;
    private static final Duration SEND = Duration.ofSeconds(1);

    /** A USB adapter may keep bytes back for 16 ms, and a busy processor for longer. */
    private static final Duration LATENCY = Duration.ofMillis(50);

    private final SerialPort port;
    private final long character;
    private final Duration gap;
    private final Duration pause;

    /** Configures the port. */
    SerialLine(SerialPort port, Settings settings) {
        this.port = port;
        SerialConfig config = new SerialConfig(
                settings.get(BAUD), 8, settings.get(PARITY), settings.get(STOP_BITS), settings.get(FLOW));
        int bits = 9 + config.stopBits() + (config.parity() == SerialConfig.Parity.NONE ? 0 : 1);
        character = bits * 1_000_000_000L / config.baud();
        long standard = Math.max(SHORTEST_GAP, 7 * character / 2);
        gap = Duration.ofNanos(
                Math.max(standard, settings.find(GAP).orElse(Duration.ZERO).toNanos()));
        pause = LATENCY.plusNanos(standard);
        port.configure(config);
    }

    /** Has the wiring's own framing of the port warned of, since this replaces it. */
    static void review(Setting<String> port, Review review) {
        List.of(BAUD, PARITY, STOP_BITS, FLOW).forEach(setting -> review.overrides(port, setting));
    }

    SerialPort port() {
        return port;
    }

    /** Returns the nanoseconds that so many bytes take. */
    long nanos(int bytes) {
        return bytes * character;
    }

    /** Returns the silence to leave before a frame. */
    Duration gap() {
        return gap;
    }

    /** Returns the silence that shows that a frame is over. */
    Duration pause() {
        return pause;
    }

    void send(byte[] frame, int length) {
        port.write(frame, 0, length, SEND);
    }
}
