package io.backplane.service.updater.internal;

import io.backplane.platform.Terminal;
import io.backplane.store.Causes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "pack", description = "Makes a signed package of bundles, features and a wiring.")
final class PackCommand implements Callable<Integer> {
    private final Imports imports;
    private final Terminal terminal;

    @Option(names = "--key", required = true, paramLabel = "NAME.key", description = "The private key to sign with.")
    private Path key = Path.of("");

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "X.bpk",
            description = "The package to write.")
    private Path output = Path.of("");

    @Option(
            names = "--name",
            paramLabel = "TEXT",
            description = "The release's name. Default: the package's file name.")
    private @Nullable String name;

    @Option(names = "--board", paramLabel = "BOARD", split = ",", description = "Restricts it to these board profiles.")
    private List<String> boards = new ArrayList<>();

    @Option(
            names = "--remove",
            paramLabel = "WHAT",
            description = "Removes a bundle by symbolic name, feature:NAME, or 'wiring'.")
    private List<String> removals = new ArrayList<>();

    @Option(
            names = "--serial",
            paramLabel = "N",
            description = "Orders your packages. Default: this computer's time in ms.")
    private long serial = System.currentTimeMillis();

    @Option(
            names = "--changes",
            paramLabel = "NAME",
            description =
                    "A port, device or driver whose readings or outputs are meant to change, or 'all'. Repeatable.")
    private List<String> changes = new ArrayList<>();

    @Option(names = "--without-uplink", description = "Lets its wiring lack the uplink that it comes through.")
    private boolean withoutUplink;

    @Parameters(
            paramLabel = "FILE",
            arity = "0..*",
            description = "Bundles (.jar), features (.json), a wiring (.yaml).")
    private List<Path> files = new ArrayList<>();

    PackCommand(Imports imports, Terminal terminal) {
        this.imports = imports;
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws UpdateRefusal, GeneralSecurityException {
        try {
            Path target = terminal.folder().resolve(output);
            pack(target);
            terminal.out().println("Wrote " + output + ": " + Files.size(target) + " bytes, serial " + serial + ".");
            return 0;
        } catch (IOException e) {
            throw new UpdateRefusal(Causes.of(e));
        }
    }

    private void pack(Path target) throws IOException, GeneralSecurityException {
        Path keyFile = terminal.folder().resolve(key);
        KeyPair pair;
        try (InputStream in = Files.newInputStream(keyFile)) {
            pair = Keys.readPrivate(key.toString(), in);
        }
        List<Path> sources = files.stream().map(terminal.folder()::resolve).toList();
        List<Header.Entry> entries = new ArrayList<>();
        List<Path> jars = new ArrayList<>();
        for (Path source : sources) {
            Header.Entry entry = PackageWriter.entry(source);
            entries.add(entry);
            if (entry.kind() == Header.Kind.BUNDLE) {
                jars.add(source);
            }
        }
        for (Path input : Stream.concat(Stream.of(keyFile), sources.stream()).toList()) {
            if (Files.exists(target) && Files.isSameFile(input, target)) {
                throw new UpdateRefusal("the package would overwrite " + input + "; name another with -o");
            }
        }
        String file = String.valueOf(target.getFileName());
        Header header = new Header(
                name == null ? file.replaceFirst("\\.bpk$", "") : name,
                serial,
                boards,
                removals,
                entries,
                changes,
                withoutUplink);
        imports.unmet(jars).forEach(line -> terminal.err().println("Warning: " + line));
        Path draft = target.resolveSibling("." + file + ".part");
        try {
            try (OutputStream out = Files.newOutputStream(draft)) {
                PackageWriter.write(header, sources, pair, out);
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(draft);
        }
    }
}
