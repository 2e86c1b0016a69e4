package io.backplane.bus.simulator.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.Smbus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.HardwareException.Phase;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Simulator.Fault;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** An I2C controller. The wires are open-drain, so chips that share an address all listen and their bits are ANDed. */
final class SimulatedI2c implements I2cBus {
    private final World world;
    private final String port;
    /** The chips of this transaction and their sockets, which a swap may give other chips meanwhile. */
    private final List<I2cChip> addressed = new ArrayList<>();

    private final List<Socket> sockets = new ArrayList<>();
    private final List<I2cChip> selected = new ArrayList<>();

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
            Node bus = world.circuit().node(port);
            for (Socket holder = stuck(bus); holder != null; holder = stuck(bus)) {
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
            Node bus = circuit.node(port);
            if (stuck(bus) != null) {
                throw new HardwareException(Kind.TIMEOUT, "timed out because SDA is held low (a simulated fault)");
            }
            bus.socket().checkWorking();
            if (!last && lacksModel(bus, messages[0])) {
                return false;
            }
            circuit.advance();
            try {
                for (I2cMessage message : messages) {
                    if (!message.has(I2cMessage.NO_START) || selected.isEmpty()) {
                        start(bus, message);
                    }
                    if (message.has(I2cMessage.READ)) {
                        read(message);
                    } else {
                        write(message);
                    }
                }
            } finally {
                stop();
                circuit.advance();
            }
            return true;
        }
    }

    private static boolean lacksModel(Node bus, I2cMessage message) {
        for (int i = 0; i < bus.wired().size(); i++) {
            Socket socket = bus.wired().get(i);
            if (socket.indexOf(message) >= 0 && socket.isConnected() && socket.chip() == null) {
                return true;
            }
        }
        return false;
    }

    private void start(Node bus, I2cMessage message) {
        selected.clear();
        for (int i = 0; i < bus.wired().size(); i++) {
            Socket socket = bus.wired().get(i);
            int index = socket.indexOf(message);
            if (index < 0 || socket.fault() == Fault.NACK || !socket.isConnected()) {
                continue;
            }
            socket.checkWorking();
            int known = sockets.indexOf(socket);
            if (!((known < 0 ? socket.chip() : addressed.get(known)) instanceof I2cChip chip)) {
                throw socket.noModel("I2C");
            }
            if (chip.start(index, message.has(I2cMessage.READ))) {
                selected.add(chip);
                if (known < 0) {
                    sockets.add(socket);
                    addressed.add(chip);
                }
            }
        }
        if (selected.isEmpty()) {
            throw nack(message, Phase.ADDRESS, "no chip answers at 0x%02X; check the address and the wires");
        }
    }

    private void write(I2cMessage message) {
        for (int at = 0; at < message.length(); at++) {
            boolean acknowledged = false;
            for (int i = 0; i < selected.size(); i++) {
                acknowledged |= selected.get(i).write(message.data()[message.offset() + at] & 0xFF);
            }
            if (!acknowledged) {
                throw nack(message, Phase.DATA, "the chip at 0x%02X refused a byte");
            }
        }
    }

    private void read(I2cMessage message) {
        for (int at = 0; at < message.length(); at++) {
            int value = 0xFF;
            for (int i = 0; i < selected.size(); i++) {
                value &= selected.get(i).read();
            }
            message.data()[message.offset() + at] = (byte) value;
            if (at == 0 && message.has(I2cMessage.RECEIVE_LENGTH)) {
                if (value < 1 || value > Smbus.MAX_BLOCK) {
                    throw new HardwareException(Kind.BAD_DATA, "the chip announced a block of " + value + " bytes");
                }
                message.set(
                        message.address(), message.flags(), message.data(), message.offset(), message.length() + value);
            }
        }
    }

    private void stop() {
        try {
            for (int i = 0; i < addressed.size(); i++) {
                addressed.get(i).stop();
            }
        } finally {
            addressed.clear();
            sockets.clear();
            selected.clear();
        }
    }

    private static @Nullable Socket stuck(Node bus) {
        for (int i = 0; i < bus.wired().size(); i++) {
            Socket socket = bus.wired().get(i);
            if (socket.fault() == Fault.STUCK_BUS && socket.isConnected()) {
                return socket;
            }
        }
        return bus.socket().fault() == Fault.STUCK_BUS ? bus.socket() : null;
    }

    private static HardwareException nack(I2cMessage message, Phase phase, String format) {
        // The errors that the kernel's fault-codes.rst gives to the two phases: ENXIO and EREMOTEIO.
        return new HardwareException(
                Kind.NACK, format.formatted(message.address()), phase == Phase.ADDRESS ? 6 : 121, phase, null);
    }
}
