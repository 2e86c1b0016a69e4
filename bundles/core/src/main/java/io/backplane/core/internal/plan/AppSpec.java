package io.backplane.core.internal.plan;

import io.backplane.app.Application;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * An application entry that has passed the checks.
 *
 * @param type the application's name
 * @param lists the settings that take several values
 * @param controls the outputs that it is wired to in order to drive them, not just to show them
 * @param obstacle why it cannot start, such as a secret that cannot be read
 */
public record AppSpec(
        String name,
        String type,
        Provider<Application> application,
        Choices choices,
        Set<String> lists,
        Set<String> controls,
        Path folder,
        Optional<String> obstacle) {
    /** Returns whether a component configured from {@code other} can go on running. */
    public boolean runsAs(AppSpec other) {
        return type.equals(other.type)
                && application.location().equals(other.application.location())
                && choices.meaning().equals(other.choices.meaning())
                && obstacle.equals(other.obstacle);
    }
}
