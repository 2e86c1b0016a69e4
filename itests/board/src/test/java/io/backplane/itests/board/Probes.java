package io.backplane.itests.board;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.board.probe.BoardProbe;
import io.backplane.itests.support.BundleCopy;
import io.backplane.platform.Command;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** The host's side of the bundle in the package {@code probe}. */
final class Probes {
    private static final Set<String> BUSES =
            Set.of("I2C", "SPI", "GPIO", "self-debounced GPIO", "sysfs GPIO", "PWM", "serial", "ADC");

    private Probes() {}

    static Path bundle(Path folder) throws IOException, URISyntaxException {
        BundleCopy bundle =
                BundleCopy.empty("io.backplane.itests.probe").component(BoardProbe.class, Command.class, "probe");
        String entries = BoardProbe.class.getPackageName().replace('.', '/') + "/";
        try (DirectoryStream<Path> classes = Files.newDirectoryStream(
                Path.of(BoardProbe.class.getResource("BoardProbe.class").toURI())
                        .getParent())) {
            for (Path file : classes) {
                bundle.entry(entries + file.getFileName(), Files.readAllBytes(file));
            }
        }
        return bundle.writeTo(folder.resolve("probe.jar"));
    }

    /** Returns the wiring that the contracts need. */
    static String wiring() throws IOException {
        try (InputStream in = Probes.class.getResourceAsStream("contracts.yaml")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    /** Turns what {@code probe contracts} printed into a test for each clause. */
    static Stream<DynamicTest> verdicts(String output) {
        assertThat(output).contains("\nfinished");
        List<String[]> verdicts = output.lines()
                .filter(line -> line.startsWith("verdict\t"))
                .map(line -> line.split("\t", 3))
                .toList();
        assertThat(verdicts.stream().map(verdict -> verdict[1].split(":", 2)[0]))
                .hasSameElementsAs(BUSES);
        return verdicts.stream()
                .map(verdict -> DynamicTest.dynamicTest(
                        verdict[1], () -> assertThat(verdict[2]).as(verdict[1]).isEmpty()));
    }
}
