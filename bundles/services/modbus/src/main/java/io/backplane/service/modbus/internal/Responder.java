package io.backplane.service.modbus.internal;

import java.util.Objects;

/** Answers requests from a store of coils and registers. It is for one thread. */
final class Responder {
    /** Each method returns an exception code, or 0. */
    interface Store {
        int read(Area area, int start, int count, char[] words);

        int write(Area area, int start, int count, char[] words);
    }

    private final Store store;
    private final char[] words = new char[Area.COIL.mostRead()];

    Responder(Store store) {
        this.store = store;
    }

    /** Returns the length of the reply. */
    int respond(byte[] request, int length, byte[] reply) {
        int fault = Pdu.fault(request, length);
        if (fault != 0) {
            return refuse(request, fault, reply);
        }
        int function = request[0];
        Area area = Objects.requireNonNull(Area.of(function));
        int start = Pdu.word(request, 1);
        int count = Pdu.word(request, 3);
        if (Pdu.reads(function)) {
            fault = store.read(area, start, count, words);
            reply[0] = request[0];
            return fault == 0 ? Pdu.pack(area, words, count, reply, 1) : refuse(request, fault, reply);
        }
        if (Pdu.writesOne(function)) {
            words[0] = (char) (area.holdsBits() ? count / Pdu.COIL_ON : count);
        } else {
            Pdu.unpack(area, request, Pdu.HEAD, words, count);
        }
        fault = store.write(area, start, Pdu.writesOne(function) ? 1 : count, words);
        return fault == 0 ? Pdu.head(reply, function, start, count) : refuse(request, fault, reply);
    }

    static int refuse(byte[] request, int code, byte[] reply) {
        reply[0] = (byte) (request[0] | Pdu.EXCEPTION);
        reply[1] = (byte) code;
        return 2;
    }
}
