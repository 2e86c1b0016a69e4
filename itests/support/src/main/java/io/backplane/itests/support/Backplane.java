package io.backplane.itests.support;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The built distribution with a home folder of its own. Closing it kills whatever it started. */
public final class Backplane implements AutoCloseable {
    private final Path folder;
    private final Map<String, String> environment = new HashMap<>();
    private final List<RunningProcess> started = new CopyOnWriteArrayList<>();
    private Path installation = distribution();
    private List<String> wrapper = List.of();
    private Path home;
    private @Nullable RunningProcess platform;

    private Backplane(Path folder) {
        this.folder = folder;
        this.home = folder.resolve("home");
    }

    /** Returns a unit whose commands run in {@code folder}, and whose home is {@code home} below it. */
    public static Backplane in(Path folder) {
        return new Backplane(folder.toAbsolutePath());
    }

    /** Returns the checkout. */
    public static Path project() {
        return Path.of(Objects.requireNonNull(System.getProperty("backplane.project"), "backplane.project is not set"));
    }

    /** Returns the unpacked distribution. */
    public static Path distribution() {
        return project().resolve("runtime/target/backplane");
    }

    /** Returns a file of the checkout's examples. */
    public static Path example(String name) {
        return project().resolve("examples").resolve(name);
    }

    /** Sets a variable for all later commands, and returns this. */
    public Backplane env(String name, String value) {
        environment.put(name, value);
        return this;
    }

    /** Uses another copy of the distribution, and returns this. */
    public Backplane installation(Path installation) {
        this.installation = installation;
        return this;
    }

    /** Runs all later commands through another, such as {@code setpriv} with its options, and returns this. */
    public Backplane through(String... wrapper) {
        this.wrapper = List.of(wrapper);
        return this;
    }

    /** Uses another home folder, and returns this. */
    public Backplane home(Path home) {
        this.home = home;
        return this;
    }

    /** Returns the home folder. */
    public Path home() {
        return home;
    }

    /** Writes a file in the working folder, and returns it. */
    public Path file(String name, String text) {
        try {
            Files.createDirectories(folder.resolve(name).getParent());
            return Files.writeString(folder.resolve(name), text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Starts any command, without waiting for it. */
    public RunningProcess launch(String... args) {
        ProcessBuilder builder =
                new ProcessBuilder(installation.resolve("bin/backplane").toString());
        builder.command().addAll(List.of(args));
        builder.command().addAll(0, wrapper);
        builder.directory(folder.toFile());
        builder.environment().put("BACKPLANE_HOME", home.toString());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().put("BACKPLANE_CDS", "off");
        builder.environment().put("BACKPLANE_QUICK", "off");
        builder.environment().putAll(environment);
        RunningProcess running = new RunningProcess(builder, folder.resolve(".output"));
        started.add(running);
        if (args.length > 0 && args[0].equals("run") && (platform == null || !platform.isAlive())) {
            platform = running;
        }
        return running;
    }

    /** Runs a command to its end. */
    public Result run(String... args) {
        return launch(args).awaitExit();
    }

    /** Runs a command that must succeed, and returns its standard output. */
    public String ok(String... args) {
        return run(args).succeeded().out();
    }

    /** Starts {@code backplane run} with these options, waits until all is up, and returns this. */
    public Backplane start(String... options) {
        RunningProcess run =
                launch(Stream.concat(Stream.of("run"), Stream.of(options)).toArray(String[]::new));
        RunningProcess status = launch("status", "--wait", RunningProcess.PATIENCE.toSeconds() * 2 / 3 + "s");
        await("the platform to start", () -> !status.isAlive() || !run.isAlive());
        assertThat(run.isAlive() && status.awaitExit().exit() == 0)
                .withFailMessage(() -> "The platform did not come up:\n" + status.output() + run.output())
                .isTrue();
        return this;
    }

    /** Does {@link #start} for a wiring under {@code --simulate}. */
    public Backplane simulate(Path wiring, String... options) {
        return start(Stream.concat(Stream.of("--simulate", "--wiring", wiring.toString()), Stream.of(options))
                .toArray(String[]::new));
    }

    /** Returns the process of the latest {@code backplane run}. */
    public RunningProcess platform() {
        return Objects.requireNonNull(platform, "the platform was never started");
    }

    /** Reads a port. A binary one reads 0 or 1. */
    public double read(String port) {
        JsonValue value = run("read", "--json", port)
                .succeeded()
                .json()
                .asJsonArray()
                .getJsonObject(0)
                .get("value");
        return value instanceof JsonNumber number ? number.doubleValue() : JsonValue.TRUE.equals(value) ? 1 : 0;
    }

    /** Returns what {@code status --json} says of a device or an application. */
    public JsonObject part(String name) {
        JsonObject status = run("status", "--json").json().asJsonObject();
        return Stream.of("devices", "applications")
                .flatMap(kind -> status.getJsonArray(kind).getValuesAs(JsonObject.class).stream())
                .filter(part -> part.getString("name").equals(name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not in " + status));
    }

    /** Returns the state of a device or an application, in lower case. */
    public String state(String name) {
        return part(name).getString("state");
    }

    /** Waits for a condition. A failure shows what the platform printed. */
    public void await(String what, Callable<Boolean> condition) {
        RunningProcess.await(
                what, condition, () -> platform == null ? "" : platform().output());
    }

    /** Ends the platform with SIGTERM, and waits for it. */
    public Result stop() {
        platform().signal("TERM");
        return platform().awaitExit();
    }

    /** Kills the platform, as a crash would. */
    public void kill() {
        platform().close();
    }

    @Override
    public void close() {
        started.stream().filter(RunningProcess::isAlive).forEach(RunningProcess::close);
    }
}
