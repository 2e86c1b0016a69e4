package io.backplane.core.internal;

import io.backplane.core.internal.wiring.Source;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads the unit's wirings. One that came in a package lies in the store, where no file of the user's can be beside it.
 *
 * @param first the wiring to start with
 * @param folder where the relative paths of the unit's wirings start, if not beside each
 */
record WiringFile(Optional<Path> first, Optional<Path> folder) {
    /** The framework property in which the launcher names the folder. */
    static final String FOLDER = "backplane.wiring.folder";

    Source readFirst() {
        return first.map(this::read).orElse(Source.NONE);
    }

    Source read(Path file) {
        return onUnit(Source.read(file));
    }

    /** Reads a wiring that need not be the unit's. */
    Source readAny(Path origin, InputStream content) {
        Source source = Source.read(origin, content);
        return first.equals(Optional.of(origin)) ? onUnit(source) : source;
    }

    private Source onUnit(Source source) {
        return folder.map(source::from).orElse(source);
    }
}
