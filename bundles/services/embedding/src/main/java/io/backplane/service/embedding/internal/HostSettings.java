package io.backplane.service.embedding.internal;

import io.backplane.platform.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The framework properties that the launcher would have set. Each bundle reads them for itself. */
record HostSettings(Path home) {
    /** Refuses what those bundles would misread. */
    static HostSettings check(Function<String, @Nullable String> properties) throws IOException {
        Path home = path(Platform.HOME, properties.apply(Platform.HOME), "the folder for Backplane's state");
        path(Platform.WIRING, properties.apply(Platform.WIRING), "the wiring file");
        String simulate = properties.apply(Platform.SIMULATE);
        // Any other text would mean false, and drive real hardware.
        if (simulate != null && !simulate.matches("(?i)true|false")) {
            throw new IOException(
                    "the framework property " + Platform.SIMULATE + " is true or false, not '" + simulate + "'");
        }
        return new HostSettings(home);
    }

    private static Path path(String name, @Nullable String value, String meaning) throws IOException {
        if (value == null || value.isBlank()) {
            throw new IOException("set the framework property " + name + " to " + meaning);
        }
        if (!value.equals(value.strip())) {
            throw new IOException("the framework property " + name + " starts or ends with a space: '" + value + "'");
        }
        return Path.of(value).toAbsolutePath().normalize();
    }
}
