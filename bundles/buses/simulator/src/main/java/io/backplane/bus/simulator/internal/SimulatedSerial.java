package io.backplane.bus.simulator.internal;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** A UART with TX wired to RX. Like a real one, it overruns when nobody reads: bytes that do not fit are lost. */
final class SimulatedSerial implements SerialPort {
    private static final int CAPACITY = 65_536;
    private static final int HEAD = 0;
    private static final int WAITING = 1;

    private final World world;
    private final String port;
    /** Also the monitor of {@link #positions}, so that a waiting reader holds up nothing else. */
    private final byte[] ring;

    private final int[] positions;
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
        check(data, offset, length);
        long patience = TimeUnit.NANOSECONDS.convert(timeout);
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
        check(data, offset, length);
        synchronized (ring) {
            for (int i = 0; i < length && positions[WAITING] < CAPACITY; i++) {
                ring[(positions[HEAD] + positions[WAITING]++) % CAPACITY] = (byte) (data[offset + i] & mask);
            }
            ring.notifyAll();
        }
    }

    private void check(byte[] data, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, data.length);
        synchronized (world.lock()) {
            world.working(port);
        }
    }
}
