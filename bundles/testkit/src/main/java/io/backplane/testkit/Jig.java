package io.backplane.testkit;

import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Subscription;
import io.backplane.setting.Settings;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipModel;
import io.backplane.sim.Dump;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Simulator;
import io.backplane.sim.SpiChip;
import io.backplane.testkit.internal.ChipHost;
import io.backplane.testkit.internal.DumpText;
import io.backplane.testkit.internal.Replays;
import io.backplane.testkit.internal.StuckChip;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a bench puts below a driver: the chip's memory, the physical values, and the faults on the wires. */
final class Jig extends ChipHost {
    /** How a transfer fails. */
    enum Fault {
        /** It never reaches the chip, and the device stays open. */
        REFUSED,
        /** It reaches the chip but is reported as failed, and the device is reopened. */
        UNCONFIRMED
    }

    private final String driver;
    private final Supplier<Settings> settings;
    private final FakeTimebase time;
    private final Map<String, Double> sensed = new HashMap<>();
    private final Map<String, Double> driven = new TreeMap<>();
    private final Map<String, List<EdgeListener>> listeners = new HashMap<>();
    private final List<Bench.Move> moves = new ArrayList<>();
    private @Nullable ChipModel model;
    private @Nullable StuckChip stuck;
    private @Nullable Dump dump;
    private Fault fault = Fault.REFUSED;
    private int failAt = -1;
    private boolean excused;
    private boolean usesI2c;
    private int transfers;
    private long bytes;
    private int borrowed;

    Jig(String driver, Supplier<Settings> settings, FakeTimebase time) {
        // A test looks into the model's memory without knowing its size.
        super(kind -> new HashMap<>(), false);
        this.driver = driver;
        this.settings = settings;
        this.time = time;
    }

    @Override
    public String driver() {
        return driver;
    }

    @Override
    public Settings settings() {
        return settings.get();
    }

    @Override
    public long nanoTime() {
        return time.nanoTime();
    }

    @Override
    public double sense(String port) {
        return sensed.getOrDefault(port, Double.NaN);
    }

    @Override
    public void drive(String port, double value) {
        if (Double.compare(driven(port), value) != 0) {
            driven.put(port, value);
            moves.add(new Bench.Move(port, value));
        }
    }

    double driven(String port) {
        return driven.getOrDefault(port, Double.NaN);
    }

    Map<String, Double> outputs() {
        Map<String, Double> outputs = new TreeMap<>(driven);
        outputs.values().removeIf(value -> value.isNaN());
        return outputs;
    }

    List<Bench.Move> takeMoves() {
        List<Bench.Move> taken = List.copyOf(moves);
        moves.clear();
        return taken;
    }

    void apply(String port, double value) {
        double before = sense(port);
        sensed.put(port, value);
        if (Double.compare(before, value) != 0) {
            List.copyOf(listeners.getOrDefault(port, List.of())).forEach(l -> l.edge(value != 0, nanoTime(), 0));
        }
    }

    Subscription listen(String port, EdgeListener listener) {
        List<EdgeListener> all = listeners.computeIfAbsent(port, key -> new ArrayList<>());
        all.add(listener);
        return () -> all.remove(listener);
    }

    void use(ChipModel model) {
        this.model = model;
    }

    Optional<ChipModel> model() {
        return Optional.ofNullable(model);
    }

    /** A chip that is on both kinds of bus has no dump when it is wired to SPI. */
    boolean usesI2c() {
        return usesI2c;
    }

    void noteI2c() {
        usesI2c = true;
    }

    void replay(String text) {
        dump = DumpText.parse("the dump", text);
    }

    void setFault(Simulator.Fault next) {
        stuck = StuckChip.of(next);
        if (next == Simulator.Fault.BROWN_OUT) {
            powerCycle();
        } else if (stuck == null && next != Simulator.Fault.NONE) {
            throw new IllegalArgumentException("a bench has the faults ZEROS, ONES and BROWN_OUT, not " + next);
        }
    }

    boolean readsZeros() {
        return stuck == StuckChip.ZEROS;
    }

    boolean isOnBus() {
        Chip chip = model == null ? null : newChip();
        return chip instanceof I2cChip || chip instanceof SpiChip;
    }

    /** Makes the chip anew each time, which shows up a model that keeps state in its own fields. */
    private Chip newChip() {
        ChipModel maker =
                model().orElseThrow(() -> new AssertionError("give the bench a model, or wire a scripted bus"));
        return dump == null ? maker.create(this) : Replays.of(maker, this, dump);
    }

    <C extends Chip> C chip(Class<C> type) {
        Chip chip = stuck == null ? newChip() : stuck;
        if (!type.isInstance(chip)) {
            throw new AssertionError("the model of " + driver + " is no " + type.getSimpleName());
        }
        return type.cast(chip);
    }

    void powerCycle() {
        losePower();
        if (model != null) {
            newChip();
        }
    }

    void transfer(int length, Runnable effect) {
        bytes += length;
        if (transfers++ != failAt) {
            effect.run();
        } else if (fault == Fault.REFUSED) {
            throw new HardwareException(HardwareException.Kind.BUSY, "injected refusal");
        } else {
            effect.run();
            throw new HardwareException(HardwareException.Kind.IO, "injected failure");
        }
    }

    /** Counts bytes whose number was not known when their transfer began. */
    void count(int length) {
        bytes += length;
    }

    FakeTimebase time() {
        return time;
    }

    void inject(int transfer, Fault fault) {
        this.failAt = transfer;
        this.fault = fault;
    }

    boolean isFaultPending() {
        return transfers <= failAt;
    }

    /** Notes that the fault hit a transfer to which silence is an expected reply. */
    void excuseFault() {
        excused = true;
    }

    boolean isFaultExcused() {
        return excused;
    }

    int transfers() {
        return transfers;
    }

    long bytes() {
        return bytes;
    }

    void borrow(int locks) {
        borrowed += locks;
    }

    /** Returns the bus locks and subscriptions that have not been given back. */
    int borrowed() {
        return Math.abs(borrowed)
                + listeners.values().stream().mapToInt(List::size).sum();
    }
}
