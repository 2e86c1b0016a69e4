package io.backplane.bus.linux.led.internal;

import io.backplane.driver.Device;
import io.backplane.linux.Attribute;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Loans;
import io.backplane.linux.Node;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Port;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An LED, which is borrowed from its trigger by the first write. */
final class Led implements Device, Actuator, BinaryOutput {
    private static final String LOANS = "led/";
    private static final String NO_TRIGGER = "none";
    private static final Pattern SELECTED = Pattern.compile("\\[([^] ]+)]");

    private final Host host;
    private final String borrower;
    private final String key;
    private final Path file;
    private final long most;
    private @Nullable Attribute input;
    private @Nullable Attribute output;

    Led(Host host, String borrower, Node node) {
        this.host = host;
        this.borrower = borrower;
        key = LOANS + node.name();
        file = node.folder().resolve("brightness");
        most = Math.max(
                1, Attribute.findCount(node.folder().resolve("max_brightness")).orElse(255));
        // An edit of the settings may have moved the device to another LED.
        host.loans().of(borrower, LOANS).forEach((other, loan) -> {
            if (!other.equals(key) && Files.exists(loan.file())) {
                restore(other, loan);
            }
        });
    }

    @Override
    public Port port(String name) {
        return this;
    }

    @Override
    public void set(boolean on) {
        set(on ? 100 : 0);
    }

    @Override
    public void set(double percent) {
        if (output == null) {
            take();
            output = new Attribute(host, file, Kernel.O_WRONLY);
        }
        output.write(percent > 0 ? Math.max(1, Math.round(percent * most / 100)) : 0);
    }

    @Override
    public boolean isOn() {
        return brightness() > 0;
    }

    @Override
    public double get() {
        return Math.min(most, brightness()) * 100.0 / most;
    }

    @Override
    public void release(String name) {
        close();
        host.loans().find(key).ifPresent(loan -> restore(key, loan));
    }

    @Override
    public void close() {
        Stream.of(input, output).filter(Objects::nonNull).forEach(Attribute::close);
        input = null;
        output = null;
    }

    private long brightness() {
        if (input == null) {
            input = new Attribute(host, file, Kernel.O_RDONLY);
        }
        return input.readNumber();
    }

    /** Writing the trigger switches the LED off, so a swap, which finds none, must not. */
    private void take() {
        String trigger = trigger();
        boolean free = trigger.equals(NO_TRIGGER);
        List<String> before = host.loans()
                .find(key)
                .filter(loan -> free)
                .map(Loans.Loan::before)
                .orElseGet(() -> List.of(trigger, Long.toString(brightness())));
        host.loans().note(key, new Loans.Loan(borrower, file, before));
        if (!free) {
            Attribute.write(host, file.resolveSibling("trigger"), NO_TRIGGER);
        }
    }

    private void restore(String lent, Loans.Loan loan) {
        List<String> before = loan.before();
        if (before.size() > 1) {
            boolean free = before.get(0).equals(NO_TRIGGER);
            Attribute.write(host, loan.file(), free ? before.get(1) : "0");
            if (!free) {
                Attribute.write(host, loan.file().resolveSibling("trigger"), before.get(0));
            }
        }
        host.loans().settle(lent);
    }

    /** The list has a trigger for each processor, and can be longer than a page. */
    private String trigger() {
        Path list = file.resolveSibling("trigger");
        try {
            Matcher selected = SELECTED.matcher(Files.exists(list) ? Files.readString(list) : "");
            return selected.find() ? selected.group(1) : NO_TRIGGER;
        } catch (IOException e) {
            throw new HardwareException(Kind.IO, "cannot read " + list + ": " + e.getMessage(), e);
        }
    }
}
