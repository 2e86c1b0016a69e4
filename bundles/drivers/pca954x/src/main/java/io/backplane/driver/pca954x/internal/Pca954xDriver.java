package io.backplane.driver.pca954x.internal;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.Device;
import io.backplane.driver.DeviceContext;
import io.backplane.driver.Driver;
import io.backplane.driver.I2cTarget;
import io.backplane.driver.Layout;
import io.backplane.driver.Smbus;
import io.backplane.port.HardwareException;
import io.backplane.port.HardwareException.Kind;
import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.time.Duration;
import java.util.OptionalInt;
import org.osgi.service.component.annotations.Component;

/**
 * The PCA9546 and PCA9548 I2C switches. A branch is connected only during a transfer, with the parent bus locked, so
 * equal addresses work on different branches and behind different switches.
 */
@Component
@Names({"pca9546", "pca9548"})
public final class Pca954xDriver implements Driver {
    @Override
    public Declaration declare(String name) {
        return I2cTarget.declare(
                "I2C multiplexer with " + branches(name) + " buses; also sold as " + name.replace('p', 't') + "a",
                0x70);
    }

    @Override
    public void layOut(String name, Settings settings, Layout layout) {
        for (int branch = 0; branch < branches(name); branch++) {
            layout.port(Integer.toString(branch), I2cBus.class);
        }
    }

    @Override
    public Device open(DeviceContext context) {
        I2cBus parent = context.port(I2cTarget.BUS, I2cBus.class);
        Smbus control = new Smbus(I2cTarget.of(context), false);
        control.sendByte(0);
        return port -> new Branch(parent, control, Integer.parseInt(port));
    }

    static int branches(String name) {
        return name.equals("pca9546") ? 4 : 8;
    }

    /** The parent's lock also guards {@code control}, which all branches share. */
    private record Branch(I2cBus parent, Smbus control, int number) implements I2cBus {
        @Override
        public void transfer(I2cMessage[] messages, Duration timeout) {
            run(messages, timeout, false);
        }

        @Override
        public boolean answers(I2cMessage[] messages, Duration timeout) {
            return run(messages, timeout, true);
        }

        @Override
        public Recovery recover() {
            return parent.recover();
        }

        @Override
        public void lock(Duration timeout) {
            parent.lock(timeout);
        }

        @Override
        public void unlock() {
            parent.unlock();
        }

        @Override
        public OptionalInt clockHertz() {
            return parent.clockHertz();
        }

        private boolean run(I2cMessage[] messages, Duration timeout, boolean mayBeSilent) {
            parent.lock(timeout);
            try {
                // The switch acts at a STOP, so selecting cannot be part of the caller's transaction.
                control.sendByte(1 << number);
                if (mayBeSilent) {
                    return parent.answers(messages, timeout);
                }
                parent.transfer(messages, timeout);
                return true;
            } finally {
                disconnectAndUnlock();
            }
        }

        /** Fails as {@code GONE}, since reopening is what disconnects a branch that was left connected. */
        private void disconnectAndUnlock() {
            try {
                control.sendByte(0);
            } catch (HardwareException e) {
                throw new HardwareException(Kind.GONE, "the multiplexer does not answer: " + e.getMessage(), e);
            } finally {
                parent.unlock();
            }
        }
    }
}
