package io.backplane.testkit;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Smbus;
import io.backplane.port.HardwareException;
import io.backplane.sim.I2cChip;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The I2C wires between a driver and its model. */
final class ModelI2cBus implements I2cBus {
    /** Behind each bus that a multiplexer offers, a chip at this address sends that bus's number, from 1. */
    static final int WITNESS = 0x2A;

    private final Circuit circuit;
    private final Ports ports;

    ModelI2cBus(Circuit circuit, Ports ports) {
        this.circuit = circuit;
        this.ports = ports;
    }

    @Override
    public void transfer(I2cMessage[] messages, Duration timeout) {
        I2cBus.check(messages);
        circuit.transfer(Stream.of(messages).mapToInt(m -> 1 + m.length()).sum(), () -> {
            I2cChip chip = circuit.chip(I2cChip.class);
            boolean addressed = false;
            try {
                for (I2cMessage message : messages) {
                    int index = message.address() - I2cTarget.address(circuit.settings());
                    if (index >= 0 && index < ports.addressCount()) {
                        addressed = true;
                        move(chip, index, message);
                    } else {
                        witness(chip, message);
                    }
                }
            } finally {
                if (addressed) {
                    chip.stop();
                }
            }
        });
    }

    @Override
    public boolean answers(I2cMessage[] messages, Duration timeout) {
        boolean armed = circuit.isFaultPending();
        boolean answered = I2cBus.super.answers(messages, timeout);
        if (armed && !circuit.isFaultPending()) {
            circuit.excuseFault();
        }
        return answered;
    }

    @Override
    public void lock(Duration timeout) {
        circuit.borrow(1);
    }

    @Override
    public void unlock() {
        circuit.borrow(-1);
    }

    private static void move(I2cChip chip, int index, I2cMessage m) {
        boolean read = m.has(I2cMessage.READ);
        if (!m.has(I2cMessage.NO_START) && !chip.start(index, read)) {
            throw nack(m, HardwareException.Phase.ADDRESS);
        }
        for (int i = 0; i < m.length(); i++) {
            if (read) {
                m.data()[m.offset() + i] = (byte) chip.read();
                if (i == 0 && m.has(I2cMessage.RECEIVE_LENGTH)) {
                    int count = Math.min(m.data()[m.offset()] & 0xFF, Smbus.MAX_BLOCK);
                    m.set(m.address(), m.flags(), m.data(), m.offset(), m.length() + count);
                }
            } else if (!chip.write(m.data()[m.offset() + i] & 0xFF)) {
                throw nack(m, HardwareException.Phase.DATA);
            }
        }
    }

    private void witness(I2cChip chip, I2cMessage m) {
        List<String> names = List.copyOf(ports.types().keySet());
        List<String> connected = names.stream().filter(chip::connects).toList();
        if (m.address() != WITNESS || connected.isEmpty()) {
            throw nack(m, HardwareException.Phase.ADDRESS);
        }
        if (connected.size() > 1) {
            throw new AssertionError("the buses " + connected + " are connected at once");
        }
        if (m.has(I2cMessage.READ)) {
            Arrays.fill(m.data(), m.offset(), m.offset() + m.length(), (byte) (names.indexOf(connected.get(0)) + 1));
        }
    }

    private static HardwareException nack(I2cMessage message, HardwareException.Phase phase) {
        return new HardwareException(
                HardwareException.Kind.NACK,
                String.format("0x%02X did not acknowledge", message.address()),
                0,
                phase,
                null);
    }
}
