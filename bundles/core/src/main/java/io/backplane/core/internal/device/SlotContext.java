package io.backplane.core.internal.device;

import io.backplane.core.internal.kept.Cell;
import io.backplane.core.internal.plan.PartSpec;
import io.backplane.core.internal.plan.PortSpec;
import io.backplane.core.internal.wiring.Spelling;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Step;
import io.backplane.driver.Timebase;
import io.backplane.driver.Variable;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one opening of a part is given. */
final class SlotContext implements DeviceContext {
    private static final String NO_CAUSE = "\0";

    private final Slot slot;
    private final Rack rack;
    private final PartSpec spec;
    private final Settings settings;
    private final User user;
    private final Map<String, String> alarms = new ConcurrentHashMap<>(1);
    /** Whether each variable that the part has made is lasting. */
    private final Map<String, Boolean> variables = new ConcurrentHashMap<>(1);

    private volatile @Nullable String degraded;
    private Stepper.@Nullable Late late;
    private @Nullable Step step;
    private @Nullable Runnable check;
    private long interval;
    private boolean open;

    SlotContext(Slot slot, Rack rack, PartSpec spec) {
        this.slot = slot;
        this.rack = rack;
        this.spec = spec;
        this.settings = spec.settings();
        this.user = spec.isLoop() ? new User(spec.name()).claimingAs(slot.control()) : new User(spec.name());
    }

    User user() {
        return user;
    }

    @Nullable
    String degraded() {
        return degraded;
    }

    /** Ends the opening, and returns what takes the part's steps, if it has any. */
    synchronized @Nullable Stepper opened() {
        open = true;
        // With the platform down, steps may work out an alarm's input but must drive nothing.
        return step == null || !(rack.takesSteps() || spec.choices().controls().isEmpty())
                ? null
                : new Stepper(slot, rack, interval, step, late);
    }

    /** Returns what runs the device's check, if it has one. A dump ignores writes, and so would always fail it. */
    synchronized @Nullable Verifier verifier() {
        return check == null || spec.notes().dump().isPresent() ? null : new Verifier(slot, rack, check);
    }

    @Override
    public String name() {
        return spec.name();
    }

    @Override
    public String driver() {
        return spec.type();
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public <P extends Port> Optional<P> findPort(Setting<String> setting, Class<P> type) {
        return linked(setting).stream().findFirst().flatMap(port -> lease(port, type));
    }

    @Override
    public <P extends Port> List<P> ports(Setting<List<String>> setting, Class<P> type) {
        return linked(setting).stream()
                .map(port -> lease(port, type)
                        .orElseThrow(() -> new SettingException(setting, port + " is not a " + type.getSimpleName())))
                .toList();
    }

    private List<String> linked(Setting<?> setting) {
        return spec.choices().links().getOrDefault(setting.name(), List.of());
    }

    private <P extends Port> Optional<P> lease(String port, Class<P> type) {
        return rack.handle(port)
                .filter(handle -> handle.spec().offers(type))
                .map(user::lease)
                .map(type::cast);
    }

    @Override
    public List<PortKind> kinds(Setting<?> setting) {
        return linked(setting).stream()
                .map(rack::spec)
                .flatMap(Optional::stream)
                .map(port -> port.info().kind())
                .toList();
    }

    @Override
    public double inForce(Port output) {
        return Lease.claimsOf(output).value();
    }

    @Override
    public double safeValue(Port output) {
        return Lease.claimsOf(output).safe();
    }

    @Override
    public void setAlarm(String name, @Nullable String cause) {
        String state = cause == null ? NO_CAUSE : cause;
        if (!state.equals(alarms.get(name)) && !user.hasEnded()) {
            rack.interlocks().setOwn(spec, name, cause);
            alarms.put(name, state);
        }
    }

    /** Checks, after the first step, that it has made what it laid out, and ends the alarms that it has not taken over. */
    void started() {
        for (PortSpec port : spec.ports()) {
            if (port.backing() == PortSpec.Backing.VARIABLE
                    && spec.notes().alarm().isEmpty()
                    && !variables.containsKey(port.info().local())) {
                throw new HardwareException(
                        HardwareException.Kind.IO,
                        "it lays out the variable '" + port.info().local() + "', but has made "
                                + (variables.isEmpty()
                                        ? "none"
                                        : "only "
                                                + Spelling.some(variables.keySet().stream()
                                                        .sorted()
                                                        .toList()))
                                + " with kept or lasting");
            }
        }
        rack.interlocks().endOwn(spec, alarms.keySet());
    }

    @Override
    public <T> Supplier<T> parameter(Setting<T> setting) {
        PortSpec port = spec.parameters().stream()
                .filter(one -> one.info().local().equals(setting.name()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no parameter '" + setting.name() + "' was laid out"
                        + "; call layout.parameter for it in layOut"));
        return new ParameterValue<>(slot.memory().parameter(setting.name()), setting, port.initial());
    }

    @Override
    public double startValue(String port, double initial) {
        for (Handle<?> handle : slot.handles()) {
            if (handle instanceof OutputHandle<?> output
                    && output.spec().info().local().equals(port)) {
                return output.startValue(initial);
            }
        }
        throw new IllegalArgumentException("no output '" + port + "' was laid out");
    }

    @Override
    public long[] kept(int count) {
        return slot.memory().numbers(count);
    }

    @Override
    public Variable kept(String name, double initial) {
        return variable(name, initial, false);
    }

    @Override
    public Variable lasting(String name, double initial) {
        return variable(name, initial, true);
    }

    private Variable variable(String name, double initial, boolean lasting) {
        user.check(spec.name() + "." + name);
        if (variables.computeIfAbsent(name, key -> lasting) != lasting) {
            throw new IllegalArgumentException(
                    "the variable '" + name + "' is made both kept and lasting; give each its own name");
        }
        Cell cell = slot.memory().define(name, initial, lasting);
        return new Variable() {
            @Override
            public double get() {
                return cell.get();
            }

            @Override
            public void set(double value) {
                if (lasting && !Double.isFinite(value)) {
                    throw new IllegalArgumentException("the lasting variable '" + name + "' cannot be " + value);
                }
                if (!user.hasEnded()) {
                    cell.set(value);
                }
            }
        };
    }

    @Override
    public synchronized void every(Duration time, Step next) {
        if (open || step != null) {
            throw new IllegalStateException("a part has one step, which it gives while it is being opened");
        }
        interval = checked(time);
        step = Objects.requireNonNull(next, "the step is null");
        user.claimingAs(slot.control());
    }

    @Override
    public synchronized void whenLate(Duration patience, Runnable action) {
        if (open) {
            throw new IllegalStateException("a part says what to do when late while it is being opened");
        }
        late = new Stepper.Late(checked(patience), Objects.requireNonNull(action));
    }

    @Override
    public synchronized void verify(Runnable next) {
        if (open || check != null) {
            throw new IllegalStateException("a device has one check, which it gives while it is being opened");
        }
        check = Objects.requireNonNull(next, "the check is null");
    }

    private static long checked(Duration time) {
        if (time.compareTo(Duration.ofMillis(1)) < 0 || time.compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException(time + " is not between 1 ms and a day");
        }
        return time.toNanos();
    }

    @Override
    public void setDegraded(@Nullable String cause) {
        degraded = cause;
    }

    @Override
    public Timebase time() {
        return Timebase.SYSTEM;
    }
}
