package io.backplane.bus.linux.gpio.internal;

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
import java.nio.file.Path;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** GPIO through the character device, or through sysfs on a kernel without it. */
@Component
@Names("linux-gpio")
public final class LinuxGpio implements Driver {
    private static final Setting<Integer> LINES =
            Setting.integer("lines", 1, 1024, "How many lines to offer").orElse("32");
    private static final Setting<Boolean> SOFTWARE_DEBOUNCE = Setting.flag(
                    "software-debounce",
                    "Never leave debouncing to the kernel, as for a chip with one time for all its lines")
            .orElse("off");

    private final Host host;

    @Activate
    public LinuxGpio(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "A GPIO chip of Linux",
                Locator.DEVICE,
                ChipFinder.LABEL,
                Locator.CONTROLLER,
                ChipFinder.BASE,
                LINES,
                ChipFinder.INTERFACE,
                SOFTWARE_DEBOUNCE,
                OutputRegisters.MAPPED,
                OutputRegisters.FILE,
                OutputRegisters.BASE,
                OutputRegisters.SET,
                OutputRegisters.CLEAR,
                OutputRegisters.DATA);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        ChipFinder.NODES.check(settings, ChipFinder.LABEL, ChipFinder.BASE);
        if (settings.get(OutputRegisters.MAPPED)) {
            OutputRegisters.check(settings);
        }
        layout.gpioLines(settings.get(LINES));
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        ChipFinder.Found found = new ChipFinder(host).find(settings);
        GpioChip chip = found.identity()
                .<GpioChip>map(identity -> new SteadyChip(
                        new CharacterChip(host, found.node(), identity.lineCount()), settings.get(SOFTWARE_DEBOUNCE)))
                .orElseGet(() -> new SysfsChip(host, folder(found, settings), context.time()));
        return new LinuxBank(
                settings.get(OutputRegisters.MAPPED)
                        ? new MappedChip(chip, new OutputRegisters(host, settings))
                        : chip);
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            Finding chip = examine(new ChipFinder(host).find(settings), settings);
            if (!settings.get(OutputRegisters.MAPPED)) {
                return List.of(chip);
            }
            Path registers = OutputRegisters.file(host, settings);
            return List.of(chip, Access.examine(registers, "outputs are written through " + registers));
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        return new ChipFinder(host).discover(LINES);
    }

    private Finding examine(ChipFinder.Found found, Settings settings) {
        if (found.identity().isPresent()) {
            CharacterChip.Identity identity = found.identity().get();
            return new Finding(
                    Finding.Level.OK, found.node() + " (" + identity.label() + "), " + identity.lineCount() + " lines");
        }
        Node folder = folder(found, settings);
        return Access.examine(
                host.path("/sys/class/gpio/export"),
                found.node() + " (" + ChipFinder.fact(folder, "label").orElse("no label")
                        + "), through sysfs from number "
                        + ChipFinder.fact(folder, "base").orElse("unknown"));
    }

    private static Node folder(ChipFinder.Found found, Settings settings) {
        return found.sysfs().orElseThrow(() -> ChipFinder.unusable(found.node(), settings));
    }
}
