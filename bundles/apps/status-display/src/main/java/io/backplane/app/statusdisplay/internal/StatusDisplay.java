package io.backplane.app.statusdisplay.internal;

import io.backplane.app.Application;
import io.backplane.graphics.Canvas;
import io.backplane.platform.Platform;
import io.backplane.port.Display;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Redraws the display for one entry in the wiring. It only watches: it looks its ports up instead of referencing them,
 * so it holds no output back from its safe value, and it has no heartbeat, so a slow screen cannot reset the board.
 */
@Component(configurationPid = StatusApplication.ID, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class StatusDisplay {
    private static final Logger LOG = LoggerFactory.getLogger(StatusDisplay.class);

    private final String name;
    private final Display display;
    private final Pages pages;
    private final Duration interval;
    private final ScheduledExecutorService timer;
    private @Nullable Canvas canvas;
    private boolean failing;

    @Activate
    public StatusDisplay(
            Map<String, Object> properties,
            @Reference(name = "platform") Platform platform,
            @Reference(name = "display", target = "(!(name=*))") Display display) {
        Settings settings = StatusApplication.DECLARATION.parse(properties);
        this.display = display;
        name = String.valueOf(properties.getOrDefault(Application.NAME, StatusApplication.ID));
        pages = new Pages(
                settings, port -> platform.port(port, platform.describe(port).type()));
        interval = settings.get(StatusApplication.INTERVAL);
        timer = Executors.newSingleThreadScheduledExecutor(task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    @Activate
    @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures, and ends with the timer.
    void activate() {
        timer.scheduleWithFixedDelay(this::redraw, 0, interval.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Deactivate
    void deactivate() throws InterruptedException {
        timer.shutdown();
        if (!timer.awaitTermination(1, TimeUnit.SECONDS)) {
            timer.shutdownNow();
        }
    }

    private void redraw() {
        try {
            // A reload can turn or replace the screen behind the same handle.
            if (canvas == null || canvas.width() != display.width() || canvas.height() != display.height()) {
                canvas = Canvas.of(display);
            }
            pages.draw(canvas);
            display.show(canvas.pixels());
            failing = false;
        } catch (RuntimeException e) {
            if (!failing) {
                LOG.warn("{} cannot update its display: {}", name, e.getMessage());
            }
            failing = true;
        }
    }
}
