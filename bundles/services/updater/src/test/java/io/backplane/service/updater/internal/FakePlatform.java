package io.backplane.service.updater.internal;

import io.backplane.driver.Finding;
import io.backplane.platform.Alarm;
import io.backplane.platform.Change;
import io.backplane.platform.ChangeException;
import io.backplane.platform.Claim;
import io.backplane.platform.Intervention;
import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.Reading;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.sim.Simulator;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A unit with one sensor and one application, which records what a change does to it. */
final class FakePlatform implements Platform {
    final List<String> calls = Collections.synchronizedList(new ArrayList<>());
    volatile State application = State.UP;
    volatile long failures;
    volatile Runnable onRead = () -> {};
    /** Stand in for the usual parts, if they are set. */
    volatile List<Status.Part> devices = List.of();

    volatile List<Status.Part> applications = List.of();
    Set<String> changing = Set.of();
    Runnable onApply = () -> {};
    String refusal = "";
    String applyFault = "";
    List<Path> jars = List.of();
    Set<String> removed = Set.of();
    Optional<Path> wiring = Optional.empty();

    @Override
    public Status status() {
        return new Status(
                Optional.of("sabrelite"),
                true,
                true,
                List.of(),
                !devices.isEmpty()
                        ? devices
                        : List.of(new Status.Part(
                                "inlet", "lm75", "", List.of(), State.UP, Optional.empty(), failures, 0)),
                !applications.isEmpty()
                        ? applications
                        : List.of(
                                new Status.Part("cooling", "fan", "", List.of(), application, Optional.empty(), 0, 0)));
    }

    @Override
    public List<PortStatus> ports() {
        return status().devices().stream()
                .map(device -> new PortStatus(
                        describe(device.name() + ".temperature"), List.of(), List.of(), 0, Map.of(), Optional.empty()))
                .toList();
    }

    @Override
    public PortInfo describe(String name) {
        return new PortInfo(
                name, name.substring(0, name.indexOf('.')), "temperature", Sensor.class, Optional.of(Unit.CELSIUS));
    }

    @Override
    public <P extends Port> P port(String name, Class<P> type) {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<Reading> read(List<PortInfo> ports, Duration maxAge, Duration patience) {
        return ports.stream().map(this::read).toList();
    }

    private Reading read(PortInfo port) {
        try {
            onRead.run();
            return new Reading(port, Reading.Quality.GOOD, Optional.of(20.0), Duration.ZERO, Optional.empty());
        } catch (HardwareException e) {
            return new Reading(
                    port, Reading.Quality.FAILED, Optional.empty(), Duration.ZERO, Optional.of(e.getMessage()));
        }
    }

    @Override
    public void write(String name, Object value, Optional<Duration> time, String owner) {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<Alarm> alarms() {
        return List.of();
    }

    @Override
    public List<Alarm> alarmHistory() {
        return List.of();
    }

    @Override
    public boolean acknowledge(String alarm, String owner) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean release(String name) {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean release(String name, String owner) {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<Intervention> interventions() {
        return List.of();
    }

    @Override
    public List<Claim> claims(String name) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Change prepare(List<Path> jars, Set<String> remove, Optional<Path> wiring) throws ChangeException {
        if (!refusal.isEmpty()) {
            throw new ChangeException(refusal);
        }
        this.jars = jars;
        this.removed = remove;
        this.wiring = wiring;
        return new Change() {
            private boolean applied;

            @Override
            public List<String> effects() {
                return List.of("reopen inlet");
            }

            @Override
            public void apply(Set<String> changing) throws ChangeException {
                FakePlatform.this.changing = changing;
                apply();
            }

            @Override
            public void apply() throws ChangeException {
                if (!applyFault.isEmpty()) {
                    throw new ChangeException(applyFault);
                }
                applied = true;
                calls.add("apply");
                onApply.run();
            }

            @Override
            public void commit() {
                applied = false;
                calls.add("commit");
            }

            @Override
            public void close() {
                if (applied) {
                    calls.add("undo");
                }
            }
        };
    }

    @Override
    public Map<String, Declaration> drivers() {
        return Map.of();
    }

    @Override
    public Map<String, Declaration> applications() {
        return Map.of();
    }

    @Override
    public Optional<Simulator> simulator() {
        return Optional.empty();
    }

    @Override
    public Verdict check(Path file, InputStream content) {
        throw new UnsupportedOperationException();
    }

    @Override
    public List<String> reload() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, Finding> makeSafe() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, List<Finding>> examine() {
        return Map.of();
    }

    @Override
    public String discover(boolean probe) {
        throw new UnsupportedOperationException();
    }
}
