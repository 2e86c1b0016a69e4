package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.core.internal.wiring.WiringEntry;
import io.backplane.core.internal.wiring.YamlNode.Field;
import io.backplane.driver.Review;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.sim.Simulator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks over a plan in which everything is linked, for what only the whole shows. */
final class Reviews {
    private final Plan plan;
    private final Wiring wiring;
    private final Problems found = new Problems();

    private Reviews(Plan plan) {
        this.plan = plan;
        this.wiring = plan.source().wiring().over(plan.board().wiring());
    }

    /**
     * Returns the plan with what is found. One that has problems is left alone, since findings could be their echoes.
     *
     * @param dumps whether to look at the dumps, which a plan for real hardware has passed over
     */
    static Plan of(Plan plan, boolean dumps) {
        if (!plan.problems().isEmpty()) {
            return plan;
        }
        Reviews reviews = new Reviews(plan);
        plan.parts().values().forEach(reviews::ask);
        plan.board().wiring().table("joined", reviews.found).values().forEach(reviews::checkJoined);
        Provider<Simulator> simulator = plan.catalog().simulator();
        if (dumps && simulator != null) {
            reviews.wiring
                    .devices()
                    .values()
                    .forEach(entry -> new DeviceKeys(entry, reviews.found)
                            .warnOfDump(plan.source().folder(), simulator));
        }
        return new Plan(
                plan.source(),
                plan.catalog(),
                plan.board(),
                plan.parts(),
                plan.order(),
                plan.apps(),
                plan.names(),
                plan.users(),
                plan.timeouts(),
                reviews.found.problems(),
                Stream.concat(plan.warnings().stream(), reviews.found.warnings().stream())
                        .toList());
    }

    private void ask(PartSpec part) {
        WiringEntry entry = (part.isLoop() ? wiring.apps() : wiring.devices()).get(part.name());
        if (entry == null
                || part.role() == PartSpec.Role.ALARM
                || part.lazy()
                || !part.driver().isPresent()) {
            return;
        }
        try {
            part.driver().get().review(part.type(), part.settings(), new OfPart(part, entry));
        } catch (SettingException e) {
            found.add(entry.placeOf(e.setting(), e.row()), entry.name() + ": " + e.getMessage());
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            // Its bundle may have gone just now, and the part has passed every other check.
            found.warn(entry.place(), entry.name() + " could not be reviewed: " + Faults.describe(e));
        }
    }

    /** Warns if more than one of the lines that the board has wired to one pin is in use. */
    private void checkJoined(Field pin) {
        List<String> users = Stream.ofNullable(pin.texts(found))
                .flatMap(List::stream)
                .flatMap(line -> plan.names().find(line).stream())
                .flatMap(line -> plan.usersOf(line.name()).stream())
                .toList();
        if (users.size() > 1) {
            Place place = Optional.ofNullable(wiring.devices().get(users.get(1)))
                    .map(WiringEntry::place)
                    .orElse(plan.source().place());
            found.warn(
                    place,
                    users.get(1) + " and " + users.get(0) + " both need the pin " + pin.written()
                            + ", whose lines are wired together; move one of them");
        }
    }

    private final class OfPart implements Review {
        private final PartSpec part;
        private final WiringEntry entry;

        OfPart(PartSpec part, WiringEntry entry) {
            this.part = part;
            this.entry = entry;
        }

        @Override
        public void warn(SettingException finding) {
            found.warn(entry.placeOf(finding.setting(), finding.row()), entry.name() + ": " + finding.getMessage());
        }

        @Override
        public double safeValue(Setting<String> output) {
            return named(output).map(PortSpec::safe).orElse(Double.NaN);
        }

        @Override
        public void overrides(Setting<String> port, Setting<?> setting) {
            String key = setting.name();
            PartSpec below =
                    named(port).map(spec -> plan.parts().get(spec.part())).orElse(null);
            WiringEntry written =
                    below == null ? null : plan.source().wiring().devices().get(below.name());
            if (below != null
                    && written != null
                    && written.fields().containsKey(key)
                    && !Objects.equals(
                            below.choices().meaning().get(key),
                            part.choices().meaning().get(key))) {
                found.warn(
                        written.placeOf(key),
                        below.name() + ": " + key + " has no effect, since " + part.name()
                                + " sets its own; give it there");
            }
        }

        private Optional<PortSpec> named(Setting<String> port) {
            return part.choices().links().getOrDefault(port.name(), List.of()).stream()
                    .findFirst()
                    .flatMap(plan.names()::find);
        }
    }
}
