package io.backplane.testkit;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.port.HardwareException;
import io.backplane.sim.SpiChip;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;

/** The SPI wires between a driver and its model. */
final class ModelSpiDevice implements SpiDevice {
    /** The default of spidev's {@code bufsiz}. */
    static final int MAX_TRANSFER = 4096;

    private final Circuit circuit;

    ModelSpiDevice(Circuit circuit) {
        this.circuit = circuit;
    }

    static byte[] sent(SpiSegment[] segments) {
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        for (SpiSegment segment : segments) {
            byte[] data = segment.send();
            sent.write(
                    data == null ? new byte[segment.length()] : data,
                    data == null ? 0 : segment.offset(),
                    segment.length());
        }
        if (sent.size() > MAX_TRANSFER) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID, "a transfer has at most " + MAX_TRANSFER + " bytes");
        }
        return sent.toByteArray();
    }

    static void deliver(ByteBuffer reply, SpiSegment[] segments) {
        int at = 0;
        for (SpiSegment segment : segments) {
            byte[] data = segment.receive();
            if (data != null) {
                reply.get(at, data, segment.offset(), segment.length());
            }
            at += segment.length();
        }
    }

    @Override
    public void configure(SpiConfig config) {}

    @Override
    public void transfer(SpiSegment[] segments) {
        byte[] data = sent(segments);
        circuit.transfer(data.length, () -> {
            SpiChip chip = circuit.chip(SpiChip.class);
            chip.select();
            for (int i = 0; i < data.length; i++) {
                data[i] = (byte) chip.exchange(data[i] & 0xFF);
            }
            chip.deselect();
        });
        deliver(ByteBuffer.wrap(data), segments);
    }

    @Override
    public int maxTransferSize() {
        return MAX_TRANSFER;
    }
}
