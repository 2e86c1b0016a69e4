package io.backplane.bus.simulator.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.port.HardwareException;
import io.backplane.sim.ModbusChip;
import io.backplane.sim.Simulator;
import java.time.Duration;

/** The slaves on one Modbus bus. It stands in for a backend, and is the far end of a serial line that carries RTU. */
final class SimulatedModbus implements ModbusBus {
    private final World world;
    private final String port;
    private final byte[] request = new byte[MAX_PDU];
    private final byte[] reply = new byte[MAX_PDU];

    SimulatedModbus(World world, String port) {
        this.world = world;
        this.port = port;
    }

    String port() {
        return port;
    }

    @Override
    public int exchange(int address, byte[] pdu, int length, byte[] answer, Duration timeout) {
        int count = ask(address, pdu, length, answer);
        if (count == 0) {
            world.waitOut(timeout);
            throw new HardwareException(HardwareException.Kind.TIMEOUT, "slave " + address + " did not answer");
        }
        return count;
    }

    /** Takes an RTU frame, puts that of the reply in {@code answer}, and returns its length: 0 if no slave answers. */
    int hear(byte[] frame, int offset, int length, byte[] answer) {
        if (length < 4 || length > MAX_PDU + 3 || crc(frame, offset, length) != 0) {
            return 0;
        }
        System.arraycopy(frame, offset + 1, request, 0, length - 3);
        int count = ask(frame[offset] & 0xFF, request, length - 3, reply);
        answer[0] = frame[offset];
        System.arraycopy(reply, 0, answer, 1, count);
        int crc = crc(answer, 0, count + 1);
        answer[count + 1] = (byte) crc;
        answer[count + 2] = (byte) (crc >> 8);
        return count == 0 ? 0 : count + 3;
    }

    private int ask(int address, byte[] pdu, int length, byte[] answer) {
        for (int polls = 0; ; polls++) {
            synchronized (world.lock()) {
                ChipSocket slave = null;
                CircuitNode bus = world.working(port);
                for (int i = 0; i < bus.wired().size(); i++) {
                    ChipSocket one = bus.wired().get(i);
                    slave = slave == null && one.hasAddress(address) ? one : slave;
                }
                if (slave == null || slave.fault() != Simulator.Fault.NONE) {
                    return 0;
                }
                if (slave.chip() instanceof ModbusChip chip) {
                    world.circuit().advance();
                    int count = chip.respond(pdu, length, answer);
                    world.circuit().advance();
                    return count;
                }
                if (polls == Models.POLLS) {
                    throw slave.noModel("Modbus");
                }
            }
            world.sleep(Models.POLL);
        }
    }

    private static int crc(byte[] data, int offset, int length) {
        int crc = 0xFFFF;
        for (int bit = 0; bit < 8 * length; bit++) {
            boolean carry = ((crc ^ (data[offset + bit / 8] >> (bit % 8))) & 1) != 0;
            crc = (crc >> 1) ^ (carry ? 0xA001 : 0);
        }
        return crc;
    }
}
