package io.backplane.bus.simulator.internal;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFilter;
import io.backplane.bus.CanFrame;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Subscription;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import io.backplane.sim.CanChip;
import io.backplane.sim.Simulator;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A CAN bus with a node for each chip model on it. A node that has a fault is silent and deaf. */
final class SimulatedCan implements CanBus {
    private static final Setting<List<String>> FILTERS =
            Setting.text("filters", "").list();
    private static final Duration TICK = Duration.ofMillis(10);

    private final World world;
    private final String port;
    private final List<CanFilter> filters;
    private volatile @Nullable Listener listener;
    private volatile @Nullable Thread clock;

    SimulatedCan(World world, String port, Settings settings) {
        this.world = world;
        this.port = port;
        filters = settings.find(FILTERS).orElse(List.of()).stream()
                .map(CanFilter::parse)
                .toList();
    }

    @Override
    public void send(CanFrame frame) {
        synchronized (world.lock()) {
            if (state() == State.BUS_OFF) {
                throw new HardwareException(Kind.IO, port + " is bus-off (a simulated fault)");
            }
            carry(frame, null);
            world.circuit().advance();
        }
    }

    @Override
    public Subscription listen(Listener next) {
        listener = next;
        if (clock == null) {
            Thread thread = new Thread(this::run, "backplane-simulated-" + port);
            thread.setDaemon(true);
            clock = thread;
            thread.start();
        }
        return this::close;
    }

    @Override
    public State state() {
        synchronized (world.lock()) {
            ChipSocket socket = world.circuit().node(port).socket();
            if (socket.fault() == Simulator.Fault.NACK) {
                socket.checkWorking();
            }
            return socket.fault() == Simulator.Fault.NONE ? State.ACTIVE : State.BUS_OFF;
        }
    }

    void close() {
        listener = null;
        clock = null;
    }

    private void run() {
        while (Thread.currentThread().equals(clock)) {
            try {
                tick();
            } catch (RuntimeException e) {
                LoggerFactory.getLogger(SimulatedCan.class).debug("{} is silent: {}", port, e.toString());
            }
            LockSupport.parkNanos(TICK.toNanos());
        }
    }

    private void tick() {
        synchronized (world.lock()) {
            CircuitNode bus = world.circuit().node(port);
            world.circuit().advance();
            for (ChipSocket socket : bus.wired()) {
                if (bus.socket().fault() == Simulator.Fault.NONE
                        && socket.fault() == Simulator.Fault.NONE
                        && socket.chip() instanceof CanChip node) {
                    node.transmit(frame -> carry(frame, socket));
                }
            }
        }
    }

    private void carry(CanFrame frame, @Nullable ChipSocket sender) {
        List<ChipSocket> nodes = world.circuit().node(port).wired();
        for (int i = 0; i < nodes.size(); i++) {
            ChipSocket socket = nodes.get(i);
            if (!socket.equals(sender)
                    && socket.fault() == Simulator.Fault.NONE
                    && socket.chip() instanceof CanChip node) {
                node.receive(frame);
            }
        }
        Listener present = listener;
        if (present != null && CanFilter.passes(filters, frame)) {
            present.frame(frame, world.now());
        }
    }
}
