package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.client.Client;
import io.backplane.client.TimeSpan;
import io.backplane.store.Artifact;
import io.backplane.store.Causes;
import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** {@code backplane dev}. It runs in the user's process, so it outlasts the platform, and only ever asks for an install. */
final class Dev {
    private static final String HELP = """
            Usage: backplane dev [--probation TIME] [PROJECT|JAR]
            Watches a project's jar, and swaps in each build, until Ctrl-C. The platform must run with --dev.
              PROJECT|JAR        A folder with a pom.xml, or a jar. Default: this folder.
              --probation TIME   How long all that was healthy must stay so. Default: 2s.
            """;
    private static final long POLL_MILLIS = 250;
    /** The updater's words for a platform that takes only signed packages. */
    private static final String UNSIGNED = "a bare jar is not signed";

    /** What became of a build. */
    private enum Fate {
        DEALT_WITH,
        WAITING,
        FORBIDDEN
    }

    private record Answer(int status, Optional<JsonObject> json, String errors) {}

    private final Path installation;
    private final Home home;
    private final Duration probation;
    private String waitingFor = "";

    private Dev(Path installation, Home home, Duration probation) {
        this.installation = installation;
        this.home = home;
        this.probation = probation;
    }

    static int run(Path installation, Home home, List<String> args) throws IOException, InterruptedException {
        if (args.contains("--help") || args.contains("-h")) {
            System.out.print(HELP);
            return 0;
        }
        Arguments given = new Arguments(args);
        Duration probation = TimeSpan.parse(given.take("--probation").orElse("2s"))
                .filter(span -> span.compareTo(Duration.ofDays(1)) <= 0)
                .orElseThrow(() -> new UsageException("--probation takes a time of up to 24 h, such as 5s."));
        List<String> rest = given.rest();
        if (rest.size() > 1 || rest.stream().anyMatch(word -> word.startsWith("-"))) {
            throw new UsageException("dev takes one project or jar, and --probation. See 'backplane dev --help'.");
        }
        Path watched = Path.of(rest.isEmpty() ? "." : rest.get(0));
        if (!Files.exists(watched.resolve("pom.xml")) && !watched.toString().endsWith(".jar")) {
            throw new UsageException(watched.toAbsolutePath().normalize()
                    + " is neither a jar nor a folder with a pom.xml. 'backplane new' starts a project.");
        }
        return new Dev(installation, home, probation).watch(watched);
    }

    private int watch(Path watched) throws IOException, InterruptedException {
        System.out.println("Watching " + watched.toAbsolutePath().normalize() + "; Ctrl-C ends this.");
        Optional<BuiltJar> before = BuiltJar.at(watched);
        Optional<BuiltJar> done = Optional.empty();
        if (before.isEmpty()) {
            System.out.println("There is no jar yet; build it with 'mvn package'.");
        }
        while (true) {
            Thread.sleep(POLL_MILLIS);
            Optional<BuiltJar> now = BuiltJar.at(watched);
            if (now.isPresent() && now.equals(before) && !now.equals(done)) {
                Fate fate = offer(now.get().file().normalize());
                if (fate == Fate.FORBIDDEN) {
                    return 1;
                } else if (fate == Fate.DEALT_WITH) {
                    done = now;
                    waitingFor = "";
                }
            }
            before = now;
        }
    }

    private Fate offer(Path jar) throws InterruptedException {
        Artifact bundle;
        try {
            bundle = Artifact.of(jar, "");
        } catch (IOException e) {
            System.err.println(jar + " is left alone until it changes: " + Causes.of(e));
            return Fate.DEALT_WITH;
        }
        Answer status = ask("status", "--json");
        if (status.json().isEmpty()) {
            return waitFor(status.errors().lines().findFirst().orElse("The platform does not answer.")
                    + " Waiting for 'backplane run --dev'.");
        }
        // A driver under development is meant to read differently from one build to the next.
        Answer install = ask(
                "install",
                jar.toAbsolutePath().toString(),
                "--json",
                "--allow-downgrade",
                "--changes=all",
                "--probation=" + probation.toMillis() + "ms");
        if (install.status() == Restart.STATUS) {
            return followRestart(bundle);
        } else if (install.json().isEmpty()) {
            // It is not sent again, since it may be what stopped the platform.
            System.err.println(
                    bundle + " is not in service: " + install.errors().strip());
            return Fate.DEALT_WITH;
        }
        return report(bundle, install.json().get(), status.json().get());
    }

    private Fate followRestart(Artifact bundle) throws InterruptedException {
        System.out.println(bundle + " needs a restart of the platform.");
        try {
            Restart.follow(installation, home, false);
        } catch (IOException e) {
            System.err.println(bundle + " is not in service: " + Causes.of(e));
        }
        return Fate.DEALT_WITH;
    }

    private Fate report(Artifact bundle, JsonObject outcome, JsonObject status) {
        String result = outcome.getString("result");
        String reason = outcome.getString("reason");
        if (result.equals("busy")) {
            return waitFor("Waiting for another install or rollback to end.");
        } else if (reason.startsWith(UNSIGNED)) {
            System.err.println("The platform in " + home.folder() + " takes only signed packages."
                    + " Start it with 'backplane run --dev', or use 'backplane pack' and 'install'.");
            return Fate.FORBIDDEN;
        } else if (!result.equals("committed")) {
            System.err.println(
                    bundle + " was " + result.replace('-', ' ') + ", and the unit runs as before: " + reason);
            return Fate.DEALT_WITH;
        }
        System.out.println(bundle + " is in service, as release " + outcome.getString("release") + ".");
        if (status.getJsonArray("devices").isEmpty()) {
            System.out.println("The unit has no devices. Start it again with --wiring, which can now name this bundle's"
                    + " drivers and applications.");
        }
        return Fate.DEALT_WITH;
    }

    private Fate waitFor(String what) {
        if (!what.equals(waitingFor)) {
            System.out.println(what);
            waitingFor = what;
        }
        return Fate.WAITING;
    }

    private Answer ask(String... command) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = new Client(Path.of(""), InputStream.nullInputStream(), out, err)
                .send(home.folder(), List.of(command))
                .orElse(1);
        try (JsonReader reader = Json.createReader(new StringReader(out.toString(UTF_8)))) {
            return new Answer(status, Optional.of(reader.readObject()), err.toString(UTF_8));
        } catch (JsonException noAnswer) {
            return new Answer(status, Optional.empty(), err.toString(UTF_8));
        }
    }
}
