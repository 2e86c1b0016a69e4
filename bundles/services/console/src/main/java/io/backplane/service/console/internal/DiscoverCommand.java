package io.backplane.service.console.internal;

import io.backplane.platform.ChangeException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Prints a first wiring with the buses and devices that the kernel has.",
            "It moves no output, and without --probe it sends nothing on a bus."
        })
final class DiscoverCommand extends Builtin {
    @Option(
            names = "--probe",
            description = "Also reads a byte from each I2C address, which can change the state of a few chips.")
    boolean probe;

    DiscoverCommand(CommandContext session) {
        super(session);
    }

    @Override
    public Integer call() throws ChangeException {
        platform.discover(probe).lines().forEach(session.out()::println);
        return 0;
    }
}
