package io.backplane.bus.simulator.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.sim.Chip;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Simulator.Fault;
import io.backplane.testkit.internal.I2cWires;
import io.backplane.testkit.internal.StuckChip;
import java.time.Duration;
import java.util.IdentityHashMap;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** An I2C controller. */
final class SimulatedI2c extends I2cWires<CircuitNode> implements I2cBus {
    private final World world;
    private final String port;
    /** The chips of this transaction by their sockets, which a swap may give other chips meanwhile. */
    private final IdentityHashMap<ChipSocket, Chip> chips = new IdentityHashMap<>(4);

    SimulatedI2c(World world, String port) {
        this.world = world;
        this.port = port;
    }

    @Override
    public void transfer(I2cMessage[] messages, Duration timeout) {
        I2cBus.check(messages);
        try {
            for (int polls = 0; !attempt(messages, polls == Models.POLLS); polls++) {
                world.sleep(Models.POLL);
            }
        } catch (HardwareException e) {
            if (e.kind() == Kind.TIMEOUT) {
                world.waitOut(timeout);
            }
            throw e;
        }
    }

    @Override
    public Recovery recover() {
        synchronized (world.lock()) {
            CircuitNode bus = world.circuit().node(port);
            for (ChipSocket holder = having(bus, Fault.STUCK_BUS);
                    holder != null;
                    holder = having(bus, Fault.STUCK_BUS)) {
                holder.setFault(Fault.NONE);
            }
            return Recovery.CLOCKED;
        }
    }

    @Override
    public OptionalInt clockHertz() {
        return OptionalInt.of(100_000);
    }

    /** Returns false, having sent nothing, if a chip's model has yet to appear. */
    private boolean attempt(I2cMessage[] messages, boolean last) {
        synchronized (world.lock()) {
            Circuit circuit = world.circuit();
            CircuitNode bus = circuit.node(port);
            if (having(bus, Fault.STUCK_BUS) != null) {
                throw new HardwareException(Kind.TIMEOUT, "timed out because SDA is held low (a simulated fault)");
            }
            bus.socket().checkWorking();
            if (!last && lacksModel(bus, messages[0])) {
                return false;
            }
            circuit.advance();
            try {
                play(bus, messages);
            } finally {
                chips.clear();
                circuit.advance();
            }
            return true;
        }
    }

    private static boolean lacksModel(CircuitNode bus, I2cMessage message) {
        for (int i = 0; i < bus.wired().size(); i++) {
            ChipSocket socket = bus.wired().get(i);
            if (socket.indexOf(message) >= 0 && socket.isConnected() && socket.chip() == null) {
                return true;
            }
        }
        return false;
    }

    @Override
    protected void address(CircuitNode bus, I2cMessage message) {
        if (having(bus, Fault.ZEROS) != null) {
            start(StuckChip.ZEROS, 0, message);
            return;
        }
        for (int i = 0; i < bus.wired().size(); i++) {
            ChipSocket socket = bus.wired().get(i);
            int index = socket.indexOf(message);
            if (index < 0 || socket.fault() == Fault.NACK || !socket.isConnected()) {
                continue;
            }
            socket.checkWorking();
            if (!(chips.computeIfAbsent(socket, ChipSocket::chip) instanceof I2cChip chip)) {
                throw socket.noModel("I2C");
            }
            boolean mute = socket.fault() == Fault.ONES || bus.socket().fault() == Fault.ONES;
            start(mute ? StuckChip.ONES : chip, index, message);
        }
    }

    /** Returns the controller, or a connected chip, that has a fault. */
    private static @Nullable ChipSocket having(CircuitNode bus, Fault fault) {
        for (int i = 0; i < bus.wired().size(); i++) {
            ChipSocket socket = bus.wired().get(i);
            if (socket.fault() == fault && socket.isConnected()) {
                return socket;
            }
        }
        return bus.socket().fault() == fault ? bus.socket() : null;
    }
}
