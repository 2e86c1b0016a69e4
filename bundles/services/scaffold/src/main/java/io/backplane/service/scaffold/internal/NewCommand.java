package io.backplane.service.scaffold.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** One run of {@code backplane new}. The launcher runs it in the user's own process. */
@CommandLine.Command(
        name = "new",
        description = {
            "Starts a Maven project for a driver or an application.",
            "It goes in a new folder NAME, and builds, passes its tests and runs as it stands."
        })
final class NewCommand implements Callable<Integer> {
    private final Platform platform;
    private final Terminal terminal;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec spec;

    @Parameters(index = "0", paramLabel = "driver|app", description = "What to write.")
    String kind = "";

    @Parameters(index = "1", paramLabel = "NAME", description = "Its name in a wiring, such as tmp117.")
    String name = "";

    @Option(
            names = "--group",
            paramLabel = "GROUP",
            description = "Your Maven group and package. Default: com.example.")
    String group = "com.example";

    @Option(names = "--bus", paramLabel = "i2c|spi|serial", description = "What a driver's chip is on. Default: i2c.")
    @Nullable
    String bus;

    NewCommand(Platform platform, Terminal terminal) {
        this.platform = platform;
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws IOException {
        Project project;
        try {
            project = new Project(
                    kind, name.toLowerCase(Locale.ROOT), group, bus == null ? null : bus.toLowerCase(Locale.ROOT));
        } catch (IllegalArgumentException e) {
            throw new ParameterException(Objects.requireNonNull(spec).commandLine(), e.getMessage(), e);
        }
        if ((project.isDriver() ? platform.drivers() : platform.applications()).containsKey(project.name())) {
            throw new IllegalArgumentException(
                    "The " + kind + " " + project.name() + " is already installed; choose another name.");
        }
        project.writeTo(
                terminal.folder().resolve(project.name()), Path.of(System.getProperty("backplane.install", ""), "sdk"));
        terminal.out().println("Wrote " + project.name() + "/. Its README.md has the steps, starting with:");
        terminal.out().println("  cd " + project.name() + " && mvn package");
        return 0;
    }
}
