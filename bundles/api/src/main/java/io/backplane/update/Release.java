package io.backplane.update;

import java.util.Map;

/**
 * A set of bundles, and perhaps a wiring. Only the platform makes one, and it may gain components.
 *
 * @param id {@code factory} for the one in the installation folder, else a number that this unit counts up
 * @param label the name of the package that made it, or the installation's version
 * @param bundles the version of each bundle, by symbolic name
 * @param carriesWiring whether it has a wiring of its own, which is used instead of the unit's file
 */
public record Release(String id, String label, Map<String, String> bundles, boolean carriesWiring) {
    @Override
    public String toString() {
        return id + " (" + label + ")";
    }
}
