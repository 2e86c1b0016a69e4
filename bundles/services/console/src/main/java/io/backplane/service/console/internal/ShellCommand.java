package io.backplane.service.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.service.common.Shelf;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;

@Command(
        modelTransformer = ShellCommand.OptionsAreGogos.class,
        description = {
            "Opens the Gogo shell on the running framework.",
            "It has lb, headers, inspect, start, stop, update, uninstall and help; exit or Ctrl-D ends it. What is changed here skips signatures and probation, and lasts until the platform restarts."
        })
final class ShellCommand extends Builtin {
    @Parameters(
            paramLabel = "WORD",
            arity = "0..*",
            description = "One command to run, in place of reading standard input.")
    List<String> words = new ArrayList<>();

    ShellCommand(CommandContext session) {
        super(session);
    }

    /** Lets {@code shell lb -s} through. */
    static final class OptionsAreGogos implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec spec) {
            spec.parser().stopAtPositional(true);
            return spec;
        }
    }

    @Override
    public Integer call() throws BundleException, IOException {
        // Its commands can name any bundle of the release.
        Shelf.fetch(session.framework(), word -> true);
        for (String name : List.of("org.apache.felix.gogo.runtime", "org.apache.felix.gogo.command")) {
            Stream.of(session.framework().getBundles())
                    .filter(bundle -> name.equals(bundle.getSymbolicName()))
                    .findFirst()
                    .orElseThrow(() -> new IllegalStateException("This release has no shell: it lacks " + name + "."))
                    .start(Bundle.START_TRANSIENT);
        }
        try (Gogo gogo = new Gogo(session)) {
            if (!words.isEmpty()) {
                return gogo.execute(String.join(" ", words)) ? 0 : 1;
            }
            BufferedReader input =
                    new BufferedReader(new InputStreamReader(session.terminal().in(), UTF_8));
            boolean succeeded = true;
            while (true) {
                // The prompt is no part of a script's output.
                session.err().print("g! ");
                session.err().flush();
                String line = input.readLine();
                if (line == null || Set.of("exit", "quit").contains(line.strip())) {
                    session.err().print(line == null ? "\n" : "");
                    return succeeded ? 0 : 1;
                }
                succeeded = line.isBlank() ? succeeded : gogo.execute(line);
            }
        }
    }
}
