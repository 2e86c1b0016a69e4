package io.backplane.bus.cbackend.internal;

import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;

/** The one among a bundle's {@code lib/*.so} files that fits this process. */
public final class CarriedLibrary {
    private record Candidate(URL url, Elf elf) {}

    private final Bundle bundle;
    private @Nullable Path file;

    /** Does no I/O. */
    public CarriedLibrary(Bundle bundle) {
        this.bundle = bundle;
    }

    /** Returns the bundle's name and version, for messages. */
    public String name() {
        return bundle.getSymbolicName() + " " + bundle.getVersion();
    }

    /** Returns what the bundle says it is. */
    public String summary() {
        return Objects.requireNonNullElse(bundle.getHeaders("").get(Constants.BUNDLE_DESCRIPTION), "I2C bus in C");
    }

    /** Says which file would be loaded, without loading it. */
    public String describe() {
        try {
            Candidate chosen = choose();
            return name() + " has " + chosen.url().getPath().substring(1) + " for "
                    + chosen.elf().architecture();
        } catch (IOException e) {
            throw unreadable(e);
        }
    }

    /**
     * Returns the library as a file, which goes when the bundle does. Its name has the digest in it, because the dynamic
     * linker takes a path that it has seen for the code that it already has.
     */
    public synchronized Path file() {
        try {
            if (file == null) {
                Candidate chosen = choose();
                Path draft = bundle.getDataFile("library.new").toPath();
                MessageDigest digest = MessageDigest.getInstance("SHA-256");
                try (InputStream in = new DigestInputStream(chosen.url().openStream(), digest)) {
                    // The linker maps what the header promises, and touching a page past the end kills the process.
                    if (Files.copy(in, draft, StandardCopyOption.REPLACE_EXISTING)
                            < chosen.elf().size()) {
                        throw new HardwareException(Kind.INVALID, "the library in " + name() + " is truncated");
                    }
                }
                String name = bundle.getSymbolicName() + "-" + HexFormat.of().formatHex(digest.digest(), 0, 8) + ".so";
                file = Files.move(draft, draft.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
            }
            return file;
        } catch (IOException | NoSuchAlgorithmException e) {
            throw unreadable(e);
        }
    }

    private Candidate choose() throws IOException {
        String wanted;
        try (InputStream in = Files.newInputStream(Path.of("/proc/self/exe"))) {
            wanted = Elf.read(in).map(Elf::architecture).orElse("an unknown processor");
        }
        List<Candidate> fitting = new ArrayList<>();
        Set<String> others = new TreeSet<>();
        Enumeration<URL> entries = bundle.findEntries("lib", "*.so", true);
        for (URL url : entries == null ? List.<URL>of() : Collections.list(entries)) {
            try (InputStream in = url.openStream()) {
                Optional<Elf> elf = Elf.read(in);
                if (elf.isPresent() && elf.get().architecture().equals(wanted)) {
                    fitting.add(new Candidate(url, elf.get()));
                } else {
                    others.add(url.getPath().substring(1) + " is "
                            + elf.map(other -> "for " + other.architecture()).orElse("not an ELF library"));
                }
            }
        }
        if (fitting.size() > 1) {
            throw new HardwareException(
                    Kind.INVALID, name() + " has several libraries for " + wanted + "; link them into one");
        }
        if (fitting.isEmpty()) {
            throw new HardwareException(
                    Kind.UNSUPPORTED,
                    name() + " has no library for this architecture, " + wanted + ": "
                            + (others.isEmpty() ? "there is no lib/*.so" : String.join(", ", others)));
        }
        return fitting.get(0);
    }

    private HardwareException unreadable(Exception cause) {
        return new HardwareException(
                Kind.IO, "cannot unpack the library in " + name() + ": " + cause.getMessage(), cause);
    }
}
