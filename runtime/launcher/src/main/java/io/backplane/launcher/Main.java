package io.backplane.launcher;

import io.backplane.client.Client;
import io.backplane.demo.Demo;
import io.backplane.store.Causes;
import io.backplane.store.NewerFormatException;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;

/** What {@code bin/backplane} starts. A command for a running platform loads little more than this and the client. */
public final class Main {
    /** Commands that handle private keys or only the user's files, and so stay out of the platform's process. */
    private static final Set<String> LOCAL = Set.of("keygen", "pack", "new");

    /** Commands that no console knows. */
    private static final Set<String> OWN = Set.of("demo", "dev", "run", "sbom", "stop");

    private Main() {}

    /** Runs a command line. The system property {@code backplane.install} names the installation folder. */
    public static void main(String[] args) throws InterruptedException {
        int status = 1;
        try {
            status = dispatch(new Arguments(List.of(args)));
        } catch (UsageException e) {
            System.err.println(e.getMessage());
            status = 2;
        } catch (IOException | NewerFormatException | InvalidPathException e) {
            System.err.println("backplane: " + Causes.of(e));
        } catch (RuntimeException | Error e) {
            // Threads of the framework would keep a broken process alive, and its supervisor from replacing it.
            e.printStackTrace(System.err);
        } finally {
            exit(status);
        }
    }

    /** Once a bundle has filled the heap, printing and an orderly exit can both fail. */
    private static void exit(int status) {
        try {
            System.exit(status);
        } finally {
            Runtime.getRuntime().halt(status);
        }
    }

    private static int dispatch(Arguments arguments) throws IOException, InterruptedException {
        Path installation = installation();
        Home home = Home.at(arguments.take("--home"));
        List<String> args = arguments.rest();
        if (args.size() == 2 && args.get(0).equals("help") && OWN.contains(args.get(1))) {
            args = List.of(args.get(1), "--help");
        }
        String command = args.isEmpty() ? "" : args.get(0);
        return switch (command) {
            case "--version", "-V" -> {
                System.out.println("Backplane " + version());
                yield 0;
            }
            case "demo" -> Demo.run(installation, args.subList(1, args.size()));
            case "dev" -> Dev.run(installation, home, args.subList(1, args.size()));
            case "sbom" -> SbomCommand.run(installation, home, args.subList(1, args.size()));
            case "stop" -> Stop.run(home, args.subList(1, args.size()));
            case "run" -> {
                if (args.contains("--help") || args.contains("-h")) {
                    System.out.print(RunOptions.HELP);
                    yield 0;
                }
                yield Run.until(installation, home, RunOptions.parse(args.subList(1, args.size()), home));
            }
            default -> {
                if (LOCAL.contains(command)) {
                    yield OfflineRun.run(installation, home, args, false);
                }
                boolean afterStop = command.equals("safe") && arguments.takeFlag("--after-stop");
                args = afterStop ? arguments.rest() : args;
                OptionalInt status =
                        Rescue.COMMANDS.contains(command) ? Rescue.send(home, args) : Client.run(home.folder(), args);
                if (status.isEmpty()) {
                    yield afterStop
                            ? OfflineSafe.afterStop(installation, home, args)
                            : OfflineRun.run(installation, home, args, true);
                }
                yield status.getAsInt() == Restart.STATUS
                        ? Restart.follow(installation, home, args.contains("--json"))
                        : status.getAsInt();
            }
        };
    }

    static Path installation() {
        return Path.of(System.getProperty("backplane.install", ""));
    }

    static String version() {
        return Objects.toString(Main.class.getPackage().getImplementationVersion(), "unknown");
    }
}
