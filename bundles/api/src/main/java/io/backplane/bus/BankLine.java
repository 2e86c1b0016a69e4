package io.backplane.bus;

import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;

/** A line of a bank, as a group of one. */
final class BankLine implements GpioLine {
    private final GpioBank bank;
    private final int[] group;

    BankLine(GpioBank bank, int offset) {
        this.bank = bank;
        this.group = new int[] {offset};
    }

    @Override
    public void configure(GpioConfig config, boolean high) {
        bank.configure(group, config, high ? 1 : 0);
    }

    @Override
    public boolean isHigh() {
        return bank.get(group) != 0;
    }

    @Override
    public void set(boolean high) {
        bank.set(group, high ? 1 : 0);
    }

    @Override
    public Subscription listen(EdgeListener listener) {
        return bank.listen(group[0], listener);
    }
}
