package io.backplane.core.internal.device;

import io.backplane.bus.CanBus;
import io.backplane.bus.CanFrame;
import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioConfig;
import io.backplane.bus.GpioLine;
import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.bus.ModbusBus;
import io.backplane.bus.PwmChannel;
import io.backplane.bus.SerialConfig;
import io.backplane.bus.SerialPort;
import io.backplane.bus.SpiConfig;
import io.backplane.bus.SpiDevice;
import io.backplane.bus.SpiSegment;
import io.backplane.bus.Watchdog;
import io.backplane.platform.State;
import io.backplane.port.EdgeListener;
import io.backplane.port.Subscription;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;

/** The leases of the ports that drivers use. */
final class BusLeases {
    private BusLeases() {}

    static final class OfI2c extends Lease<I2cHandle> implements I2cBus {
        OfI2c(User user, Handle<?> handle) {
            super(user, handle, I2cHandle.class);
        }

        @Override
        public void transfer(I2cMessage[] messages, Duration timeout) {
            port().transfer(messages, timeout);
        }

        @Override
        public boolean answers(I2cMessage[] messages, Duration timeout) {
            return port().answers(messages, timeout);
        }

        @Override
        public CompletableFuture<Void> transferAsync(I2cMessage[] messages, Duration timeout) {
            return portRegardless().transferAsync(user, messages, timeout);
        }

        @Override
        public boolean probe(int address, int trials, Duration timeout) {
            return port().probe(address, trials, timeout);
        }

        @Override
        public Recovery recover() {
            return port().recover();
        }

        @Override
        public void lock(Duration timeout) {
            port().lock(user, timeout);
        }

        @Override
        public void unlock() {
            portRegardless().unlock();
        }

        @Override
        public OptionalInt clockHertz() {
            return port().clockHertz();
        }
    }

    static final class OfSpi extends Lease<SpiDevice> implements SpiDevice {
        OfSpi(User user, Handle<?> handle) {
            super(user, handle, SpiDevice.class);
        }

        @Override
        public void configure(SpiConfig config) {
            port().configure(config);
        }

        @Override
        public void transfer(SpiSegment[] segments) {
            port().transfer(segments);
        }

        @Override
        public int maxTransferSize() {
            return port().maxTransferSize();
        }
    }

    static final class OfCan extends Lease<CanBus> implements CanBus {
        OfCan(User user, Handle<?> handle) {
            super(user, handle, CanBus.class);
        }

        @Override
        public void send(CanFrame frame) {
            port().send(frame);
        }

        @Override
        public Subscription listen(Listener listener) {
            return user.keep(port().listen(listener));
        }

        @Override
        public State state() {
            return port().state();
        }
    }

    static final class OfLine extends Lease<GpioLine> implements GpioLine {
        OfLine(User user, Handle<?> handle) {
            super(user, handle, GpioLine.class);
        }

        @Override
        public void configure(GpioConfig config, boolean high) {
            port().configure(config, high);
        }

        @Override
        public boolean isHigh() {
            return port().isHigh();
        }

        @Override
        public void set(boolean high) {
            port().set(high);
        }

        @Override
        public Subscription listen(EdgeListener listener) {
            return user.keep(port().listen(listener));
        }
    }

    static final class OfBank extends Lease<GpioBank> implements GpioBank {
        OfBank(User user, Handle<?> handle) {
            super(user, handle, GpioBank.class);
        }

        @Override
        public void configure(int[] lines, GpioConfig config, long levels) {
            port().configure(lines, config, levels);
        }

        @Override
        public long get(int[] lines) {
            return port().get(lines);
        }

        @Override
        public void set(int[] lines, long levels) {
            port().set(lines, levels);
        }

        @Override
        public void release(int[] lines) {
            port().release(lines);
        }

        @Override
        public Subscription listen(int line, EdgeListener listener) {
            return user.keep(port().listen(line, listener));
        }
    }

    static final class OfPwm extends Lease<PwmChannel> implements PwmChannel {
        OfPwm(User user, Handle<?> handle) {
            super(user, handle, PwmChannel.class);
        }

        @Override
        public void set(long periodNanos, long dutyNanos, Polarity polarity) {
            port().set(periodNanos, dutyNanos, polarity);
        }

        @Override
        public void disable() {
            port().disable();
        }

        @Override
        public PwmChannel.State state() {
            return port().state();
        }
    }

    static final class OfSerial extends Lease<SerialPort> implements SerialPort {
        OfSerial(User user, Handle<?> handle) {
            super(user, handle, SerialPort.class);
        }

        @Override
        public void configure(SerialConfig config) {
            port().configure(config);
        }

        @Override
        public int read(byte[] data, int offset, int length, Duration timeout) {
            return port().read(data, offset, length, timeout);
        }

        @Override
        public void write(byte[] data, int offset, int length, Duration timeout) {
            port().write(data, offset, length, timeout);
        }
    }

    static final class OfModbus extends Lease<ModbusBus> implements ModbusBus {
        OfModbus(User user, Handle<?> handle) {
            super(user, handle, ModbusBus.class);
        }

        @Override
        public int exchange(int address, byte[] request, int length, byte[] reply, Duration timeout) {
            return port().exchange(address, request, length, reply, timeout);
        }
    }

    static final class OfWatchdog extends Lease<Watchdog> implements Watchdog {
        OfWatchdog(User user, Handle<?> handle) {
            super(user, handle, Watchdog.class);
        }

        @Override
        public void feed() {
            port().feed();
        }
    }
}
