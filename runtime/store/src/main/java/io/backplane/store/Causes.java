package io.backplane.store;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Puts failures into words for people. */
public final class Causes {
    private Causes() {}

    /** Returns what went wrong in one line. The JDK gives some file errors only the file's name as their message. */
    public static String of(Throwable failure) {
        if (failure instanceof FileSystemException file && file.getReason() == null) {
            String reason = failure instanceof NoSuchFileException
                    ? "no such file"
                    : failure instanceof AccessDeniedException
                            ? "permission denied"
                            : failure instanceof FileAlreadyExistsException ? "it already exists" : "not usable";
            return file.getFile() + ": " + reason;
        }
        String message = failure.getMessage();
        return message == null || failure instanceof Error ? failure.toString() : message;
    }
}
