package io.backplane.service.trace.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiDevice;
import io.backplane.platform.PortInfo;
import io.backplane.port.Actuator;
import io.backplane.trace.Transfer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a value change dump (IEEE 1364), drawing each transfer as the signals that a logic analyser would see. Only the
 * bytes and the start are measured: bits are drawn at 250 kHz, and a transfer that would overlap another follows it.
 */
final class VcdExport implements Export {
    private static final int MICROS_PER_BIT = 4;

    private final Writer out;
    private final Map<String, String> codes = new HashMap<>();
    private final Map<String, String> levels = new LinkedHashMap<>();
    private @Nullable Instant origin;
    private long now;
    private long stamped;

    VcdExport(OutputStream stream, List<PortInfo> ports) throws IOException {
        out = new OutputStreamWriter(stream, UTF_8);
        out.write("$version Backplane $end\n$timescale 1 us $end\n$scope module backplane $end\n");
        for (PortInfo port : ports) {
            if (port.type() == I2cBus.class) {
                declare(port.name(), "1", "scl", "sda");
            } else if (port.type() == SpiDevice.class) {
                declare(port.name(), "1", "cs");
                declare(port.name(), "0", "clk", "mosi", "miso");
            } else if (port.type() == SerialPort.class) {
                declare(port.name(), "1", "tx", "rx");
            } else if (port.type() == Actuator.class || port.type() == PwmChannel.class) {
                declare(port.name(), "r0 ", "percent");
            } else if (port.type() != ModbusBus.class) {
                declare(port.name(), "x", "level");
            }
        }
        declare("trace", "0", "error", "lost");
        out.write("$upscope $end\n$enddefinitions $end\n#0\n");
        for (Map.Entry<String, String> level : levels.entrySet()) {
            out.write(level.getValue() + level.getKey() + "\n");
        }
        out.flush();
    }

    @Override
    public void write(Transfer transfer, long lost) throws IOException {
        if (origin == null) {
            origin = transfer.time();
        }
        now = Math.max(
                now + MICROS_PER_BIT, Duration.between(origin, transfer.time()).toNanos() / 1000 + MICROS_PER_BIT);
        if (lost > 0) {
            out.write("$comment lost " + lost + " transfers $end\n");
        }
        set("trace", "lost", lost > 0, 0);
        set("trace", "error", transfer.failure().isPresent(), 0);
        switch (transfer.kind()) {
            case I2C -> i2c(transfer);
            case SPI -> spi(transfer.port(), transfer.messages());
            case SERIAL -> serial(transfer.port(), transfer.messages().get(0));
            case MODBUS -> {
                // It has no wires of its own. Those of RTU are its serial port's.
            }
            case OUTPUT -> {
                if (transfer.failure().isEmpty()) {
                    double value = transfer.value().orElseThrow();
                    change(transfer.port(), "percent", "r" + value + " ");
                    set(transfer.port(), "level", value != 0, 0);
                }
            }
        }
        now += MICROS_PER_BIT;
        set("trace", "lost", false, 0);
        set("trace", "error", false, 0);
        stamp();
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    private void i2c(Transfer transfer) throws IOException {
        String port = transfer.port();
        // How far a failed transfer came is not known, so it is drawn as an address that nothing acknowledged.
        boolean failed = transfer.failure().isPresent();
        for (Transfer.Message message : failed ? transfer.messages().subList(0, 1) : transfer.messages()) {
            if ((message.flags() & I2cMessage.NO_START) == 0) {
                set(port, "sda", true, 1);
                set(port, "scl", true, 1);
                set(port, "sda", false, 1);
                set(port, "scl", false, 1);
                for (byte part : Wire.address(message)) {
                    i2cByte(port, part, !failed);
                }
            }
            byte[] data = failed ? new byte[0] : message.data();
            for (int i = 0; i < data.length; i++) {
                i2cByte(port, data[i], !message.isRead() || i < message.length() - 1);
            }
        }
        set(port, "sda", false, 1);
        set(port, "scl", true, 1);
        set(port, "sda", true, 1);
    }

    private void i2cByte(String port, byte value, boolean acknowledged) throws IOException {
        for (int bit = 7; bit >= -1; bit--) {
            set(port, "sda", bit < 0 ? !acknowledged : isSet(value, bit), 1);
            set(port, "scl", true, 2);
            set(port, "scl", false, 1);
        }
    }

    /** Draws mode 0, most significant bit first. */
    private void spi(String port, List<Transfer.Message> messages) throws IOException {
        set(port, "cs", false, 2);
        for (int i = 0; i < messages.size(); i++) {
            if (messages.get(i).isRead()) {
                continue;
            }
            byte[] sent = messages.get(i).data();
            boolean answered = i + 1 < messages.size() && messages.get(i + 1).isRead();
            byte[] received = answered ? messages.get(i + 1).data() : new byte[0];
            for (int at = 0; at < sent.length; at++) {
                for (int bit = 7; bit >= 0; bit--) {
                    change(port, "miso", at >= received.length ? "x" : isSet(received[at], bit) ? "1" : "0");
                    set(port, "mosi", isSet(sent[at], bit), 1);
                    set(port, "clk", true, 2);
                    set(port, "clk", false, 1);
                }
            }
        }
        set(port, "cs", true, 1);
    }

    /** Draws 8N1. */
    private void serial(String port, Transfer.Message message) throws IOException {
        String signal = message.isRead() ? "rx" : "tx";
        for (byte value : message.data()) {
            for (int bit = -1; bit <= 8; bit++) {
                set(port, signal, bit == 8 || (bit >= 0 && isSet(value, bit)), MICROS_PER_BIT);
            }
        }
    }

    private static boolean isSet(byte value, int bit) {
        return ((value >> bit) & 1) != 0;
    }

    private void declare(String port, String initial, String... signals) throws IOException {
        for (String signal : signals) {
            String code = "s" + Integer.toString(codes.size(), Character.MAX_RADIX);
            codes.put(port + " " + signal, code);
            levels.put(code, initial);
            out.write("$var " + (initial.startsWith("r") ? "real 64 " : "wire 1 ") + code + " "
                    + port.replaceAll("[^A-Za-z0-9]", "_") + "_" + signal + " $end\n");
        }
    }

    private void set(String port, String signal, boolean high, int thenMicros) throws IOException {
        change(port, signal, high ? "1" : "0");
        now += thenMicros;
    }

    /** Does nothing for a signal that the header lacks, such as one of a port that a reload has added since. */
    private void change(String port, String signal, String value) throws IOException {
        String code = codes.get(port + " " + signal);
        if (code != null && !value.equals(levels.put(code, value))) {
            stamp();
            out.write(value + code + "\n");
        }
    }

    private void stamp() throws IOException {
        if (now > stamped) {
            stamped = now;
            out.write("#" + now + "\n");
        }
    }
}
