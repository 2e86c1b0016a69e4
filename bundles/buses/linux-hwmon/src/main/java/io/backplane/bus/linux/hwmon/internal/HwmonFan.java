package io.backplane.bus.linux.hwmon.internal;

import io.backplane.linux.Attribute;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.linux.Loans;
import io.backplane.port.Actuator;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A {@code pwmN}, which is borrowed from whatever its {@code pwmN_enable} says drives it. */
final class HwmonFan implements Actuator {
    static final String LOANS = "hwmon/";

    private static final Logger LOG = LoggerFactory.getLogger(HwmonFan.class);
    private static final int FULL = 255;

    /** Several chips show manual control at full speed as this mode. */
    private static final int UNCONTROLLED = 0;

    private static final int MANUAL = 1;

    private final Host host;
    private final String borrower;
    private final String key;
    private final Path file;
    private final Path modeFile;
    private @Nullable Attribute duty;
    private @Nullable Attribute mode;
    private @Nullable Attribute shown;

    /** The duty that was last set, or -1 while the fan is not taken. */
    private long wanted = -1;

    private boolean contested;

    HwmonFan(Host host, String borrower, String key, Path file) {
        this.host = host;
        this.borrower = borrower;
        this.key = key;
        this.file = file;
        this.modeFile = file.resolveSibling(file.getFileName() + "_enable");
    }

    static String key(HwmonChip chip, String output) {
        return LOANS + chip.identity() + "/" + output;
    }

    @Override
    public void set(double percent) {
        try {
            long next = Math.round(percent * FULL / 100);
            if (wanted < 0) {
                take(next);
            } else {
                drive(next);
            }
            wanted = next;
        } catch (HardwareException e) {
            // As IO, it has the chip reopened and the value in force set again, until that works.
            throw e.kind() == Kind.GONE ? e : Errno.failure(Kind.IO, e.errno(), e.getMessage());
        }
    }

    @Override
    public double get() {
        try {
            if (shown == null) {
                shown = new Attribute(host, file, Kernel.O_RDONLY);
            }
            return Math.min(FULL, shown.readNumber()) * 100.0 / FULL;
        } catch (HardwareException e) {
            close();
            throw Gauge.alone(e, file);
        }
    }

    /** Takes the fan again if firmware has reset it, as many do after a suspend. */
    void guard() {
        if (wanted >= 0 && (presentMode() != MANUAL || duty().readNumber() != wanted)) {
            drive(wanted);
        }
    }

    /** Puts back what was there before this or an earlier process took the fan. */
    void handBack() {
        wanted = -1;
        try {
            host.loans().find(key).ifPresent(this::restore);
        } finally {
            close();
        }
    }

    /** Frees the descriptors and moves nothing. */
    void close() {
        Stream.of(duty, mode, shown).filter(Objects::nonNull).forEach(Attribute::close);
        duty = null;
        mode = null;
        shown = null;
    }

    private void take(long first) {
        long found = presentMode();
        Optional<Loans.Loan> earlier = host.loans().find(key).filter(loan -> found <= MANUAL);
        List<String> before = earlier.map(Loans.Loan::before)
                .orElseGet(() -> List.of(Long.toString(found), Long.toString(duty().readNumber())));
        host.loans().note(key, new Loans.Loan(borrower, file, before));
        try {
            drive(first);
        } catch (HardwareException e) {
            // The fan may be in manual mode by now, at a duty that nobody asked for.
            if (earlier.isEmpty() && found != MANUAL) {
                handBack();
            }
            throw e;
        }
    }

    /** Many drivers refuse a duty in an automatic mode, so the mode comes first. */
    private void drive(long next) {
        Attribute output = duty();
        long present = presentMode();
        if (mode != null && present != MANUAL) {
            if (wanted >= 0 && !contested && !(present == UNCONTROLLED && wanted == FULL)) {
                contested = true;
                LOG.warn("Something has reset {}; {} takes the fan again whenever that happens", modeFile, borrower);
            }
            mode.write(MANUAL);
        }
        output.write(next);
    }

    private void restore(Loans.Loan loan) {
        List<String> before = loan.before();
        if (before.size() < 2 || !before.stream().allMatch(value -> value.matches("[0-9]{1,9}"))) {
            LOG.warn("The record of {} is damaged, so the fan is left at full speed", file);
            drive(FULL);
        } else if (presentMode() <= MANUAL) {
            restore(Long.parseLong(before.get(0)), Long.parseLong(before.get(1)));
        }
        host.loans().settle(key);
    }

    private void restore(long oldMode, long oldDuty) {
        try {
            drive(oldDuty);
            if (mode != null && oldMode != MANUAL) {
                mode.write(oldMode);
            }
        } catch (HardwareException e) {
            drive(FULL);
            if (e.kind() == Kind.INVALID || e.kind() == Kind.UNSUPPORTED) {
                // Trying again would only keep the chip's sensors out of service.
                host.loans().settle(key);
            }
            throw Errno.failure(Kind.IO, e.errno(), e.getMessage() + "; the fan is left at full speed");
        }
    }

    private long presentMode() {
        duty();
        return mode == null ? MANUAL : mode.readNumber();
    }

    private Attribute duty() {
        if (duty == null) {
            if (mode == null && Files.exists(modeFile)) {
                mode = new Attribute(host, modeFile, Kernel.O_RDWR);
            }
            duty = new Attribute(host, file, Kernel.O_RDWR);
        }
        return duty;
    }
}
