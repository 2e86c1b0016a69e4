package io.backplane.linux;

import io.backplane.platform.Platform;
import io.backplane.port.HardwareException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** The machine, as a service for backends. Nothing native is loaded until {@link #kernel} is called. Thread-safe. */
@ProviderType
public class Host {
    /** The framework property with the installation folder, whose {@code lib/jna} may hold JNA's library unpacked. */
    private static final String INSTALLATION = "backplane.install";

    /** Far longer than the platform waits for a successor to appear and open. */
    private static final Duration GRACE = Duration.ofMinutes(2);

    private final Path root;
    private final Supplier<Kernel> kernel;
    private final Keeper keeper;
    private final Loans loans;

    /** The machine that a framework's properties describe. */
    protected Host(Function<String, @Nullable String> properties) {
        this(
                Path.of(Objects.requireNonNullElse(properties.apply(Platform.ROOT), "/")),
                Host::linux,
                // Under systemd there is a second folder, which is of use when the home folder is full or read-only.
                Stream.of(properties.apply(Platform.HOME), System.getenv("RUNTIME_DIRECTORY"))
                        .flatMap(folder -> Stream.ofNullable(folder).map(Path::of))
                        .toList());
        Jna.useFolders(properties.apply(Platform.HOME), properties.apply(INSTALLATION));
    }

    /** A machine whose {@code sys}, {@code proc} and {@code dev} are in {@code root}. */
    public Host(Path root, Supplier<Kernel> kernel) {
        this(root, kernel, List.of(root));
    }

    private Host(Path root, Supplier<Kernel> kernel, List<Path> records) {
        this.loans = new Loans(records);
        this.root = root.toAbsolutePath();
        this.kernel = kernel;
        this.keeper = new Keeper(fd -> kernel.get().close(fd), GRACE);
    }

    /** Returns the running kernel. */
    public static Kernel linux() {
        return Jna.libc();
    }

    /** Returns the system calls. */
    public final Kernel kernel() {
        return kernel.get();
    }

    /** Returns where descriptors wait during a swap. */
    public final Keeper keeper() {
        return keeper;
    }

    /** Returns the record of the outputs that were taken from the kernel or the firmware. */
    public final Loans loans() {
        return loans;
    }

    /** Returns the file that an absolute name such as {@code /dev/i2c-1} stands for. */
    public final Path path(String name) {
        return root.resolve(name.replaceFirst("^/+", ""));
    }

    /**
     * Opens a node or an attribute and returns its descriptor.
     *
     * @throws HardwareException that says what to do about a missing permission
     */
    public final int open(Path file, int flags) {
        int fd = kernel().open(file, flags);
        if (fd == -Errno.EACCES || fd == -Errno.EPERM) {
            throw Errno.failure(-fd, Access.denied(file));
        }
        return Errno.check(fd, "cannot open", file);
    }
}
