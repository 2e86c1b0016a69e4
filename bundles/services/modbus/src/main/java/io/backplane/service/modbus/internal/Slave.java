package io.backplane.service.modbus.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;

/** One slave on a bus, in terms of coils and registers. It is for one thread, and allocates nothing. */
final class Slave {
    private final ModbusBus bus;
    private final int address;
    private final Duration timeout;
    private final int retries;
    private final byte[] request = new byte[ModbusBus.MAX_PDU];
    private final byte[] reply = new byte[ModbusBus.MAX_PDU];

    Slave(ModbusBus bus, int address, Duration timeout, int retries) {
        this.bus = bus;
        this.address = address;
        this.timeout = timeout;
        this.retries = retries;
    }

    void read(Area area, int start, int count, char[] words) {
        exchange(Pdu.head(request, area.function, start, count), area, count);
        Pdu.unpack(area, reply, 1, words, count);
    }

    /** With {@code multiple}, even one entry is written with function 15 or 16. */
    void write(Area area, int start, int count, char[] words, boolean multiple) {
        boolean coils = area.holdsBits();
        if (count > 1 || multiple) {
            Pdu.head(request, coils ? Pdu.WRITE_COILS : Pdu.WRITE_REGISTERS, start, count);
            exchange(Pdu.pack(area, words, count, request, Pdu.HEAD), area, count);
        } else {
            int value = coils ? words[0] * Pdu.COIL_ON : words[0];
            exchange(Pdu.head(request, coils ? Pdu.WRITE_COIL : Pdu.WRITE_REGISTER, start, value), area, count);
        }
    }

    private void exchange(int length, Area area, int count) {
        for (int left = retries; ; left--) {
            try {
                bus.exchange(address, request, length, reply, timeout);
                break;
            } catch (HardwareException e) {
                if (e.kind() != Kind.BAD_DATA || left == 0) {
                    throw e;
                }
            }
        }
        if (reply[0] < 0) {
            HardwareException refusal = ModbusBus.refusal(address, reply);
            int start = Pdu.word(request, 1);
            throw new HardwareException(
                    refusal.kind(),
                    area.word() + " " + start + (count == 1 ? "" : " to " + (start + count - 1)) + ": "
                            + refusal.getMessage());
        }
    }
}
