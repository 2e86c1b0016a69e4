package io.backplane.store;

/** Something in the home folder was written by a later version, and must be left as it is. */
public final class NewerFormatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    NewerFormatException(String what, int format) {
        super(what + " has format " + format + ", but this installation knows only format " + Documents.FORMAT
                + "; nothing was changed. Use a newer Backplane, or another home folder");
    }
}
