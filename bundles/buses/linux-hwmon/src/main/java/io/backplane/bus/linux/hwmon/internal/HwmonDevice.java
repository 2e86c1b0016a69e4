package io.backplane.bus.linux.hwmon.internal;

import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.linux.Host;
import io.backplane.linux.Loans;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** An open chip. Its fans stay with their firmware until they are written. */
final class HwmonDevice implements Device {

    private final Host host;
    private final HwmonChip chip;
    private final Map<String, HwmonInput> inputs;
    private final Map<String, Gauge> gauges = new HashMap<>();
    private final List<String> outputs;
    private final List<HwmonFan> fans = new ArrayList<>();

    HwmonDevice(
            Host host, DeviceContext context, HwmonChip chip, Map<String, HwmonInput> inputs, List<String> outputs) {
        this.host = host;
        this.chip = chip;
        this.inputs = inputs;
        this.outputs = outputs;
        Map<String, Loans.Loan> dropped = host.loans().of(context.name(), HwmonFan.LOANS);
        for (String output : outputs) {
            String key = HwmonFan.key(chip, output);
            fans.add(new HwmonFan(host, context.name(), key, chip.output(output)));
            dropped.remove(key);
        }
        dropped.forEach((key, loan) -> handBackDropped(key, loan));
        if (!fans.isEmpty()) {
            context.verify(this::guard);
        }
    }

    /** A fan that an edit took out of the settings has no port left through which it could be released. */
    private void handBackDropped(String key, Loans.Loan loan) {
        try {
            if (Files.exists(loan.file())) {
                new HwmonFan(host, loan.borrower(), key, loan.file()).handBack();
            }
        } catch (HardwareException e) {
            LoggerFactory.getLogger(HwmonDevice.class).warn("A fan cannot be handed back: {}", e.getMessage());
        }
    }

    private void guard() {
        for (int i = 0; i < fans.size(); i++) {
            fans.get(i).guard();
        }
    }

    @Override
    public Port port(String name) {
        HwmonInput input = inputs.get(name);
        return input == null
                ? fans.get(outputs.indexOf(name))
                : gauges.computeIfAbsent(name, port -> Gauge.of(host, chip, input));
    }

    @Override
    public void release(String name) {
        if (outputs.contains(name)) {
            fans.get(outputs.indexOf(name)).handBack();
        }
        Optional.ofNullable(gauges.remove(name)).ifPresent(Gauge::close);
    }

    @Override
    public void close() {
        gauges.values().forEach(Gauge::close);
        fans.forEach(HwmonFan::close);
    }
}
