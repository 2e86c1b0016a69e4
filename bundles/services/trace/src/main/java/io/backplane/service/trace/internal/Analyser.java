package io.backplane.service.trace.internal;

import io.backplane.platform.Command;
import io.backplane.platform.Platform;
import io.backplane.platform.Tap;
import io.backplane.platform.Terminal;
import io.backplane.setting.Names;
import io.backplane.trace.Capture;
import io.backplane.trace.Tracer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Condition;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Registers a tap for each capture while it is open, and one for the flight recorder while that is on. */
@Component(
        immediate = true,
        service = {Tracer.class, Command.class})
@Names("trace")
public final class Analyser implements Tracer, Command {
    private final BundleContext context;
    private final Platform platform;
    private final FlightRecorder recorder = new FlightRecorder();
    private final Map<Probe, ServiceRegistration<Tap>> taps = new ConcurrentHashMap<>();

    /** Starts with the flight recorder on. */
    @Activate
    public Analyser(BundleContext context, @Reference Platform platform) {
        this.context = context;
        this.platform = platform;
        attach(recorder);
    }

    @Deactivate
    void stop() {
        detach(recorder);
        for (Probe probe : taps.keySet()) {
            if (probe instanceof LiveCapture capture) {
                capture.close();
            }
        }
    }

    @Override
    public Capture capture(Condition condition) {
        return capture(Trigger.of(condition, platform));
    }

    Capture capture(Trigger trigger) {
        LiveCapture capture = new LiveCapture(trigger, this::detach);
        attach(capture);
        return capture;
    }

    @Override
    public List<Recording> recordings() {
        return recorder.recordings();
    }

    @Override
    public Callable<Integer> create(String name, Terminal terminal) {
        boolean offline = Boolean.parseBoolean(context.getProperty(Platform.OFFLINE));
        return new TraceCommand(this, platform, terminal, !offline);
    }

    void switchRecorder(boolean on) {
        if (on) {
            attach(recorder);
        } else {
            detach(recorder);
        }
    }

    private void attach(Probe probe) {
        taps.computeIfAbsent(probe, tap -> context.registerService(Tap.class, tap, null));
    }

    private void detach(Probe probe) {
        ServiceRegistration<Tap> registration = taps.remove(probe);
        if (registration != null) {
            registration.unregister();
        }
    }
}
