package io.backplane.core.internal.plan;

import io.backplane.bus.ModbusBus;
import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.driver.I2cTarget;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.sim.Simulator;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The keys of a device that the platform reads itself. */
record DeviceKeys(WiringEntry entry, Problems problems) {
    static final List<String> ALL = List.of("driver", "simulate", "advice", "combine", Form.LABEL);

    private static final int LARGEST_DUMP = 1 << 20;

    private enum Combine {
        HIGHEST,
        LOWEST
    }

    private static final Setting<Combine> COMBINE = Setting.choice("combine", Combine.class, "");

    /** {@code simulator} is the one in service, if any. A dump counts only if the unit is simulated. */
    PartSpec.Notes notes(Form form, Path folder, boolean simulated, @Nullable Provider<Simulator> simulator) {
        Optional<Path> dump =
                dump(folder, simulated ? simulator : null, problems::add).filter(file -> simulated);
        return PartSpec.Notes.ofDevice(
                form.label(), dump, dump.map(DeviceKeys::sum).orElse(0L), advice(), silenceHint(form));
    }

    /** Warns of a dump that a simulation would refuse. On real hardware the wiring runs without it. */
    void warnOfDump(Path folder, Provider<Simulator> simulator) {
        dump(folder, simulator, (place, problem) -> problems.warn(place, problem + "; --simulate would refuse it"));
    }

    /** A file that cannot be read has been reported. */
    private static long sum(Path dump) {
        if (!Files.isRegularFile(dump)) {
            return 0;
        }
        try (InputStream content = Files.newInputStream(dump)) {
            CRC32 sum = new CRC32();
            sum.update(content.readNBytes(LARGEST_DUMP));
            return sum.getValue();
        } catch (IOException e) {
            return 0;
        }
    }

    /** Returns whether the wiring says how demands combine. A driver may have a setting of that name instead. */
    boolean combines(Form form) {
        return form.isOurs(COMBINE.name());
    }

    boolean lowestWins(Form form) {
        List<String> texts = combines(form)
                ? Objects.requireNonNull(entry.fields().get(COMBINE.name())).texts(problems)
                : null;
        try {
            return texts != null && COMBINE.parse(texts) == Combine.LOWEST;
        } catch (SettingException e) {
            form.reject(e);
            return false;
        }
    }

    private Optional<Path> dump(
            Path folder, @Nullable Provider<Simulator> simulator, BiConsumer<Place, String> report) {
        Field simulate = entry.fields().get("simulate");
        Field dump = simulate == null
                ? null
                : Wiring.known(simulate.fields(problems, "{dump: FILE}"), List.of("dump"), problems)
                        .get("dump");
        String name = dump == null ? null : dump.text(problems);
        if (dump == null || name == null) {
            return Optional.empty();
        }
        Path file = folder.resolve(name);
        if (simulator != null) {
            simulator
                    .get()
                    .checkDump(file)
                    .ifPresent(problem -> report.accept(dump.place(), entry.name() + ": " + problem));
        }
        return Optional.of(file);
    }

    private String advice() {
        Field advice = entry.fields().get("advice");
        return advice == null ? "" : Objects.requireNonNullElse(advice.text(problems), "");
    }

    /** Datasheets and i2cdetect print addresses in hexadecimal without saying so. Those of Modbus are decimal. */
    private String silenceHint(Form form) {
        if (form.declaration().settings().stream()
                .anyMatch(setting -> setting.description().ports().contains(ModbusBus.class))) {
            return "";
        }
        Field address = entry.fields().get(I2cTarget.ADDRESS.name());
        if (address != null
                && address.value() instanceof YamlNode.Scalar written
                && written.text().matches("[1-6][0-9]|7[0-7]")) {
            return String.format(
                    " (%s: address %s is decimal, which is 0x%02X; did you mean 0x%s?)",
                    address.place(), written.text(), Integer.parseInt(written.text()), written.text());
        }
        return "";
    }
}
