package io.backplane.service.console.internal;

import io.backplane.platform.Terminal;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** One command line, from its words to its exit status. Help and errors look the same for every command. */
final class Invocation {
    private static final Logger LOG = LoggerFactory.getLogger(Invocation.class);
    private static final int FAILED = 1;
    private static final int WRONG_USAGE = 2;
    private static final int WIDTH = 100;

    private final Commands commands;
    private final Terminal terminal;

    Invocation(Commands commands, Terminal terminal) {
        this.commands = commands;
        this.terminal = terminal;
    }

    int run(List<String> args) {
        try {
            if (args.isEmpty() || Set.of("help", "--help", "-h").contains(args.get(0))) {
                return help(args.isEmpty() ? args : args.subList(1, args.size()));
            } else if (!commands.names().contains(args.get(0))) {
                if (args.get(0).equals("dashboard")) {
                    // The bundle with this command is installed only under --web.
                    terminal.err().println("No dashboard is running. Start one with 'backplane run --web PORT'.");
                    return 1;
                }
                Set<String> known = new TreeSet<>(commands.names());
                known.addAll(Overview.LAUNCHER.keySet());
                terminal.err()
                        .println("There is no command '" + args.get(0) + "'." + Words.suggestion(args.get(0), known));
                terminal.err().println("'backplane --help' lists the commands.");
                return WRONG_USAGE;
            }
            return parser(args.get(0)).execute(args.stream().skip(1).toArray(String[]::new));
        } catch (RuntimeException | Error e) {
            return failed(e);
        }
    }

    private int help(List<String> topic) {
        if (topic.isEmpty() || topic.get(0).startsWith("-")) {
            Map<String, String> summaries = new TreeMap<>();
            commands.names().forEach(name -> summaries.put(name, summary(name)));
            Overview.print(summaries, terminal.out());
            return 0;
        }
        String ofLauncher = Overview.LAUNCHER.get(topic.get(0));
        if (ofLauncher != null) {
            terminal.out().println(ofLauncher + " 'backplane " + topic.get(0) + " --help' has its options.");
            return 0;
        }
        return run(Stream.concat(topic.stream(), Stream.of("--help")).toList());
    }

    private String summary(String name) {
        try {
            CommandLine.Command about =
                    commands.create(name, terminal).getClass().getAnnotation(CommandLine.Command.class);
            return about == null || about.description().length == 0 ? "" : about.description()[0].replace("%%", "%");
        } catch (RuntimeException | LinkageError e) {
            return "Not available: " + e.getMessage();
        }
    }

    private CommandLine parser(String name) {
        CommandLine parser = new CommandLine(commands.create(name, terminal)).setCommandName("backplane " + name);
        addHelp(parser);
        return parser.setOut(terminal.out())
                .setErr(terminal.err())
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setUsageHelpWidth(WIDTH)
                .setSeparator("=")
                // An @file would be read with the platform's rights, not the user's.
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, args) -> wrongUsage(e))
                .setExecutionExceptionHandler((e, line, parsed) -> failed(e));
    }

    private static void addHelp(CommandLine parser) {
        CommandSpec spec = parser.getCommandSpec();
        if (spec.findOption("--help") == null) {
            String[] names = spec.findOption('h') == null ? new String[] {"-h", "--help"} : new String[] {"--help"};
            spec.addOption(OptionSpec.builder(names)
                    .usageHelp(true)
                    .description("Shows this help.")
                    .build());
        }
        parser.getSubcommands().values().forEach(Invocation::addHelp);
    }

    private int wrongUsage(ParameterException e) {
        terminal.err().println(e.getMessage());
        terminal.err().println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return WRONG_USAGE;
    }

    private int failed(Throwable thrown) {
        Throwable e = thrown;
        while ((e instanceof UncheckedIOException || e instanceof CommandLine.ExecutionException)
                && e.getCause() != null) {
            e = e.getCause();
        }
        if (e instanceof Error || e instanceof NullPointerException || e instanceof ClassCastException) {
            LOG.error("A command has a fault", e);
            terminal.err().println("The command has a fault (" + e + "); see 'backplane logs --traces'.");
        } else {
            LOG.debug("A command failed", e);
            terminal.err()
                    .println(Objects.requireNonNullElse(
                            e.getMessage(), e.getClass().getSimpleName()));
        }
        return FAILED;
    }
}
