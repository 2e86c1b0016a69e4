package io.backplane.linux;

import com.sun.jna.Platform;
import io.backplane.port.HardwareException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads JNA on first use, from a place where code may run, and without tying it to whoever asked first. */
final class Jna {
    /** Their flags, request numbers and terminal structures differ from the generic ones. */
    private static final Pattern OTHER_NUMBERING = Pattern.compile("(mips|ppc|powerpc|sparc|alpha|parisc).*");

    private static volatile @Nullable Path home;
    private static volatile @Nullable Path installation;
    private static volatile @Nullable Holder holder;
    private static volatile @Nullable Libc libc;

    private Jna() {}

    static void useFolders(@Nullable String homeFolder, @Nullable String installationFolder) {
        home = homeFolder == null ? null : Path.of(homeFolder);
        installation = installationFolder == null ? null : Path.of(installationFolder);
    }

    static synchronized void useHolder(Holder found) {
        holder = found;
        if (libc != null) {
            libc = kernel();
        }
    }

    private static Libc kernel() {
        Holder found = holder;
        return found == null ? new Libc() : new HoldingLibc(new Libc(), found);
    }

    static Libc libc() {
        Libc loaded = libc;
        return loaded != null ? loaded : load();
    }

    private static synchronized Libc load() {
        Libc loaded = libc;
        if (loaded != null) {
            return loaded;
        }
        String system = System.getProperty("os.name");
        String processor = System.getProperty("os.arch");
        if (!"Linux".equals(system) || OTHER_NUMBERING.matcher(processor).matches()) {
            throw new HardwareException(
                    HardwareException.Kind.UNSUPPORTED,
                    "hardware needs Linux on ARM, x86 or RISC-V, not " + system + " on " + processor
                            + "; use --simulate");
        }
        try {
            // JNA starts a cleaner thread, which inherits from the thread that loads it.
            loaded = CompletableFuture.supplyAsync(Jna::link, task -> Threads.start("backplane-jna", task))
                    .join();
        } catch (CompletionException e) {
            throw new HardwareException(
                    HardwareException.Kind.UNSUPPORTED,
                    "cannot load JNA's native library (" + e.getCause()
                            + "); put the home folder on a file system that is writable and not noexec",
                    e);
        }
        libc = loaded;
        return loaded;
    }

    private static Libc link() {
        Map<String, String> options = new HashMap<>();
        // Without this JNA runs ldconfig, to find libraries that are never asked for.
        options.put("jna.platform.library.path", "");
        installedCopy().ifPresent(folder -> options.put("jna.boot.library.path", folder.toString()));
        Stream.of(home, Path.of(System.getProperty("java.io.tmpdir")), Path.of("/dev/shm"))
                .filter(folder -> folder != null && runsCode(folder))
                .findFirst()
                .ifPresent(folder -> options.put("jna.tmpdir", folder.toString()));
        options.keySet().removeAll(System.getProperties().stringPropertyNames());
        options.forEach(System::setProperty);
        try {
            Libc.register();
            return kernel();
        } finally {
            // The framework may restart within this process, with another JNA.
            options.keySet().forEach(System::clearProperty);
        }
    }

    /** A release may bring a newer JNA than the installation's, so the unpacked library counts only if it is the same. */
    private static Optional<Path> installedCopy() {
        Path folder = installation;
        if (folder == null) {
            return Optional.empty();
        }
        String name = "com/sun/jna/" + Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
        Path file = folder.resolve("lib/jna").resolve(name);
        try (InputStream packed = Platform.class.getResourceAsStream("/" + name)) {
            return packed != null
                            && Files.exists(file)
                            && Arrays.equals(Files.readAllBytes(file), packed.readAllBytes())
                    ? Optional.ofNullable(file.getParent())
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    /** On a noexec mount, {@code access} denies execution whatever the mode of the file. */
    private static boolean runsCode(Path folder) {
        Path probe = folder.resolve(".jna-probe-" + ProcessHandle.current().pid() + "-" + System.nanoTime());
        try {
            Files.createFile(probe, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            boolean executable = Files.isExecutable(probe);
            Files.delete(probe);
            return executable;
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }
}
