package io.backplane.service.updater.internal;

import io.backplane.store.Artifact;
import io.backplane.store.Lineup;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarFile;
import org.osgi.framework.Constants;

/**
 * What it takes to get from the running release to another.
 *
 * @param jars the jars to swap in
 * @param removed the symbolic names of the bundles to take out
 * @param wiring the wiring to switch to
 * @param changes a line for each bundle and the wiring
 * @param restart whether it cannot be done under the running framework
 * @param unseen whether it may affect bundles that are not installed, which the running framework cannot vouch for
 */
record ReleasePlan(
        List<Path> jars,
        Set<String> removed,
        Optional<Path> wiring,
        List<String> changes,
        boolean restart,
        boolean unseen) {
    /** What an install itself runs on. The core knows which other bundles cannot be swapped. */
    static final Set<String> FOUNDATION = Set.of(
            "org.apache.felix.framework",
            "org.apache.felix.scr",
            "org.apache.felix.configadmin",
            "io.backplane.api",
            "io.backplane.core",
            "io.backplane.service.updater");

    private static final String NATIVE = "io.backplane.native";

    /** Compares two examined releases. A bundle in {@code anyway} is swapped for an equal one, if that can be done live. */
    static ReleasePlan between(Lineup from, Lineup to, Set<String> anyway, RunningUnit unit) throws IOException {
        Map<String, Artifact> before = from.byName();
        Map<String, Artifact> running = unit.inUse(from).byName();
        Map<String, Artifact> wanted = unit.inUse(to).byName();
        List<Path> jars = new ArrayList<>();
        List<String> changes = new ArrayList<>();
        boolean restart = !unit.inUse(from).properties().equals(unit.inUse(to).properties());
        boolean unseen = false;
        if (restart) {
            changes.add("change framework properties");
        }
        for (Artifact next : to.artifacts()) {
            Artifact old = before.get(next.name());
            boolean fixed = FOUNDATION.contains(next.name())
                    || next.name().equals(NATIVE)
                    || next.use() != Artifact.Use.START
                    || (old != null && old.use() != next.use());
            boolean same = old != null
                    && old.use() == next.use()
                    && running.containsKey(next.name()) == wanted.containsKey(next.name())
                    && old.hasContentOf(next);
            if (same && (fixed || !anyway.contains(next.name()))) {
                continue;
            }
            changes.add(old == null ? "add " + next : "swap " + old + " -> " + next.version());
            if (wanted.containsKey(next.name())) {
                jars.add(next.file());
                restart |= fixed;
            }
            // What is built on a library may be in a feature that is not in use, or on the launcher's shelf.
            unseen |= !wanted.containsKey(next.name()) || isLibrary(next) || (old != null && isLibrary(old));
        }
        Set<String> removed = new TreeSet<>(running.keySet());
        removed.removeAll(wanted.keySet());
        before.keySet().removeAll(to.byName().keySet());
        before.values().forEach(gone -> changes.add("remove " + gone));
        Optional<Path> wiring = Optional.empty();
        if (!from.wiring().equals(to.wiring())) {
            changes.add(to.wiring().isPresent() ? "replace the wiring" : "go back to the unit's own wiring");
            wiring = to.wiring().or(unit.launch()::localWiring);
            restart |= wiring.isEmpty();
        }
        return new ReleasePlan(
                jars, removed, wiring, changes, restart || removed.contains(NATIVE), unseen || !before.isEmpty());
    }

    private static boolean isLibrary(Artifact artifact) throws IOException {
        try (JarFile jar = new JarFile(artifact.file().toFile(), false)) {
            return jar.getManifest().getMainAttributes().getValue(Constants.EXPORT_PACKAGE) != null;
        }
    }
}
