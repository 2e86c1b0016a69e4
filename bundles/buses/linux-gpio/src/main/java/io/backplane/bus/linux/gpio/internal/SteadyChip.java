package io.backplane.bus.linux.gpio.internal;

import io.backplane.bus.GpioConfig;
import io.backplane.linux.Errno;
import io.backplane.port.EdgeListener;
import io.backplane.port.HardwareException;
import io.backplane.port.Subscription;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A character device whose lone inputs are debounced here if the kernel will not. The kernel has a debouncer of its own,
 * but uses it only for a chip that has none: one that cannot count so far, such as the AM335x beyond 7.936 ms, refuses.
 *
 * @param always whether the kernel is not even asked
 */
record SteadyChip(CharacterChip chip, boolean always) implements GpioChip {
    @Override
    public int lineCount() {
        return chip.lineCount();
    }

    @Override
    public Group take(int[] lines, GpioConfig config, long levels) {
        return lines.length == 1 ? new Line(lines, config, levels) : chip.take(lines, config, levels);
    }

    @Override
    public void abandon(int[] lines) {
        chip.abandon(lines);
    }

    @Override
    public void close() {
        chip.close();
    }

    @Override
    public String toString() {
        return chip.toString();
    }

    private final class Line implements Group {
        private final LineRequest request;

        /** The debounce time that the kernel does not see to. */
        private Duration steady = Duration.ZERO;

        private @Nullable Debouncer debouncer;
        private @Nullable Subscription watch;
        private volatile @Nullable EdgeListener listener;
        private boolean listenedTo;

        Line(int[] lines, GpioConfig config, long levels) {
            request = apply(config, given -> chip.take(lines, given, levels));
            try {
                watch(null);
            } catch (HardwareException e) {
                request.release();
                throw e;
            }
        }

        private LineRequest apply(GpioConfig config, Function<GpioConfig, LineRequest> kernel) {
            if (!always || config.debounce().isZero()) {
                try {
                    LineRequest configured = kernel.apply(config);
                    steady = Duration.ZERO;
                    return configured;
                } catch (HardwareException e) {
                    if (e.errno() != Errno.EINVAL || config.debounce().isZero()) {
                        throw e;
                    }
                }
            }
            LineRequest configured = kernel.apply(new GpioConfig(config.mode(), config.bias(), Duration.ZERO));
            steady = config.debounce();
            return configured;
        }

        @Override
        public void configure(GpioConfig config, long levels) {
            Duration before = steady;
            apply(config, given -> {
                request.configure(given, levels);
                return request;
            });
            if (config.isOutput()) {
                listener = null;
            }
            if (!steady.equals(before) || (debouncer == null && !steady.isZero())) {
                watch(debouncer == null ? null : debouncer.level());
            }
        }

        /** {@code heard} is the level that the listener knows of, if that need not be the present one. */
        private void watch(@Nullable Boolean heard) {
            stop();
            debouncer = null;
            EdgeListener current = listener;
            if (!steady.isZero()) {
                Debouncer next = new Debouncer(steady, heard != null ? heard : request.get() != 0, this::report);
                watch = request.edges().feed(next, () -> request.get() != 0);
                debouncer = next;
            } else if (current != null) {
                watch = request.listen(current);
            }
        }

        private void report(boolean level, long nanoTime, int lost) {
            EdgeListener current = listener;
            if (current != null) {
                current.edge(level, nanoTime, lost);
            }
        }

        /** The kernel is asked in any case, so that a chip that has gone does not pass for a steady one. */
        @Override
        public long get() {
            long raw = request.get();
            return debouncer == null ? raw : debouncer.level() ? 1 : 0;
        }

        @Override
        public void set(long levels) {
            request.set(levels);
        }

        @Override
        public Subscription listen(EdgeListener next) {
            // The same listener may come again before its earlier subscription is closed.
            @SuppressWarnings("UnnecessaryMethodReference")
            EdgeListener own = next::edge;
            listener = own;
            Boolean inherited =
                    (listenedTo || debouncer == null) ? null : request.edges().inheritedLevel();
            listenedTo = true;
            if (debouncer == null || inherited != null) {
                watch(inherited);
            }
            return () -> {
                if (own.equals(listener)) {
                    listener = null;
                    if (debouncer == null) {
                        stop();
                    }
                }
            };
        }

        private void stop() {
            if (watch != null) {
                watch.close();
                watch = null;
            }
        }

        @Override
        public void release() {
            request.release();
        }

        @Override
        public void handOver() {
            stop();
            request.bequeath((debouncer != null && listenedTo) ? debouncer.level() : null);
            request.handOver();
        }
    }
}
