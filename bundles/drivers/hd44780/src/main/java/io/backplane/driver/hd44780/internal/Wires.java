package io.backplane.driver.hd44780.internal;

/** The way to the controller. It is only written to, so the caller waits instead of reading the busy flag. */
interface Wires {
    /** Clocks in the high half of an instruction alone, which is a whole one while the interface has eight bits. */
    void sendHalf(int instruction);

    /** Clocks in both halves of an instruction or a character, and lets the 37 µs pass that it takes. */
    void send(boolean character, int value);

    /** Returns false if the display is known to have lost power since the last character. */
    boolean isAsLeft();

    /** Puts the wires at rest, without clocking anything in. */
    void rest();
}
