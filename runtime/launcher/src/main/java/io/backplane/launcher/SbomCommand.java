package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.launcher.sbom.Inventory;
import io.backplane.store.Ledger;
import io.backplane.store.RealDisk;
import io.backplane.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** {@code backplane sbom}. It reads only files, so it works whatever the release's bundles are, and whether they run. */
final class SbomCommand {
    private static final String HELP = """
            Usage: backplane sbom [--notices] [-o FILE]
            Prints what the unit's release is made of, as CycloneDX 1.6 in JSON.
              --notices           Prints the third-party notices instead, as text.
              -o, --output FILE   Writes to a file.
            """;

    private SbomCommand() {}

    static int run(Path installation, Home home, List<String> args) throws IOException {
        if (args.contains("--help") || args.contains("-h")) {
            System.out.print(HELP);
            return 0;
        }
        Arguments given = new Arguments(args);
        boolean notices = given.takeFlag("--notices");
        Optional<Path> output = given.takePath("-o").or(() -> given.takePath("--output"));
        if (!given.rest().isEmpty() && (notices || !given.rest().equals(List.of("--json")))) {
            throw new UsageException(
                    "sbom does not take '" + given.rest().get(0) + "' here. See 'backplane sbom --help'.");
        }
        if (output.isEmpty() && Files.notExists(home.folder())) {
            System.err.println("There is no home folder " + home.folder() + ", so this is the factory release.");
        }
        Store store = Store.open(home.folder(), installation, new RealDisk());
        Ledger ledger = store.ledger();
        // A release on trial runs only for as long as its platform does.
        List<Ledger.Ref> releases = ledger.trial()
                .filter(trial -> home.owner().isPresent())
                .map(Ledger.Trial::releases)
                .orElse(ledger.releases());
        Inventory inventory = Inventory.of(
                Main.version(),
                Ledger.idOf(releases),
                releases.isEmpty()
                        ? "Backplane " + Main.version()
                        : releases.get(0).label(),
                store.verify(releases),
                installation.resolve("lib"));
        byte[] text = (notices ? inventory.notices() : inventory.cycloneDx()).getBytes(UTF_8);
        if (output.isPresent()) {
            Files.write(output.get(), text);
            return 0;
        }
        System.out.writeBytes(text);
        return System.out.checkError() ? 1 : 0;
    }
}
