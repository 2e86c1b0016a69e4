package io.backplane.bus.simulator.internal;

import io.backplane.bus.ModbusBus;
import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.sim.SerialChip;
import io.backplane.sim.Simulator;
import io.backplane.testkit.internal.SerialWires;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A UART that leads to the chip or the Modbus slaves that are wired to it or, if there are none, has TX wired to RX. Like a
 * real one, it overruns when nobody reads: bytes that do not fit are lost.
 */
final class SimulatedSerial implements SerialPort {
    private static final int CAPACITY = 65_536;
    private static final Duration POLL = Duration.ofMillis(2);
    private static final int HEAD = 0;
    private static final int WAITING = 1;

    private final World world;
    private final String port;
    /** Also the monitor of {@link #positions}, so that a waiting reader holds up nothing else. */
    private final byte[] ring;

    private final int[] positions;
    private final SerialWires wires = new SerialWires();
    private final byte[] answer = new byte[256];
    private @Nullable SimulatedModbus slaves;
    private int mask = 0xFF;

    SimulatedSerial(World world, String port) {
        this.world = world;
        this.port = port;
        ring = world.keep("serial " + port, byte[].class, () -> new byte[CAPACITY]);
        positions = world.keep("serial-positions " + port, int[].class, () -> new int[2]);
    }

    @Override
    public void configure(SerialConfig config) {
        mask = (1 << config.dataBits()) - 1;
    }

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        long patience = TimeUnit.NANOSECONDS.convert(timeout);
        long start = world.now();
        for (int count = hear(data, offset, length); count >= 0; count = hear(data, offset, length)) {
            if (count > 0 || length == 0 || world.now() - start >= patience) {
                return count;
            }
            world.sleep(POLL);
        }
        return readBack(data, offset, length, patience);
    }

    /** Returns how many bytes the chip has sent, or -1 if there is no chip. One with a fault is silent. */
    private int hear(byte[] data, int offset, int length) {
        synchronized (world.lock()) {
            ChipSocket socket = farEnd();
            if (socket == null || !(socket.chip() instanceof SerialChip chip)) {
                return -1;
            }
            world.circuit().advance();
            return socket.fault() == Simulator.Fault.NONE ? wires.read(socket, chip, data, offset, length) : 0;
        }
    }

    private int readBack(byte[] data, int offset, int length, long patience) {
        long start = System.nanoTime();
        synchronized (ring) {
            for (long left = patience;
                    positions[WAITING] == 0 && length > 0 && left > 0;
                    left = patience - (System.nanoTime() - start)) {
                try {
                    TimeUnit.NANOSECONDS.timedWait(ring, left);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                    return 0;
                }
            }
            int count = Math.min(length, positions[WAITING]);
            for (int i = 0; i < count; i++) {
                data[offset + i] = ring[(positions[HEAD] + i) % CAPACITY];
            }
            positions[HEAD] = (positions[HEAD] + count) % CAPACITY;
            positions[WAITING] -= count;
            return count;
        }
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        Objects.checkFromIndexSize(offset, length, data.length);
        synchronized (world.lock()) {
            ChipSocket socket = farEnd();
            if (socket != null && socket.chip() instanceof SerialChip chip) {
                if (socket.fault() == Simulator.Fault.NONE) {
                    world.circuit().advance();
                    wires.write(socket, chip, data, offset, length);
                    world.circuit().advance();
                }
                return;
            }
        }
        SimulatedModbus far = slaves();
        if (far == null) {
            receive(data, offset, length);
        } else {
            receive(answer, 0, far.hear(data, offset, length, answer));
        }
    }

    private @Nullable SimulatedModbus slaves() {
        synchronized (world.lock()) {
            List<ChipSocket> wired = world.working(port).wired();
            if (wired.isEmpty()
                    || wired.get(0).ports().isEmpty()
                    || !wired.get(0).ports().get(0).is(ModbusBus.class)) {
                return null;
            }
            String bus = wired.get(0).ports().get(0).name();
            if (slaves == null || !slaves.port().equals(bus)) {
                slaves = new SimulatedModbus(world, bus);
            }
            return slaves;
        }
    }

    private void receive(byte[] data, int offset, int length) {
        synchronized (ring) {
            for (int i = 0; i < length && positions[WAITING] < CAPACITY; i++) {
                ring[(positions[HEAD] + positions[WAITING]++) % CAPACITY] = (byte) (data[offset + i] & mask);
            }
            ring.notifyAll();
        }
    }

    private @Nullable ChipSocket farEnd() {
        List<ChipSocket> wired = world.working(port).wired();
        return wired.isEmpty() ? null : wired.get(0);
    }
}
