package io.backplane.linux;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import org.slf4j.LoggerFactory;

/**
 * Records what outputs were like before a backend took them from the kernel or the firmware, so that a later process
 * can put that back. It holds only text, so it pins no bundle. Thread-safe.
 */
public final class Loans {
    private static final String FILE = "borrowed.properties";

    /**
     * One output.
     *
     * @param borrower the device of the wiring that took it
     * @param file the attribute that drove it at the time
     * @param before what was there, which later versions of the backend must be able to read; none holds a space or a slash
     */
    public record Loan(String borrower, Path file, List<String> before) {
        public Loan {
            before = List.copyOf(before);
        }
    }

    private final List<Path> folders;
    private final Map<String, Loan> loans = new TreeMap<>();
    private boolean loaded;

    /** Keeps the record in the first of some folders that takes it. */
    Loans(List<Path> folders) {
        this.folders = folders;
    }

    /** Returns the loan of an output. A key starts with its backend's name, and is the same after a reboot. */
    public synchronized Optional<Loan> find(String key) {
        return Optional.ofNullable(all().get(key));
    }

    /** Returns the loans of one device whose keys start in a certain way. */
    public synchronized Map<String, Loan> of(String borrower, String prefix) {
        Map<String, Loan> found = new TreeMap<>(all());
        found.entrySet()
                .removeIf(one -> !one.getKey().startsWith(prefix)
                        || !one.getValue().borrower().equals(borrower));
        return found;
    }

    /** Notes a loan. If no folder takes it, that is logged and only this process knows: control comes first. */
    public synchronized void note(String key, Loan loan) {
        if (!loan.equals(all().put(key, loan))) {
            save();
        }
    }

    /** Forgets the loan of an output that has been handed back. */
    public synchronized void settle(String key) {
        if (all().remove(key) != null) {
            save();
        }
    }

    private Map<String, Loan> all() {
        if (!loaded) {
            loaded = true;
            // A later folder has a record only if the earlier ones failed, so it is the newer one.
            folders.stream()
                    .map(folder -> folder.resolve(FILE))
                    .filter(Files::exists)
                    .reduce((older, newer) -> newer)
                    .ifPresent(this::load);
        }
        return loans;
    }

    private void load(Path file) {
        Properties saved = new Properties();
        try (InputStream content = Files.newInputStream(file)) {
            saved.load(content);
            for (String key : saved.stringPropertyNames()) {
                String[] fields = saved.getProperty(key, "").split(" ", 3);
                if (fields.length == 3) {
                    loans.put(key, new Loan(fields[0], Path.of(fields[2]), List.of(fields[1].split("/", -1))));
                }
            }
        } catch (IOException | IllegalArgumentException e) {
            LoggerFactory.getLogger(Loans.class).warn("{} cannot be read: {}", file, e.toString());
        }
    }

    private void save() {
        Properties saved = new Properties();
        loans.forEach((key, loan) ->
                saved.setProperty(key, loan.borrower() + " " + String.join("/", loan.before()) + " " + loan.file()));
        for (int i = 0; i < folders.size(); i++) {
            try {
                write(saved, folders.get(i));
                for (Path later : folders.subList(i + 1, folders.size())) {
                    Files.deleteIfExists(later.resolve(FILE));
                }
                return;
            } catch (IOException e) {
                LoggerFactory.getLogger(Loans.class)
                        .warn("{} cannot be saved in {}: {}", FILE, folders.get(i), e.toString());
            }
        }
    }

    /** The file is synced, since a chip may keep its mode through a reset of the board. */
    private static void write(Properties saved, Path folder) throws IOException {
        Path draft = folder.resolve(FILE + ".new");
        try (FileOutputStream content = new FileOutputStream(draft.toFile())) {
            saved.store(content, null);
            content.getFD().sync();
        }
        Files.move(draft, folder.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
    }
}
