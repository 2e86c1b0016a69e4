package io.backplane.itests.fleet;

import io.backplane.itests.support.Backplane;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The demo's fan rig, with more applications. */
final class Wirings {
    private Wirings() {}

    /** Writes a wiring with one more entry under {@code apps} for each line. */
    static Path rigWith(Backplane unit, String... applications) throws IOException {
        return unit.file(
                "wiring.yaml", Files.readString(Backplane.example("emulated-board.yaml")) + lines(applications));
    }

    /** The same without the fan controller, so that the outputs stay where commands put them. */
    static Path devicesWith(Backplane unit, String... applications) throws IOException {
        String rig = Files.readString(Backplane.example("emulated-board.yaml"));
        return unit.file("wiring.yaml", rig.substring(0, rig.indexOf("  cooling:")) + lines(applications));
    }

    private static String lines(String... applications) {
        return Stream.of(applications).map(line -> "  " + line + "\n").collect(Collectors.joining());
    }
}
