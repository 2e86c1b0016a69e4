package io.backplane.bus.linux.hwmon.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Discovery;
import io.backplane.driver.Driver;
import io.backplane.driver.Finding;
import io.backplane.driver.Layout;
import io.backplane.driver.Outputs;
import io.backplane.linux.Access;
import io.backplane.linux.Host;
import io.backplane.linux.Locator;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.port.Unit;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** The sensors and fans of a chip that has a driver in the kernel's hardware monitoring class. */
@Component
@Names("linux-hwmon")
public final class LinuxHwmon implements Driver {
    private static final Locator CHIPS =
            new Locator("hwmon chip", "/sys/class/hwmon", "hwmon", false, "load its driver; sensors-detect finds it");

    private static final Setting<List<String>> NAME =
            Setting.text("name", "The chip's name in sysfs, such as nct6775").list();
    private static final Setting<List<String>> INPUTS = Setting.text(
                    "inputs",
                    "Channels such as temp1 and fan2, or by label as in temp/CPU; temp1 if there are no outputs")
            .optional()
            .list();
    private static final Setting<List<String>> OUTPUTS = Setting.text("outputs", "The fans to drive, such as pwm1")
            .optional()
            .list();
    private static final Setting<Double> SAFE = Setting.quantity(
                    Outputs.SAFE_PERCENT.name(),
                    Unit.PERCENT,
                    0,
                    100,
                    "The value at shutdown and when no application is in control; if omitted, the fan is handed back")
            .optional();

    private static final int MAX_PORTS = 256;
    private static final int MAX_LENGTH = 64;

    private final Host host;

    @Activate
    public LinuxHwmon(@Reference Host host) {
        this.host = host;
    }

    @Override
    public Declaration declare(String name) {
        return Declaration.of(
                "Sensors and fans with a hwmon driver in Linux",
                NAME,
                Locator.CONTROLLER,
                INPUTS,
                OUTPUTS,
                SAFE,
                Outputs.HOLD);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        CHIPS.check(settings, NAME);
        if (settings.get(NAME).stream().anyMatch(text -> text.matches("hwmon[0-9]+"))) {
            throw new SettingException(
                    NAME,
                    "the kernel numbers its chips anew at each boot; write the name that backplane discover shows");
        }
        inputs(settings).forEach((port, input) -> layout.sensor(port, input.type().unit));
        outputs(settings).forEach(layout::actuator);
    }

    @Override
    public Device open(DeviceContext context) {
        Settings settings = context.settings();
        return new HwmonDevice(host, context, find(settings), inputs(settings), outputs(settings));
    }

    @Override
    public boolean borrowsOutputs(String name) {
        return true;
    }

    @Override
    public List<Finding> examine(String name, Settings settings) {
        return Locator.examine(() -> {
            HwmonChip chip = find(settings);
            inputs(settings).values().forEach(chip::channel);
            List<Finding> findings = new ArrayList<>(List.of(new Finding(Finding.Level.OK, chip.toString())));
            for (String output : outputs(settings)) {
                findings.add(Access.examine(chip.output(output), output + " can be driven"));
                if (settings.find(SAFE).isEmpty() && !Files.exists(chip.folder().resolve(output + "_enable"))) {
                    findings.add(new Finding(
                            Finding.Level.WARNING, output + " has no automatic mode to go back to; add safe: 100%"));
                }
            }
            return findings;
        });
    }

    @Override
    public List<Discovery> discover(String name, boolean probe) {
        List<HwmonChip> chips = CHIPS.list(host).stream().map(HwmonChip::of).toList();
        return chips.stream()
                .filter(chip -> !chip.inputs().isEmpty() || !chip.outputs().isEmpty())
                .map(chip -> discovery(
                        chip,
                        chips.stream()
                                .filter(other ->
                                        !other.equals(chip) && other.name().equals(chip.name()))
                                .toList()))
                .toList();
    }

    private static Discovery discovery(HwmonChip chip, List<HwmonChip> namesakes) {
        Discovery found = Discovery.of(chip.name()).with(NAME, chip.name());
        if (!namesakes.isEmpty()) {
            Optional<String> controller = chip.controllerAmong(namesakes);
            found = controller.isPresent()
                    ? found.with(Locator.CONTROLLER, controller.get())
                    : found.caution("only its number tells it from another chip of that name");
        }
        found = found.with(
                        INPUTS,
                        chip.labelledInputs().stream().map(HwmonInput::toString).toList())
                .with(OUTPUTS, chip.outputs());
        return chip.outputs().isEmpty() ? found : found.note("its fans stay as they are until something writes them");
    }

    private static Map<String, HwmonInput> inputs(Settings settings) {
        Map<String, HwmonInput> inputs = new LinkedHashMap<>();
        List<String> outputs = outputs(settings);
        for (String text : limited(settings, INPUTS).orElse(outputs.isEmpty() ? List.of("temp1") : List.of())) {
            HwmonInput input = HwmonInput.parse(text)
                    .orElseThrow(() -> new SettingException(
                            INPUTS,
                            "'" + text + "' is no hwmon input; write it like temp1 or temp/LABEL, starting with "
                                    + Stream.of(HwmonInput.Type.values())
                                            .map(HwmonInput.Type::prefix)
                                            .collect(Collectors.joining(", "))
                                    + (text.startsWith("pwm") ? "; a fan to drive belongs under outputs" : "")));
            if (inputs.put(input.port(), input) != null || outputs.contains(input.port())) {
                throw new SettingException(
                        INPUTS, "two ports would be named " + input.port() + "; give one by its number, like temp1");
            }
        }
        return inputs;
    }

    private static List<String> outputs(Settings settings) {
        List<String> outputs = limited(settings, OUTPUTS).orElse(List.of()).stream()
                .map(text -> text.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        for (String output : outputs) {
            if (!output.matches("pwm[0-9]{1,3}")) {
                throw new SettingException(OUTPUTS, "'" + output + "' is no hwmon output; write it like pwm1");
            }
        }
        return outputs;
    }

    private static Optional<List<String>> limited(Settings settings, Setting<List<String>> key) {
        List<String> texts = settings.find(key).orElse(List.of());
        if (texts.size() > MAX_PORTS || texts.stream().anyMatch(text -> text.length() > MAX_LENGTH)) {
            throw new SettingException(
                    key, "takes up to " + MAX_PORTS + " names of up to " + MAX_LENGTH + " characters");
        }
        return settings.find(key);
    }

    private HwmonChip find(Settings settings) {
        Locator.Trait named = Locator.Trait.of(
                NAME, settings, node -> Optional.of(HwmonChip.of(node).name()));
        try {
            return HwmonChip.of(CHIPS.find(host, settings, named));
        } catch (HardwareException e) {
            if (e.kind() != Kind.INVALID) {
                throw e;
            }
            throw new HardwareException(
                    Kind.INVALID,
                    "more than one hwmon chip has the name " + String.join(" or ", settings.get(NAME))
                            + "; add the controller that backplane discover shows",
                    e);
        }
    }
}
