package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanFrame;
import io.backplane.setting.Row;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The signals that share a frame. */
record Message(Signal.Address address, int flags, int length, List<Signal> signals) {
    enum Format {
        CLASSIC(0),
        FD(CanFrame.FD),
        FD_BRS(CanFrame.FD | CanFrame.BIT_RATE_SWITCH);

        private final int flags;

        Format(int flags) {
            this.flags = flags;
        }
    }

    static final Setting<Format> FORMAT = Setting.choice(
                    "format",
                    Format.class,
                    "The frames that are sent: classic, CAN FD, or CAN FD at the second bit rate")
            .orElse("classic");

    private static final int MAX_SIGNALS = 256;
    private static final int CLASSIC_LENGTH = 8;

    /**
     * Returns a device's messages.
     *
     * @throws SettingException that names the signal at fault
     */
    static List<Message> all(Settings settings) {
        List<Row> rows = settings.get(Signal.TABLE);
        if (rows.isEmpty() || rows.size() > MAX_SIGNALS) {
            throw new SettingException(Signal.TABLE, "takes 1 to " + MAX_SIGNALS + " signals");
        }
        Format format = settings.get(FORMAT);
        Map<Signal.Address, List<Signal>> byAddress = new LinkedHashMap<>();
        SettingException.checkEach(rows, row -> {
            try {
                Signal signal = Signal.of(row);
                List<Signal> others = byAddress.computeIfAbsent(signal.address(), address -> new ArrayList<>());
                check(signal, format == Format.CLASSIC ? CLASSIC_LENGTH : CanFrame.MAX_LENGTH);
                others.forEach(other -> checkBeside(signal, other));
                others.add(signal);
            } catch (IllegalArgumentException e) {
                throw new SettingException(Signal.TABLE, row.name(), String.valueOf(e.getMessage()));
            }
        });
        return byAddress.values().stream().map(signals -> of(signals, format)).toList();
    }

    private static Message of(List<Signal> signals, Format format) {
        int needed = signals.stream()
                .mapToInt(signal -> signal.field().bytes())
                .max()
                .orElse(0);
        int length = signals.stream()
                .flatMap(signal -> signal.row().find(Signal.LENGTH).stream())
                .findFirst()
                .orElse(CanFrame.padded(Math.max(CLASSIC_LENGTH, needed)));
        return new Message(signals.get(0).address(), format.flags, length, List.copyOf(signals));
    }

    private static void check(Signal signal, int longest) {
        int length = lengthOf(signal, longest);
        Signal.require(
                Math.max(length, signal.field().bytes()) <= longest,
                "a frame ends after " + longest + " bytes"
                        + (longest == CLASSIC_LENGTH ? "; for CAN FD, add format: fd" : ""));
        Signal.require(signal.field().bytes() <= length, "it does not fit in a length of " + length);
        Signal.require(
                length == CanFrame.padded(length),
                "no frame has a length of " + length + "; the next is " + CanFrame.padded(length));
    }

    private static void checkBeside(Signal signal, Signal other) {
        Signal.require(
                signal.isSent() == other.isSent(),
                signal.address() + " is both sent and received, with " + other.name() + "; a frame has one sender");
        int mine = lengthOf(signal, 0);
        int theirs = lengthOf(other, 0);
        Signal.require(
                (mine == 0 || theirs == 0 || mine == theirs)
                        && (mine == 0 || other.field().bytes() <= mine)
                        && (theirs == 0 || signal.field().bytes() <= theirs),
                "it and " + other.name() + " disagree on the frame's length");
        Signal.require(
                !signal.isSent()
                        || Collections.disjoint(
                                signal.field().places(), other.field().places()),
                "it shares bits with " + other.name());
    }

    private static int lengthOf(Signal signal, int otherwise) {
        return signal.row().find(Signal.LENGTH).orElse(otherwise);
    }

    boolean isSent() {
        return signals.get(0).isSent();
    }

    CanFrame emptyFrame() {
        return address.frame(flags, length);
    }
}
