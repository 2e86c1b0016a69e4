package io.backplane.linux;

import io.backplane.port.HardwareException;
import java.nio.file.Path;

/** A shared library that can be unloaded again. Calling into it declares nothing, so it pins no class loader. */
public final class Library implements AutoCloseable {
    private long handle;

    private Library(long handle) {
        this.handle = handle;
    }

    /**
     * Loads a library and resolves all its symbols. While it is loaded, opening the same path again gives the same code,
     * even if the file was replaced.
     *
     * @throws HardwareException with the dynamic linker's reason
     */
    public static Library open(Path file) {
        return new Library(Jna.libc().openLibrary(file));
    }

    /** Returns the address of a function or a variable, or 0 if there is none. */
    public synchronized long symbol(String name) {
        return Jna.libc().symbol(Buffer.notNull(handle), name);
    }

    /**
     * Calls a C function whose arguments and result are each a pointer or an integer of at most one word. Cast the
     * result to {@code int} if the function returns one.
     */
    public static long call(long function, long... arguments) {
        return Jna.libc().call(Buffer.notNull(function), arguments);
    }

    /** Unloads the library. No call into it may be under way. Closing twice is harmless. */
    @Override
    public synchronized void close() {
        if (handle != 0) {
            Jna.libc().closeLibrary(handle);
            handle = 0;
        }
    }
}
