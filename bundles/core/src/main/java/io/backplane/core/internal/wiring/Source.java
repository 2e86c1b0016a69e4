package io.backplane.core.internal.wiring;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/**
 * The user's wiring as it was when it was read. Later swaps check this, not the file, which may be half edited.
 *
 * @param folder where its relative paths start
 * @param problems what was wrong before any driver was asked
 */
public record Source(Path file, Path folder, Wiring wiring, Problems problems) {
    /** The source of a unit that has only its board profile. */
    public static final Source NONE = new Source(Path.of("wiring.yaml"), Wiring.EMPTY, new Problems());

    private Source(Path file, Wiring wiring, Problems problems) {
        this(file, file.toAbsolutePath().resolveSibling("").normalize(), wiring, problems);
    }

    /** Reads a file. */
    public static Source read(Path file) {
        try {
            return of(file, TextFile.read(file));
        } catch (IOException e) {
            return unreadable(file, e);
        }
    }

    /** Reads a file's content. */
    public static Source read(Path file, InputStream content) {
        try {
            return of(file, TextFile.read(content));
        } catch (IOException e) {
            return unreadable(file, e);
        }
    }

    /** Returns this with another folder for its relative paths. */
    public Source from(Path other) {
        return new Source(file, other, wiring, problems);
    }

    /** Returns the place that stands for the whole file. */
    public Place place() {
        return new Place(file.toString(), 0);
    }

    private static Source of(Path file, String text) {
        Problems problems = new Problems();
        return new Source(file, Wiring.parse(file.toString(), text, false, problems), problems);
    }

    private static Source unreadable(Path file, IOException cause) {
        Source source = new Source(file, Wiring.EMPTY, new Problems());
        source.problems.add(source.place(), String.valueOf(cause.getMessage()));
        return source;
    }
}
