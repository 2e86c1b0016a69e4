package io.backplane.testkit;

import io.backplane.driver.DeviceContext;
import io.backplane.driver.Step;
import io.backplane.driver.Timebase;
import io.backplane.driver.Variable;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the part on a bench is given. */
class BenchContext implements DeviceContext {
    private final Bench bench;
    private final BenchMemory memory;
    private final BenchSteps steps;

    BenchContext(Bench bench, BenchMemory memory, BenchSteps steps) {
        this.bench = bench;
        this.memory = memory;
        this.steps = steps;
    }

    @Override
    public String name() {
        return "bench";
    }

    @Override
    public String driver() {
        return bench.jig().driver();
    }

    @Override
    public Settings settings() {
        return bench.settings();
    }

    @Override
    public <P extends Port> Optional<P> findPort(Setting<String> setting, Class<P> type) {
        return settings()
                .find(setting)
                .map(given -> bench.wired(setting.name(), Port.class))
                .filter(type::isInstance)
                .map(type::cast);
    }

    @Override
    public <P extends Port> List<P> ports(Setting<List<String>> setting, Class<P> type) {
        return settings().find(setting).orElse(List.of()).stream()
                .map(wire -> type.cast(bench.links().wire(wire, setting.name(), type)))
                .toList();
    }

    @Override
    public List<PortKind> kinds(Setting<?> setting) {
        return bench.wiring().kinds(settings(), setting);
    }

    @Override
    public double inForce(Port output) {
        return bench.driven(bench.links().nameOf(output));
    }

    @Override
    public double safeValue(Port output) {
        return bench.wiring().safeValue(bench.links().nameOf(output));
    }

    @Override
    public void setAlarm(String name, @Nullable String cause) {
        steps.setAlarm(name, cause);
    }

    @Override
    public <T> Supplier<T> parameter(Setting<T> setting) {
        Conformance.require(
                bench.layOut().parameterOf(setting.name()).isPresent(),
                "no parameter '" + setting.name() + "' was laid out");
        return () -> BenchMemory.valueOf(bench.inEffect(), setting);
    }

    @Override
    public double startValue(String port, double initial) {
        return bench.handle(port).startValue(initial);
    }

    @Override
    public long[] kept(int count) {
        return memory.numbers(count);
    }

    @Override
    public Variable kept(String name, double initial) {
        return memory.variable(name, initial, false);
    }

    @Override
    public Variable lasting(String name, double initial) {
        return memory.variable(name, initial, true);
    }

    @Override
    public void every(Duration interval, Step step) {
        steps.every(interval, step);
    }

    @Override
    public void whenLate(Duration patience, Runnable action) {
        steps.whenLate(patience, action);
    }

    @Override
    public void verify(Runnable check) {
        steps.verifyWith(check);
    }

    @Override
    public void setDegraded(@Nullable String cause) {
        steps.setDegraded(cause);
    }

    @Override
    public Timebase time() {
        return bench.time();
    }
}
