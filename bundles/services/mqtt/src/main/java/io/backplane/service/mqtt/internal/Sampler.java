package io.backplane.service.mqtt.internal;

import static io.backplane.service.mqtt.internal.MqttApplication.INTERVAL;
import static io.backplane.service.mqtt.internal.MqttApplication.PUBLISH;
import static io.backplane.service.mqtt.internal.MqttApplication.STALE_AFTER;
import static io.backplane.service.mqtt.internal.MqttApplication.WRITABLE;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.PortStatus;
import io.backplane.platform.State;
import io.backplane.platform.Status;
import io.backplane.port.HardwareException;
import io.backplane.port.Unit;
import io.backplane.service.common.PortValues;
import io.backplane.service.common.Terms;
import io.backplane.service.uplink.JsonText;
import io.backplane.service.uplink.Outage;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import jakarta.json.JsonObjectBuilder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads and sets the ports. It has no heartbeat, so it cannot stand in for a control loop that has died, and a
 * missing broker cannot starve a watchdog.
 */
final class Sampler implements Runnable {
    private static final Logger LOG = LoggerFactory.getLogger(Sampler.class);
    private static final Duration STATE_INTERVAL = Duration.ofSeconds(1);

    private final Platform platform;
    private final Supplier<String> release;
    private final Settings settings;
    private final Topics topics;
    private final Optional<Discovery> discovery;
    private final Mailbox mailbox;
    private final Outage trouble = new Outage(LOG, "reading the unit for MQTT", STATE_INTERVAL);
    private List<PortInfo> published = List.of();
    private Set<String> writable = Set.of();
    private Set<String> readable = Set.of();
    private List<Object> described = List.of();
    private String lastRefusal = "";

    Sampler(
            Platform platform,
            Supplier<String> release,
            Settings settings,
            Topics topics,
            Optional<Discovery> discovery,
            Mailbox mailbox) {
        this.platform = platform;
        this.release = release;
        this.settings = settings;
        this.topics = topics;
        this.discovery = discovery;
        this.mailbox = mailbox;
    }

    @Override
    public void run() {
        mailbox.readings.open();
        long interval = settings.get(INTERVAL).toNanos();
        long due = System.nanoTime();
        Set<String> sampled = new HashSet<>();
        while (mailbox.sampler.running()) {
            if (System.nanoTime() - due >= 0) {
                sampled.clear();
                due += interval * ((System.nanoTime() - due) / interval + 1);
            }
            try {
                survey();
                obey();
                for (PortInfo port : published) {
                    // A device that comes up between two rounds is read at once.
                    if (mailbox.sampler.running() && readable.contains(port.device()) && sampled.add(port.name())) {
                        sample(port);
                        obey();
                    }
                }
                trouble.over();
            } catch (RuntimeException e) {
                if (mailbox.sampler.running()) {
                    trouble.failed(e);
                }
            }
            mailbox.sampler.rest(Collections.min(
                    List.of(STATE_INTERVAL, mailbox.readings.saveIfDue(), Duration.ofNanos(due - System.nanoTime()))));
        }
    }

    /** Follows the wiring, which can change under a running application. */
    private void survey() {
        Status status = platform.status();
        List<Object> now = List.of(status, release.get(), mailbox.readings.dropped());
        if (!status.inForce() || now.equals(described)) {
            return;
        }
        // Reading a port that was asked for is what opens an idle device of the board profile.
        readable = devices(status, State::isWell);
        writable = named(WRITABLE).map(PortInfo::name).collect(Collectors.toSet());
        if (settings.find(PUBLISH).isPresent()) {
            published =
                    Stream.concat(named(PUBLISH), named(WRITABLE)).distinct().toList();
        } else {
            Set<String> inUse = devices(status, state -> state != State.IDLE);
            published = platform.ports().stream()
                    .map(PortStatus::info)
                    .filter(port -> PortValues.READABLE.contains(port.type()) && inUse.contains(port.device()))
                    .toList();
        }
        Map<String, String> retained = new LinkedHashMap<>();
        retained.put(topics.state(), state(status));
        discovery.ifPresent(announcer -> published.forEach(port -> retained.put(
                announcer.topic(port, writable.contains(port.name())),
                announcer.config(port, writable.contains(port.name()), status.board(), release.get()))));
        described = now;
        mailbox.retained = retained;
        mailbox.sender.wake();
    }

    private String state(Status status) {
        JsonObjectBuilder json = JsonText.object().add("release", release.get());
        status.board().ifPresent(board -> json.add("board", board));
        return json.add("well", status.isWell())
                .add("devices", parts(status.devices()))
                .add("applications", parts(status.applications()))
                .add("dropped", mailbox.readings.dropped())
                .build()
                .toString();
    }

    private static JsonObjectBuilder parts(List<Status.Part> parts) {
        JsonObjectBuilder all = JsonText.object();
        for (Status.Part part : parts) {
            if (part.state() != State.IDLE) {
                JsonObjectBuilder json = JsonText.object().add("state", Terms.of(part.state()));
                part.cause().ifPresent(cause -> json.add("cause", cause));
                all.add(part.name(), json);
            }
        }
        return all;
    }

    private static Set<String> devices(Status status, Predicate<State> wanted) {
        return status.devices().stream()
                .filter(device -> wanted.test(device.state()))
                .map(Status.Part::name)
                .collect(Collectors.toSet());
    }

    private Stream<PortInfo> named(Setting<List<String>> setting) {
        return settings.find(setting).orElse(List.of()).stream().map(platform::describe);
    }

    private void sample(PortInfo info) {
        try {
            Object read = PortValues.read(platform.port(info.name(), info.type()));
            String value = read instanceof Double amount ? number(amount) : read.toString();
            String unit = info.unit().map(Unit::symbol).orElse("");
            mailbox.readings.add(
                    new Reading(info.name(), value, unit, Instant.ofEpochMilli(System.currentTimeMillis())));
            mailbox.sender.wake();
        } catch (HardwareException e) {
            LOG.debug("{} gave no reading: {}", info.name(), e.getMessage());
        }
    }

    /** Nine digits are more than any converter has, and hide the noise of binary fractions. */
    private static String number(double value) {
        return new BigDecimal(value, new MathContext(9)).stripTrailingZeros().toPlainString();
    }

    private void obey() {
        for (int left = mailbox.orders.size(); left > 0 && mailbox.sampler.running(); left--) {
            Order order = mailbox.orders.poll();
            if (order == null) {
                return;
            }
            JsonObjectBuilder result = JsonText.object();
            try {
                PortInfo info = writable(order.port());
                order.applyTo(
                        platform.port(info.name(), info.type()),
                        settings.get(STALE_AFTER),
                        Instant.now(),
                        System.nanoTime());
                result.add("done", true);
                sample(info);
            } catch (IllegalArgumentException | HardwareException e) {
                String cause = Outage.describe(e);
                result.add("done", false).add("cause", cause);
                String refusal = order.port() + ": " + cause;
                if (!refusal.equals(lastRefusal)) {
                    LOG.warn("refused an MQTT command for {}", refusal);
                }
                lastRefusal = refusal;
            }
            mailbox.replies.offer(
                    new Message(topics.result(order.port()), result.build().toString(), false));
            mailbox.sender.wake();
        }
    }

    private PortInfo writable(String name) {
        PortInfo info = platform.describe(name);
        if (!writable.contains(info.name())) {
            throw new IllegalArgumentException("it is not listed as writable in the wiring");
        }
        return info;
    }
}
