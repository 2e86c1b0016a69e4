package io.backplane.driver.candevice.internal;

import io.backplane.bus.CanFrame;
import io.backplane.setting.Names;
import io.backplane.sim.CanChip;
import io.backplane.sim.Chip;
import io.backplane.sim.ChipContext;
import io.backplane.sim.ChipModel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;

/** A node that sends its inputs when they change and four times within their deadline, and obeys its outputs. */
@Component
@Names("can-device")
public final class CanDeviceModel implements ChipModel {
    private static final int FRAMES_IN_A_DEADLINE = 4;

    @Override
    public Chip create(ChipContext context) {
        List<Message> messages = Message.all(context.settings());
        List<Report> reports = messages.stream()
                .filter(message -> !message.isSent())
                .map(message -> new Report(context, message))
                .toList();
        return new CanChip() {
            @Override
            public void receive(CanFrame frame) {
                for (Message message : messages) {
                    if (message.isSent() && message.address().matches(frame)) {
                        message.signals().stream()
                                .filter(signal -> signal.role() != Signal.Role.CONSTANT
                                        && signal.field().bytes() <= frame.length())
                                .forEach(signal -> context.drive(
                                        signal.name(), Math.max(0, Math.min(100, signal.value(frame.data())))));
                    }
                }
            }

            @Override
            public void transmit(Consumer<CanFrame> bus) {
                reports.forEach(report -> report.sendIfDue(bus));
            }
        };
    }

    private static final class Report {
        private final ChipContext context;
        private final List<Signal> signals;
        private final CanFrame frame;
        private final byte[] sent = new byte[CanFrame.MAX_LENGTH];
        private final long period;
        private long due;

        Report(ChipContext context, Message message) {
            this.context = context;
            signals = message.signals();
            frame = message.emptyFrame();
            period = signals.stream()
                            .mapToLong(signal -> CanDeviceDriver.staleAfter(context.settings(), signal)
                                    .toNanos())
                            .min()
                            .orElseThrow()
                    / FRAMES_IN_A_DEADLINE;
            due = context.nanoTime();
        }

        void sendIfDue(Consumer<CanFrame> bus) {
            for (Signal signal : signals) {
                double value = context.sense(signal.name());
                signal.put(frame.data(), Double.isNaN(value) ? 0 : value);
            }
            if (context.nanoTime() - due >= 0 || !Arrays.equals(sent, frame.data())) {
                due = context.nanoTime() + period;
                System.arraycopy(frame.data(), 0, sent, 0, sent.length);
                bus.accept(frame);
            }
        }
    }
}
