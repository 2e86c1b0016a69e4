package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.testkit.FakeTimebase;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/** A serial port on fake time, whose far end is a script. */
final class FakeLine implements SerialPort {
    private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

    private record Arrival(long time, String hex) {}

    final List<String> sent = new ArrayList<>();
    Consumer<byte[]> farEnd = frame -> {};
    boolean echoes;

    /** The time from the last byte that was read to the latest write. */
    long gap;

    private final FakeTimebase time;
    private final List<Arrival> coming = new ArrayList<>();
    private long lastRead;

    FakeLine(FakeTimebase time) {
        this.time = time;
    }

    static byte[] bytes(String hex) {
        return HEX.parseHex(hex);
    }

    static String hex(byte[] data, int length) {
        return HEX.formatHex(data, 0, length);
    }

    /** Adds a CRC, worked out by long division and so apart from the code under test. */
    static byte[] framed(byte[] body) {
        int remainder = 0xFFFF;
        for (byte value : body) {
            remainder ^= Integer.reverse(value & 0xFF) >>> 16;
            for (int bit = 0; bit < 8; bit++) {
                remainder = (remainder << 1) ^ ((remainder >> 15) * 0x18005);
            }
        }
        int crc = Integer.reverse(remainder) >>> 16;
        return ByteBuffer.allocate(body.length + 2)
                .put(body)
                .put((byte) crc)
                .put((byte) (crc >> 8))
                .array();
    }

    static byte[] framed(String hex) {
        return framed(bytes(hex));
    }

    void deliver(int afterMillis, byte[] bytes) {
        long now = time.elapsed().toNanos();
        coming.add(new Arrival(now + afterMillis * 1_000_000L, HEX.formatHex(bytes)));
        coming.sort(Comparator.comparingLong(Arrival::time));
    }

    @Override
    public void configure(SerialConfig config) {}

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        long wait = coming.isEmpty()
                ? Long.MAX_VALUE
                : coming.get(0).time() - time.elapsed().toNanos();
        time.sleep(Duration.ofNanos(Math.min(wait, timeout.toNanos())));
        if (wait > timeout.toNanos()) {
            return 0;
        }
        byte[] bytes = bytes(coming.remove(0).hex());
        System.arraycopy(bytes, 0, data, offset, bytes.length);
        lastRead = time.nanoTime();
        return bytes.length;
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        byte[] frame = Arrays.copyOfRange(data, offset, offset + length);
        gap = time.nanoTime() - lastRead;
        sent.add(hex(frame, length - 2));
        assertThat(frame).isEqualTo(framed(Arrays.copyOf(frame, length - 2)));
        if (echoes) {
            deliver(1, frame);
        }
        farEnd.accept(frame);
    }
}
