package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;

/** Cuts a TCP stream into frames, each an MBAP header and a protocol data unit (Messaging on TCP/IP, section 3.1.3). */
final class TcpFrames {
    static final int HEADER = 7;
    static final int MAX = HEADER + ModbusBus.MAX_PDU;

    private final InputStream in;
    private final byte[] data = new byte[2 * MAX];
    private int end;
    private int length;

    TcpFrames(InputStream in) {
        this.in = in;
    }

    /** Returns the length of the frame. */
    static int wrap(int transaction, int unit, byte[] pdu, int length, byte[] frame) {
        Pdu.putWord(frame, 0, transaction);
        Pdu.putWord(frame, 2, 0);
        Pdu.putWord(frame, 4, length + 1);
        frame[6] = (byte) unit;
        System.arraycopy(pdu, 0, frame, HEADER, length);
        return HEADER + length;
    }

    /**
     * Moves on to the next frame, reading once at most, and returns whether that is whole.
     *
     * @throws ProtocolException for a header that is not Modbus, after which no frame can be found again
     */
    boolean next() throws IOException {
        end -= length;
        System.arraycopy(data, length, data, 0, end);
        length = 0;
        if (!isWhole()) {
            int count = in.read(data, end, data.length - end);
            if (count < 0) {
                throw new EOFException("the connection was closed");
            }
            end += count;
        }
        return isWhole();
    }

    private boolean isWhole() throws ProtocolException {
        if (end < HEADER) {
            return false;
        }
        int size = HEADER - 1 + Pdu.word(data, 4);
        if (Pdu.word(data, 2) != 0 || size <= HEADER || size > MAX) {
            throw new ProtocolException("what came is not Modbus TCP");
        }
        length = end >= size ? size : 0;
        return length > 0;
    }

    int transaction() {
        return Pdu.word(data, 0);
    }

    int unit() {
        return data[6] & 0xFF;
    }

    /** Copies the protocol data unit, and returns its length. */
    int pdu(byte[] into) {
        System.arraycopy(data, HEADER, into, 0, length - HEADER);
        return length - HEADER;
    }
}
