package io.backplane.driver.oled.internal;

import io.backplane.sim.ChipContext;
import io.backplane.sim.DisplayChip;
import io.backplane.sim.I2cChip;
import io.backplane.sim.Picture;
import io.backplane.sim.SpiChip;
import java.util.Random;

/** What the controllers share: the two serial interfaces, and commands whose arguments may come in later transfers. */
abstract class OledChip implements I2cChip, SpiChip, DisplayChip {
    private static final int CONTINUED = 0x80;
    private static final int DATA = 0x40;
    private static final int RECEIVED = 0;

    private final ChipContext context;
    private final Panel panel;
    private final byte[] registers;
    private final boolean hasDataLine;
    /** The count of bytes received of the command under way, then those bytes. */
    private final long[] pending;

    private boolean expectsControl;
    private int control;

    OledChip(ChipContext context, Panel panel, byte[] powerOn) {
        registers = context.memory("registers", powerOn);
        this.context = context;
        this.panel = panel;
        hasDataLine = context.settings().find(OledDriver.DC).isPresent();
        pending = context.numbers("command", 18);
    }

    /** The RAM is not cleared at power-on. */
    static byte[] noise(int size) {
        byte[] noise = new byte[size];
        new Random(size).nextBytes(noise);
        return noise;
    }

    abstract int argumentCount(int command);

    abstract void execute(int command, int first, int second);

    abstract void store(int value);

    abstract boolean isOn();

    /** Returns the brightness of a pixel of a screen that is on, by its row and its column among all the segments. */
    abstract int brightness(int segment, int row);

    @Override
    public boolean start(int index, boolean read) {
        expectsControl = true;
        return true;
    }

    @Override
    public boolean write(int value) {
        if (expectsControl) {
            control = value;
            expectsControl = false;
        } else {
            take((control & DATA) != 0, value);
            expectsControl = (control & CONTINUED) != 0;
        }
        return true;
    }

    /** The status byte, whose bit 6 says that the display is off. */
    @Override
    public int read() {
        return isOn() ? 0x00 : 0x40;
    }

    @Override
    public void select() {
        control = hasDataLine && context.sense(OledDriver.DC.name()) == 1 ? DATA : 0;
    }

    @Override
    public int exchange(int value) {
        take(control == DATA, value);
        return 0xFF;
    }

    @Override
    public Picture picture() {
        byte[] pixels = new byte[panel.columns() * panel.rows()];
        for (int row = 0; row < panel.rows() && isOn(); row++) {
            for (int column = 0; column < panel.columns(); column++) {
                pixels[panel.index(column, row)] = (byte) brightness(panel.firstRamColumn() + column, row);
            }
        }
        return new Picture(panel.width(), panel.height(), pixels);
    }

    final int get(int register) {
        return registers[register] & 0xFF;
    }

    final void set(int register, int value) {
        registers[register] = (byte) value;
    }

    /** Sets the registers that bound an address pointer, and puts the pointer at the start. */
    final void range(int pointer, int start, int end, int first, int last) {
        set(pointer, first);
        set(start, first);
        set(end, last);
    }

    /** Advances an address pointer, and returns whether it went back to the start of its range. */
    final boolean step(int pointer, int start, int end, int size) {
        boolean wraps = get(pointer) == get(end);
        set(pointer, wraps ? get(start) : (get(pointer) + 1) % size);
        return wraps;
    }

    private void take(boolean data, int value) {
        if (data) {
            store(value);
            return;
        }
        pending[(int) ++pending[RECEIVED]] = value;
        if (pending[RECEIVED] > argumentCount((int) pending[1])) {
            pending[RECEIVED] = 0;
            execute((int) pending[1], (int) pending[2], (int) pending[3]);
        }
    }
}
