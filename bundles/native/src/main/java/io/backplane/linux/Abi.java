package io.backplane.linux;

/** The two C data models of Linux. They differ in the size of a pointer and a {@code long}: a word. */
public enum Abi {
    ILP32(4),
    LP64(8);

    /** The model of this process. */
    public static final Abi HOST = "32".equals(System.getProperty("sun.arch.data.model")) ? ILP32 : LP64;

    private final int word;

    Abi(int word) {
        this.word = word;
    }

    /** Returns the bytes in a pointer or a C {@code long}. */
    public int word() {
        return word;
    }
}
