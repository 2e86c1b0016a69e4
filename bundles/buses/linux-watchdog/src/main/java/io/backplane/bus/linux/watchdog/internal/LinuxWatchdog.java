package io.backplane.bus.linux.watchdog.internal;

import io.backplane.bus.Watchdog;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.linux.Access;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.linux.Node;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The hardware watchdog. */
@Component
@Names("linux-watchdog")
public final class LinuxWatchdog implements Driver {
    private static final Locator WATCHDOGS = new Locator(
            "watchdog", "/sys/class/watchdog", "watchdog", true, "enable it in the device tree and load its driver");

    private static final Setting<List<String>> DEVICE = Locator.DEVICE.orElse("/dev/watchdog");
    private static final Setting<Duration> TIMEOUT = Setting.duration(
                    "timeout",
                    Duration.ofSeconds(2),
                    Duration.ofHours(1),
                    "How long it waits unfed before it resets the board; if omitted, the kernel's choice")
            .optional();

    private final Host host;

    @Activate
    public LinuxWatchdog(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of("A hardware watchdog, fed while all is well", DEVICE, TIMEOUT);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        WATCHDOGS.check(settings);
        layout.port(Layout.SOLE, Watchdog.class);
    }

    @Override
    public Device open(DeviceContext context) {
        WatchdogNode node = new WatchdogNode(
                host,
                context.name(),
                WATCHDOGS.find(host, context.settings()),
                context.settings().find(TIMEOUT));
        node.arm();
        return node;
    }

    /** Opening the node would start the timer. */
    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Node node = WATCHDOGS.find(host, settings);
            Feeder feeder = new Feeder(host, node);
            List<Finding> findings = new ArrayList<>(feeder.examine().stream().toList());
            if (findings.stream().anyMatch(finding -> finding.level() == Finding.Level.ERROR)) {
                return findings;
            }
            findings.add(0, Access.examine(node.file(), node.toString()));
            if (feeder.attribute("nowayout").equals(Optional.of("1"))) {
                findings.add(new Finding(
                        Finding.Level.WARNING,
                        node + " cannot be disarmed (nowayout), so stopping Backplane resets the board"));
            }
            return findings;
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        return WATCHDOGS.list(host).stream()
                .map(node -> Discovery.of(node.name())
                        .with(DEVICE, "/dev/" + node.name())
                        .caution("once declared, it resets the board unless Backplane feeds it"))
                .toList();
    }
}
