package io.backplane.itests.board.probe;

import io.backplane.bus.PwmChannel;
import io.backplane.bus.PwmChannel.Polarity;
import io.backplane.port.HardwareException.Kind;

/** Needs a free channel. */
final class PwmContract extends Contract {
    private final PwmChannel channel;

    PwmContract(PwmChannel channel) {
        this.channel = channel;
        clause("a fresh channel is off", () -> expect(false, channel.state().enabled()));
        clause("a fresh channel starts", () -> expectToRun(200_000, 196_000, Polarity.NORMAL));
        clause("the period shrinks below the old duty", () -> expectToRun(181_818, 178_182, Polarity.NORMAL));
        clause("the duty grows beyond the old period", () -> expectToRun(1_000_000, 900_000, Polarity.NORMAL));
        clause("the polarity changes while it runs", () -> expectToRun(1_000_000, 900_000, Polarity.INVERTED));
        clause("the duty may be nothing or all", () -> {
            expectToRun(40_000, 0, Polarity.NORMAL);
            expectToRun(40_000, 40_000, Polarity.NORMAL);
        });
        clause("an impossible waveform is refused and changes nothing", () -> {
            expectFailure(() -> channel.set(1_000, 1_001, Polarity.NORMAL), Kind.INVALID);
            expectFailure(() -> channel.set(1_000, -1, Polarity.NORMAL), Kind.INVALID);
            expectFailure(() -> channel.set(0, 0, Polarity.NORMAL), Kind.INVALID);
            expect(new PwmChannel.State(true, 40_000, 40_000, Polarity.NORMAL), channel.state());
        });
        clause("it stops, and starts again with the same waveform", () -> {
            channel.disable();
            expect(false, channel.state().enabled());
            expectToRun(40_000, 40_000, Polarity.NORMAL);
        });
    }

    private void expectToRun(long period, long duty, Polarity polarity) {
        channel.set(period, duty, polarity);
        expect(new PwmChannel.State(true, period, duty, polarity), channel.state());
    }
}
