package io.backplane.bus;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One full-duplex stretch of an SPI transfer. It belongs to the caller, who reuses it; it is not thread-safe. */
public final class SpiSegment {
    private byte @Nullable [] send;
    private byte @Nullable [] receive;
    private int offset;
    private int length;
    private int pauseMicros;

    /**
     * Points this segment at the same range of two buffers, which are not copied and may be one array, and returns it.
     *
     * @param send null to send zeros
     * @param receive null to discard what arrives
     */
    public SpiSegment set(byte @Nullable [] send, byte @Nullable [] receive, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, send == null ? Integer.MAX_VALUE : send.length);
        Objects.checkFromIndexSize(offset, length, receive == null ? Integer.MAX_VALUE : receive.length);
        this.send = send;
        this.receive = receive;
        this.offset = offset;
        this.length = length;
        return this;
    }

    /** Sets a pause of up to 65,535 µs after this segment, with the chip still selected, and returns the segment. */
    public SpiSegment thenPause(int micros) {
        pauseMicros = Objects.checkIndex(micros, 0x1_0000);
        return this;
    }

    /** Returns the buffer to send from, if any. */
    public byte @Nullable [] send() {
        return send;
    }

    /** Returns the buffer to receive into, if any. */
    public byte @Nullable [] receive() {
        return receive;
    }

    /** Returns where in the buffers the segment starts. */
    public int offset() {
        return offset;
    }

    /** Returns the number of bytes to move. */
    public int length() {
        return length;
    }

    /** Returns the pause after this segment, which {@link #set} leaves as it is. */
    public int pauseMicros() {
        return pauseMicros;
    }
}
