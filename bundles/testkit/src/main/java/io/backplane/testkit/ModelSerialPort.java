package io.backplane.testkit;

import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.sim.SerialChip;
import io.backplane.testkit.internal.SerialWires;
import java.time.Duration;

/** The serial wires between a driver and its model. A read waits on the bench's time. */
final class ModelSerialPort implements SerialPort {
    private static final Duration POLL = Duration.ofMillis(1);

    private final Jig jig;
    private final SerialWires wires = new SerialWires();

    ModelSerialPort(Jig jig) {
        this.jig = jig;
    }

    @Override
    public void configure(SerialConfig config) {}

    @Override
    public int read(byte[] data, int offset, int length, Duration timeout) {
        int[] count = new int[1];
        long start = jig.nanoTime();
        jig.transfer(0, () -> {
            SerialChip chip = jig.chip(SerialChip.class);
            count[0] = wires.read(jig, chip, data, offset, length);
            while (count[0] == 0 && length > 0 && jig.nanoTime() - start < timeout.toNanos()) {
                jig.time().sleep(POLL);
                count[0] = wires.read(jig, chip, data, offset, length);
            }
        });
        jig.count(count[0]);
        return count[0];
    }

    @Override
    public void write(byte[] data, int offset, int length, Duration timeout) {
        jig.transfer(length, () -> wires.write(jig, jig.chip(SerialChip.class), data, offset, length));
    }
}
