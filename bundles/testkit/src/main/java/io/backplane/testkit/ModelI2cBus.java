package io.backplane.testkit;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.I2cTarget;
import io.backplane.sim.I2cChip;
import io.backplane.testkit.internal.I2cWires;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The I2C wires between a driver and its model. */
final class ModelI2cBus extends I2cWires<I2cChip> implements I2cBus {
    /** Behind each bus that a multiplexer offers, a chip at this address sends that bus's number, from 1. */
    static final int WITNESS = 0x2A;

    private final Jig jig;
    private final Ports ports;

    ModelI2cBus(Jig jig, Ports ports) {
        this.jig = jig;
        this.ports = ports;
    }

    @Override
    public void transfer(I2cMessage[] messages, Duration timeout) {
        I2cBus.check(messages);
        jig.noteI2c();
        int length = Stream.of(messages).mapToInt(m -> 1 + m.length()).sum();
        jig.transfer(length, () -> play(jig.chip(I2cChip.class), messages));
    }

    @Override
    public boolean answers(I2cMessage[] messages, Duration timeout) {
        boolean armed = jig.isFaultPending();
        boolean answered = I2cBus.super.answers(messages, timeout);
        if (armed && !jig.isFaultPending()) {
            jig.excuseFault();
        }
        return answered;
    }

    @Override
    public void lock(Duration timeout) {
        jig.borrow(1);
    }

    @Override
    public void unlock() {
        jig.borrow(-1);
    }

    @Override
    protected void address(I2cChip chip, I2cMessage message) {
        int index = message.address() - I2cTarget.address(jig.settings());
        if (jig.readsZeros() || (index >= 0 && index < ports.addressCount())) {
            start(chip, index, message);
        } else if (message.address() == WITNESS) {
            List<String> names = List.copyOf(ports.types().keySet());
            List<String> connected = names.stream().filter(chip::connects).toList();
            if (connected.size() > 1) {
                throw new AssertionError("the buses " + connected + " are connected at once");
            }
            connected.forEach(bus -> start(new Witness(names.indexOf(bus) + 1), 0, message));
        }
    }

    private record Witness(int number) implements I2cChip {
        @Override
        public boolean start(int index, boolean read) {
            return true;
        }

        @Override
        public boolean write(int value) {
            return true;
        }

        @Override
        public int read() {
            return number;
        }
    }
}
