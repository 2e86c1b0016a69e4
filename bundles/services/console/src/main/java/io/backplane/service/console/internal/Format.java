package io.backplane.service.console.internal;

import picocli.CommandLine.Option;

/** The {@code --json} option. */
final class Format {
    @Option(names = "--json", description = "Prints JSON.")
    boolean json;
}
