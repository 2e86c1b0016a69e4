package io.backplane.client.wire;

import java.io.EOFException;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;

/** Frames over a pair of channels. Any thread may send, while one receives. */
public final class Link {
    private static final int HEADER = 9;

    private final ReadableByteChannel in;
    private final WritableByteChannel out;

    /** Borrows the channels, which may be one socket. */
    public Link(ReadableByteChannel in, WritableByteChannel out) {
        this.in = in;
        this.out = out;
    }

    /** Sends a frame whole. */
    public synchronized void send(Frame frame) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER + frame.payload().length);
        bytes.put(frame.type().code)
                .putInt(frame.stream())
                .putInt(frame.payload().length)
                .put(frame.payload())
                .flip();
        while (bytes.hasRemaining()) {
            out.write(bytes);
        }
    }

    /**
     * Waits for the next frame.
     *
     * @throws IOException if the other end has gone, or does not speak the protocol
     */
    public Frame receive() throws IOException {
        ByteBuffer header = fill(HEADER);
        byte code = header.get();
        int stream = header.getInt();
        int length = header.getInt();
        for (Frame.Type type : Frame.Type.values()) {
            if (type.code == code && length >= 0 && length <= Frame.MAX_PAYLOAD) {
                return new Frame(type, stream, fill(length).array());
            }
        }
        throw new ProtocolException("the other end does not speak Backplane's command protocol");
    }

    private ByteBuffer fill(int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        while (bytes.hasRemaining()) {
            if (in.read(bytes) < 0) {
                throw new EOFException("the other end has gone");
            }
        }
        return bytes.flip();
    }
}
