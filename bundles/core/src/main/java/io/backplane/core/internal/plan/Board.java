package io.backplane.core.internal.plan;

import io.backplane.core.internal.wiring.Place;
import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.platform.BoardProfile;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The profile under a wiring.
 *
 * @param problems what is wrong in the profile's own files
 */
public record Board(Optional<String> name, Wiring wiring, Problems problems) {
    /** No profile. */
    public static final Board NONE = new Board(Optional.empty(), Wiring.EMPTY, new Problems());

    /**
     * Makes a nameless profile of what the Linux backends find, without the names that a wiring has for its own things.
     * Other drivers are not asked: that would load them all at each start, and for {@code safe}.
     */
    static Board discover(Catalog catalog, Wiring own) {
        Inventory inventory = new Inventory();
        catalog.with(word -> word.startsWith(Catalog.DRIVER + "linux-"))
                .drivers()
                .forEach((type, driver) -> {
                    if (type.startsWith("linux-")) {
                        inventory.addAll(Inventory.of(type, driver, false));
                    }
                });
        Set<String> taken = new HashSet<>(own.aliases().keySet());
        taken.addAll(own.apps().keySet());
        taken.addAll(own.alarms().keySet());
        own.devices().values().stream()
                .filter(entry -> entry.fields().containsKey("driver"))
                .forEach(entry -> taken.add(entry.name()));
        inventory.leaveOut(taken);
        Problems problems = new Problems();
        String text = FirstWiring.sections(inventory, address -> List.of());
        return new Board(Optional.empty(), Wiring.parse("the kernel", text, true, problems), problems);
    }

    /** Returns whether a folded name is one that people have for this board. A part of the profile's name may lead. */
    boolean isAlsoCalled(String written) {
        String plain = written.replaceAll("[^a-z0-9]", "");
        String own = name.orElse("").replace("-", "");
        return wiring.texts("also-called", problems).stream()
                .anyMatch(other ->
                        plain.endsWith(other) && own.contains(plain.substring(0, plain.length() - other.length())));
    }

    static Board read(String name, Provider<BoardProfile> profile) {
        Problems problems = new Problems();
        Wiring wiring = Wiring.EMPTY;
        try {
            for (Map.Entry<String, String> file : profile.get().files().entrySet()) {
                wiring = Wiring.parse(file.getKey(), file.getValue(), true, problems)
                        .over(wiring);
            }
        } catch (RuntimeException | LinkageError e) {
            problems.add(new Place(profile.bundle(), 0), Faults.describe(e));
        }
        return new Board(Optional.of(name), wiring, problems);
    }
}
