package io.backplane.driver.hd44780.internal;

import io.backplane.driver.I2cTarget;
import io.backplane.port.BinaryOutput;

/** A PCF8574 with RS, R/W, E and the backlight on P0 to P3, and D4 to D7 on P4 to P7. */
final class Backpack implements Wires, BinaryOutput {
    private static final int RS = 0x01;
    private static final int READ = 0x02;
    private static final int E = 0x04;
    private static final int BACKLIGHT = 0x08;

    private final I2cTarget chip;
    private final byte[] pins = new byte[6];
    private boolean lit;

    Backpack(I2cTarget chip, boolean lit) {
        this.chip = chip;
        this.lit = lit;
    }

    @Override
    public void sendHalf(int instruction) {
        chip.write(pins, 0, finish(clock(put(0, 0), instruction & 0xF0)));
    }

    /** The bytes before the next falling edge of E take longer than an instruction, up to 400 kHz. */
    @Override
    public void send(boolean character, int value) {
        int select = character ? RS : 0;
        chip.write(
                pins, 0, finish(clock(clock(put(0, select), select | (value & 0xF0)), select | (value << 4 & 0xF0))));
    }

    private int clock(int at, int levels) {
        return put(put(at, levels | E), levels);
    }

    /** At rest RS is high and E is low, which neither a stuck bus nor a chip after power-on shows. */
    private int finish(int at) {
        return put(at, RS);
    }

    private int put(int at, int levels) {
        pins[at] = (byte) (levels | (lit ? BACKLIGHT : 0));
        return at + 1;
    }

    @Override
    public void rest() {
        chip.write(pins, 0, finish(0));
    }

    @Override
    public boolean isAsLeft() {
        chip.read(pins, 0, 1);
        return (pins[0] & (RS | READ | E)) == RS;
    }

    @Override
    public void set(boolean on) {
        // Writing would wipe out the sign of a brown-out.
        Lcd.requireAsLeft(this);
        pins[0] = (byte) (RS | (on ? BACKLIGHT : 0));
        chip.write(pins, 0, 1);
        lit = on;
    }

    /** P3 drives a transistor's base, so it reads low either way. */
    @Override
    public boolean isOn() {
        Lcd.requireAsLeft(this);
        return lit;
    }
}
