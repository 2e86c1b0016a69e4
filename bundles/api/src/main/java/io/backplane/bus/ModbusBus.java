package io.backplane.bus;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import java.time.Duration;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * The client's end of a Modbus line or connection. It moves protocol data units, which are a function code and its data;
 * addressing, checksums and timing are the bus's own. Any number of devices can be wired to one.
 */
@ConsumerType
@FunctionalInterface
public interface ModbusBus extends Port {
    /** The most bytes in a protocol data unit. */
    int MAX_PDU = 253;

    /**
     * Sends a request, and waits for the reply to that very request. The reply has the request's function code and the
     * length that it asked for, or else is an exception reply, whose first byte is negative: see {@link #refusal}.
     *
     * @param address the slave: 1 to 247 on a serial line, 0 to 255 over TCP
     * @param request with one of the functions 1 to 6, 15 and 16; a bus may refuse others as {@code UNSUPPORTED}
     * @param reply with room for {@link #MAX_PDU} bytes
     * @param timeout how long the slave may take, not counting the time that the frames are on the line
     * @return the length of the reply
     * @throws HardwareException as {@code TIMEOUT} if no reply came, and as {@code BAD_DATA} for a damaged one. Only
     *     {@code GONE} has the bus reopened.
     */
    int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout);

    /** Returns the failure that an exception reply stands for, with the name of its code. */
    static HardwareException refusal(int address, byte[] reply) {
        int code = reply[1] & 0xFF;
        String meaning = switch (code) {
            case 1 -> "illegal function";
            case 2 -> "illegal data address; addresses count from 0";
            case 3 -> "illegal data value";
            case 4 -> "server device failure";
            case 5 -> "acknowledge; it is still working on it";
            case 6 -> "server device busy";
            case 8 -> "memory parity error";
            case 10 -> "gateway path unavailable";
            case 11 -> "gateway target device failed to respond";
            default -> "not in the standard";
        };
        Kind kind = switch (code) {
            case 1 -> Kind.UNSUPPORTED;
            case 2, 3 -> Kind.INVALID;
            case 5, 6 -> Kind.BUSY;
            case 10, 11 -> Kind.NACK;
            default -> Kind.BAD_DATA;
        };
        return new HardwareException(
                kind,
                "slave " + address + " answered function " + (reply[0] & 0x7F) + " with exception " + code + " ("
                        + meaning + ")");
    }
}
