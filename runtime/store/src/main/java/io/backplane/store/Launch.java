package io.backplane.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What the launcher does for the updater. It is a service of the system bundle. */
public interface Launch {
    /** Returns the store from which the framework was started. */
    Store store();

    /** Returns the unit's own wiring file, which is in force unless the release carries one. */
    Optional<Path> localWiring();

    /**
     * Resolves a release in a framework of its own, with every feature, and returns its problems. Touches no hardware.
     *
     * @param checkWiring whether to start the release too, and have it check the wiring that it would run
     */
    List<String> rehearse(Lineup lineup, boolean checkWiring) throws IOException;

    /** Returns whether commands can be served. */
    boolean hasConsole();

    /** Stops the framework shortly, and starts it again as the store then says. Returns at once. */
    void restart();
}
