package io.backplane.service.mqtt.internal;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Notes the reason codes that pass from the broker to Paho. Paho ends the connection at a code that it does not expect,
 * and does not say which it was: 0x9B or the refusal of a 3.1.1 broker in a CONNACK, 0x91 in a PUBACK. So it is shown
 * each refusal of a message as an unspecified one.
 */
final class ReasonTap {
    private static final int CONNACK = 2;
    private static final int PUBLISH = 3;
    private static final int PUBACK = 4;
    private static final int DISCONNECT = 14;
    private static final int BETWEEN_PACKETS = -1;

    private final Runnable arriving;
    private final Map<Integer, Integer> refusals = new ConcurrentHashMap<>();
    private volatile int connack;
    private volatile int disconnect;

    private int type = BETWEEN_PACKETS;
    private boolean inLength;
    private int length;
    private int place;
    private int packetId;

    /** {@code arriving} hears of each message as its first byte passes, and so in the order of the wire. */
    ReasonTap(Runnable arriving) {
        this.arriving = arriving;
    }

    /** Returns the code of the CONNACK, or 0 until there is one. */
    int connack() {
        return connack;
    }

    /** Returns the code with which the broker has ended the session, or 0. */
    int disconnect() {
        return disconnect;
    }

    /** Returns the code of the PUBACK that Paho has just reported for a packet, or 0 unless it was a refusal. */
    int takePuback(int id) {
        return Objects.requireNonNullElse(refusals.remove(id), Reason.SUCCESS);
    }

    /** Returns the stream for the one thread that reads. */
    InputStream on(InputStream broker) {
        return new FilterInputStream(broker) {
            @Override
            public int read() throws IOException {
                int octet = in.read();
                return octet < 0 ? octet : pass(octet);
            }

            @Override
            public int read(byte[] buffer, int start, int most) throws IOException {
                int count = in.read(buffer, start, most);
                for (int i = start; i < start + count; i++) {
                    buffer[i] = (byte) pass(buffer[i] & 0xFF);
                }
                return count;
            }
        };
    }

    /** A packet is its type, a length in groups of seven bits, and that many bytes. */
    private int pass(int octet) {
        int shown = octet;
        if (type == BETWEEN_PACKETS) {
            type = octet >> 4;
            inLength = true;
            length = 0;
            place = 0;
            if (type == PUBLISH) {
                arriving.run();
            }
        } else if (inLength) {
            length |= (octet & 0x7F) << (7 * place);
            inLength = octet >= 0x80;
            place = inLength ? place + 1 : 0;
        } else {
            shown = inBody(octet, place++);
        }
        if (!inLength && place == length) {
            type = BETWEEN_PACKETS;
        }
        return shown;
    }

    private int inBody(int octet, int index) {
        if (type == CONNACK && index == 1) {
            connack = octet;
        } else if (type == DISCONNECT && index == 0) {
            disconnect = octet;
        } else if (type == PUBACK && index < 2) {
            packetId = ((packetId << 8) | octet) & 0xFFFF;
        } else if (type == PUBACK && index == 2 && octet >= Reason.UNSPECIFIED) {
            refusals.put(packetId, octet);
            return Reason.UNSPECIFIED;
        }
        return octet;
    }
}
