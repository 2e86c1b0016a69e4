package io.backplane.bus.linux.pwm.internal;

import io.backplane.bus.PwmChannel;
import io.backplane.linux.Attribute;
import io.backplane.linux.Errno;
import io.backplane.linux.Host;
import io.backplane.linux.Kernel;
import io.backplane.platform.State;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An exported channel. It writes only what differs, so repeating a waveform disturbs nothing. */
final class SysfsChannel implements PwmChannel {
    /** The channels that share their period with this one. */
    interface Partners {
        /** Refuses a period other than that of one that runs. */
        void check(long periodNanos);

        /** Has the kernel forget another period of those that are stopped, and returns whether there was one. */
        boolean forgetOtherThan(long periodNanos);
    }

    private final Host host;
    private final Path folder;
    private final Partners partners;
    private Attribute dutyCycle;

    /** What the kernel holds, apart from the duty; null when it must be read again. */
    private @Nullable State known;

    private long duty;

    SysfsChannel(Host host, Path folder, Partners partners) {
        this.host = host;
        this.folder = folder;
        this.partners = partners;
        this.dutyCycle = new Attribute(host, folder.resolve("duty_cycle"), Kernel.O_RDWR);
    }

    @Override
    public void set(long periodNanos, long dutyNanos, Polarity polarity) {
        if (periodNanos <= 0 || dutyNanos < 0 || dutyNanos > periodNanos) {
            throw new HardwareException(
                    Kind.INVALID, "a duty of " + dutyNanos + " ns does not fit a period of " + periodNanos + " ns");
        }
        State now = known != null ? known : state();
        if (now.enabled() && now.periodNanos() == periodNanos && now.polarity() == polarity) {
            setDuty(dutyNanos);
            return;
        }
        partners.check(periodNanos);
        State before = new State(now.enabled(), now.periodNanos(), duty, now.polarity());
        known = null;
        try {
            changeInGroup(now, periodNanos, dutyNanos, polarity);
        } catch (HardwareException e) {
            restore(before, e);
            throw e;
        }
        known = new State(true, periodNanos, dutyNanos, polarity);
    }

    @Override
    public void disable() {
        if (state().enabled()) {
            known = null;
            write("enable", "0");
        }
    }

    @Override
    public State state() {
        duty = dutyCycle.readNumber();
        boolean inverted = Attribute.find(folder.resolve("polarity")).equals(Optional.of("inversed"));
        try (Attribute period = new Attribute(host, folder.resolve("period"), Kernel.O_RDONLY)) {
            boolean enabled = Attribute.read(host, folder.resolve("enable")).equals("1");
            known = new State(enabled, period.readNumber(), duty, inverted ? Polarity.INVERTED : Polarity.NORMAL);
            return known;
        }
    }

    void close() {
        dutyCycle.close();
    }

    /** Carries on after the channel was unexported and exported again. */
    void reopen() {
        known = null;
        dutyCycle.close();
        dutyCycle = new Attribute(host, folder.resolve("duty_cycle"), Kernel.O_RDWR);
    }

    private void changeInGroup(State now, long periodNanos, long dutyNanos, Polarity polarity) {
        try {
            change(now, periodNanos, dutyNanos, polarity);
        } catch (HardwareException e) {
            if (e.errno() != Errno.EINVAL || !partners.forgetOtherThan(periodNanos)) {
                throw e;
            }
            change(state(), periodNanos, dutyNanos, polarity);
        }
    }

    /** The kernel refuses any write that leaves the period at zero or below the duty, and a running change of polarity. */
    private void change(State now, long periodNanos, long dutyNanos, Polarity polarity) {
        boolean flip = now.polarity() != polarity;
        if (flip && now.enabled()) {
            write("enable", "0");
        }
        // A stopped channel may hold a period that its partner has left, with which some kernels refuse even a duty.
        if (periodNanos < (now.enabled() ? now.periodNanos() : duty)) {
            setDuty(dutyNanos);
        }
        if (periodNanos != now.periodNanos()) {
            write("period", Long.toString(periodNanos));
        }
        setDuty(dutyNanos);
        if (flip) {
            write("polarity", polarity == Polarity.INVERTED ? "inversed" : "normal");
        }
        if (flip || !now.enabled()) {
            write("enable", "1");
        }
    }

    /** A waveform that the hardware refuses must not leave a running channel stopped or half changed. */
    private void restore(State before, HardwareException failure) {
        if (before.enabled()) {
            try {
                change(state(), before.periodNanos(), before.dutyNanos(), before.polarity());
            } catch (HardwareException e) {
                failure.addSuppressed(e);
            }
        }
        known = null;
    }

    private void setDuty(long nanos) {
        if (nanos != duty) {
            dutyCycle.write(nanos);
            duty = nanos;
        }
    }

    private void write(String attribute, String value) {
        Attribute.write(host, folder.resolve(attribute), value);
    }
}
