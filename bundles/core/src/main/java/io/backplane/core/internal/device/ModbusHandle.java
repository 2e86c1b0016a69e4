package io.backplane.core.internal.device;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.time.Duration;

final class ModbusHandle extends Handle<ModbusBus> implements ModbusBus {
    /** A bus may wait for quiet, for a connection or a test of the slave, and then for the reply. */
    private static final int WAITS = 4;

    ModbusHandle(Mount mount) {
        super(ModbusBus.class, mount);
    }

    @Override
    public int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout) {
        if (length < 1 || length > Math.min(MAX_PDU, request.length) || reply.length < MAX_PDU) {
            throw refusal(Kind.INVALID, "a request has 1 to " + MAX_PDU + " bytes, and a reply needs room for as many");
        }
        String caller = caller().device();
        Gate gate = enter("exchange", WAITS * nanos(timeout), rack().timeouts().call());
        Session session = gate.open();
        Taps taps = rack().taps();
        long start = taps.start();
        try {
            int count = port(session).exchange(address, request, length, reply, timeout);
            HardwareException refused = reply[0] < 0 ? failed(session, ModbusBus.refusal(address, reply)) : null;
            taps.modbus(name(), caller, address, request, length, reply, count, start, refused);
            return count;
        } catch (Throwable e) {
            HardwareException failure = failed(session, e);
            taps.modbus(name(), caller, address, request, length, reply, 0, start, failure);
            throw failure;
        } finally {
            gate.leave();
        }
    }

    /** The fault is usually one slave's, and the others are to go on. */
    @Override
    boolean breaksDevice(Kind kind) {
        return kind == Kind.GONE;
    }
}
