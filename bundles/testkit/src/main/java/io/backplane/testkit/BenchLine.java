package io.backplane.testkit;

import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;
import org.jspecify.annotations.Nullable;

/** A GPIO line that drives, or senses, the level named after its setting. */
final class BenchLine implements GpioLine {
    private final Circuit circuit;
    private final String name;
    private @Nullable GpioConfig config;

    BenchLine(Circuit circuit, String name) {
        this.circuit = circuit;
        this.name = name;
    }

    @Override
    public void configure(GpioConfig config, boolean high) {
        circuit.transfer(0, () -> {
            this.config = config;
            circuit.drive(name, !config.isOutput() ? Double.NaN : high ? 1 : 0);
        });
    }

    @Override
    public boolean isHigh() {
        GpioConfig config = configuration();
        circuit.transfer(0, () -> {});
        double level = config.isOutput() ? circuit.driven(name) : circuit.sense(name);
        return Double.isNaN(level) ? config.bias() == GpioConfig.Bias.PULL_UP : level != 0;
    }

    @Override
    public void set(boolean high) {
        if (!configuration().isOutput()) {
            throw new AssertionError(name + " was set while it was an input");
        }
        circuit.transfer(0, () -> circuit.drive(name, high ? 1 : 0));
    }

    @Override
    public Subscription listen(EdgeListener listener) {
        if (configuration().isOutput()) {
            throw new AssertionError(name + " was listened to while it was an output");
        }
        circuit.transfer(0, () -> {});
        return circuit.listen(name, listener);
    }

    GpioConfig configuration() {
        if (config == null) {
            throw new AssertionError(name + " was used before it was configured");
        }
        return config;
    }
}
