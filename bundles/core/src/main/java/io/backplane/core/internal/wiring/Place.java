package io.backplane.core.internal.wiring;

/** Where something is written. Line 0 stands for the whole file. */
public record Place(String file, int line) {
    @Override
    public String toString() {
        return line > 0 ? file + ":" + line : file;
    }
}
