package io.backplane.bus.linux.i2c.internal;

import io.backplane.bus.I2cBus;
import io.backplane.driver.Discovery;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Node;
import io.backplane.port.HardwareException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds out who is on an adapter: the kernel's clients from sysfs and, if asked, other chips by reading a byte. */
record Census(Host host, Node node) {
    private static final int FIRST = 0x08;
    private static final int LAST = 0x77;
    private static final Duration PATIENCE = Duration.ofMillis(100);

    Discovery describe(Discovery bus, boolean probe) {
        Discovery found =
                Attribute.find(node.folder().resolve("name")).map(bus::note).orElse(bus);
        for (int address = FIRST; address <= LAST; address++) {
            String client = String.format("%s-%04x", node.name().substring("i2c-".length()), address);
            Optional<String> chip = Attribute.find(host.path("/sys/bus/i2c/devices/" + client + "/name"));
            if (chip.isPresent()) {
                found = found.note(String.format("the kernel knows 0x%02X as %s", address, chip.get()));
            }
        }
        return probe ? probed(found) : found;
    }

    private Discovery probed(Discovery bus) {
        LinuxI2cBus adapter = new LinuxI2cBus(host, () -> node, Optional::empty, false);
        try {
            adapter.open();
            List<Integer> answering = new ArrayList<>();
            int asked = 0;
            for (int address = FIRST; address <= LAST && !Thread.currentThread().isInterrupted(); address++) {
                Optional<Boolean> answer = ask(adapter, address);
                asked += answer.isPresent() ? 1 : 0;
                if (answer.orElse(false)) {
                    answering.add(address);
                }
            }
            if (answering.isEmpty() || answering.size() == asked) {
                return bus.note(answering.isEmpty() ? "no chip answers" : "every address answers, so SDA is stuck low");
            }
            Discovery found = bus;
            for (int address : answering) {
                found = found.answering(address);
            }
            return found;
        } catch (HardwareException e) {
            return bus.note("not probed: " + e.getMessage());
        } finally {
            adapter.close();
        }
    }

    /** Returns nothing for an address that a kernel driver owns, which is left alone. */
    private static Optional<Boolean> ask(I2cBus adapter, int address) {
        try {
            return Optional.of(adapter.probe(address, 1, PATIENCE));
        } catch (HardwareException e) {
            if (e.kind() != HardwareException.Kind.BUSY) {
                throw e;
            }
            return Optional.empty();
        }
    }
}
