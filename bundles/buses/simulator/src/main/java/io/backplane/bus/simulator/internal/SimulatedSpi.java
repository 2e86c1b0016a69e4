package io.backplane.bus.simulator.internal;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.port.HardwareException;
import io.backplane.sim.Simulator;
import io.backplane.sim.SpiChip;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One chip select. With no chip to drive it, MISO reads as ones. */
final class SimulatedSpi implements SpiDevice {
    /** The default of spidev's bufsiz. */
    private static final int MAX_TRANSFER = 4096;

    private final World world;
    private final String port;
    private boolean lsbFirst;

    SimulatedSpi(World world, String port) {
        this.world = world;
        this.port = port;
    }

    @Override
    public void configure(SpiConfig config) {
        lsbFirst = config.lsbFirst();
    }

    @Override
    public int maxTransferSize() {
        return MAX_TRANSFER;
    }

    @Override
    public void transfer(SpiSegment[] segments) {
        long total = 0;
        for (SpiSegment segment : segments) {
            total += segment.length();
        }
        if (total > MAX_TRANSFER) {
            throw new HardwareException(
                    HardwareException.Kind.INVALID,
                    "a transfer of " + total + " bytes on " + port + " exceeds spidev's bufsiz of " + MAX_TRANSFER);
        }
        for (int polls = 0; polls < Models.POLLS && lacksModel(); polls++) {
            world.sleep(Models.POLL);
        }
        synchronized (world.lock()) {
            SpiChip chip = chip(world.working(port));
            world.circuit().advance();
            if (chip != null) {
                chip.select();
            }
            for (SpiSegment segment : segments) {
                exchange(chip, segment);
            }
            if (chip != null) {
                chip.deselect();
            }
            world.circuit().advance();
        }
    }

    private boolean lacksModel() {
        synchronized (world.lock()) {
            List<Socket> wired = world.working(port).wired();
            return !wired.isEmpty() && wired.get(0).chip() == null;
        }
    }

    private void exchange(@Nullable SpiChip chip, SpiSegment segment) {
        byte[] send = segment.send();
        byte[] receive = segment.receive();
        for (int at = segment.offset(); at < segment.offset() + segment.length(); at++) {
            int reply = chip == null ? 0xFF : inWireOrder(chip.exchange(send == null ? 0 : inWireOrder(send[at])));
            if (receive != null) {
                receive[at] = (byte) reply;
            }
        }
    }

    private int inWireOrder(int value) {
        return lsbFirst ? Integer.reverse(value) >>> 24 : value & 0xFF;
    }

    private static @Nullable SpiChip chip(Node select) {
        Socket socket = select.wired().isEmpty() ? null : select.wired().get(0);
        if (socket == null || socket.fault() == Simulator.Fault.NACK) {
            return null;
        }
        socket.checkWorking();
        if (socket.chip() instanceof SpiChip chip) {
            return chip;
        }
        throw socket.noModel("SPI");
    }
}
