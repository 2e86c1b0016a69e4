package io.backplane.bus.simulator.internal;

import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.sim.Simulator;
import io.backplane.sim.SpiChip;
import io.backplane.testkit.internal.SpiWires;
import io.backplane.testkit.internal.StuckChip;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One chip select. */
final class SimulatedSpi implements SpiDevice {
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
        return SpiWires.MAX_TRANSFER;
    }

    @Override
    public void transfer(SpiSegment[] segments) {
        SpiWires.checkLength(segments);
        for (int polls = 0; polls < Models.POLLS && lacksModel(); polls++) {
            world.sleep(Models.POLL);
        }
        synchronized (world.lock()) {
            SpiChip chip = chip(world.working(port));
            world.circuit().advance();
            SpiWires.play(chip, segments, lsbFirst);
            world.circuit().advance();
        }
    }

    private boolean lacksModel() {
        synchronized (world.lock()) {
            List<ChipSocket> wired = world.working(port).wired();
            return !wired.isEmpty() && wired.get(0).chip() == null;
        }
    }

    private static @Nullable SpiChip chip(CircuitNode select) {
        ChipSocket socket = select.wired().isEmpty() ? null : select.wired().get(0);
        StuckChip stuck = StuckChip.of(select.socket().fault());
        if (stuck == null && socket != null) {
            stuck = StuckChip.of(socket.fault());
        }
        if (stuck != null) {
            return stuck;
        }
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
