package io.backplane.platform;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The user's end of a command, which is usually another process. It is valid until the command returns, and is meant
 * for the command's own thread.
 */
@ProviderType
public interface Terminal {
    /** Returns standard output, flushed at each line. */
    PrintWriter out();

    /** Returns standard error, flushed at each line. */
    PrintWriter err();

    /** Returns standard input. */
    InputStream in();

    /** Returns the user's working folder. */
    Path folder();

    /** Reads a file with the user's rights, not the platform's. A relative path starts at {@link #folder}. */
    InputStream read(Path file) throws IOException;

    /** Creates or replaces a file with the user's rights. */
    OutputStream write(Path file) throws IOException;

    /**
     * Prints maps, collections, texts, numbers, booleans and optionals as one line of JSON. An enum's constant is
     * printed in lower case with hyphens.
     */
    void printJson(Object value);
}
