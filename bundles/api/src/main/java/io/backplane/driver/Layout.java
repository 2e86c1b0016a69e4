package io.backplane.driver;

import io.backplane.bus.GpioBank;
import io.backplane.bus.GpioLine;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Port;
import io.backplane.port.PortKind;
import io.backplane.port.ReadablePort;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.port.WritablePort;
import io.backplane.setting.Setting;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Collects the ports that a device offers. A port {@code p} of device {@code d} is known as {@code d.p}. It is for the
 * thread that calls {@link Driver#layOut}, until that returns.
 */
@ProviderType
public interface Layout {
    /** The name for a device's only port, when the device's own name says it all. */
    String SOLE = "";

    /**
     * Offers a port that has no unit and no safe value.
     *
     * @throws IllegalArgumentException if the type is not one of this API's
     */
    void port(String name, Class<? extends Port> type);

    /** Offers a {@link Sensor}, named after its quantity or, where there are several of a kind, its channel. */
    void sensor(String name, Unit unit);

    /** Offers a {@link Sensor} in any unit, given by its symbol, such as {@code lx} or {@code m³/h}. */
    void sensor(String name, String unit);

    /**
     * Offers a port of a kind of your own. The device's port implements {@link ReadablePort}, {@link WritablePort} or
     * both, as the kind requires, and holds the value itself.
     */
    void value(String name, PortKind kind);

    /**
     * Offers the part's {@link Variable} of this name for reading: a number as a {@link Sensor}, a switch as a
     * {@link BinaryInput}, or the index of a choice. A read does not wait for the part.
     *
     * @throws IllegalArgumentException for another form, or a writable kind
     */
    void variable(String name, PortKind kind);

    /**
     * Offers a setting as a port of its name, which can be written while the part runs. A written value lasts through
     * swaps and restarts, until it is released or the wiring's own value is edited. The part reads it through
     * {@link DeviceContext#parameter}. A value whose unit depends on {@link #kinds} is declared as a
     * text, and given here as a quantity of the same name.
     *
     * @throws IllegalArgumentException unless it is one quantity, flag or choice, and has a value
     */
    void parameter(Setting<?> setting);

    /** Offers an {@link Actuator}, with {@link Outputs#SAFE_PERCENT} and {@link Outputs#HOLD} if they are declared. */
    void actuator(String name);

    /** Offers an {@link Actuator} that has a safe value and a hold time of its own. */
    void actuator(String name, Optional<Double> safe, Duration hold);

    /** Offers a {@link BinaryOutput}, with {@link Outputs#SAFE_STATE} and {@link Outputs#HOLD} if they are declared. */
    void binaryOutput(String name);

    /** Offers a {@link BinaryOutput} that has a safe value and a hold time of its own. */
    void binaryOutput(String name, Optional<Boolean> safe, Duration hold);

    /**
     * Offers an {@link #actuator} that stands for the actuators in a list, which the part drives in its step. An alarm or
     * the safe value goes straight to them. A hand claim holds for them at its level, and with its own value while the part
     * is down. An actuator can be in one group.
     */
    void group(String name, Setting<List<String>> members);

    /**
     * Returns the kinds of the ports that a port setting names, in the order written; none if it was left out. With this a
     * part takes on its input's unit. If those are not known yet, this ends the layout, which is tried again later.
     */
    List<PortKind> kinds(Setting<?> setting);

    /** Says that the chip answers at {@code count} consecutive I2C addresses from its own, not just at one. */
    void addresses(int count);

    /**
     * Says that a line that has been offered should not be an input. Checking a wiring then warns of a part that is wired
     * to it, offers a sensor or a binary input, and has no output.
     *
     * @param reason what goes wrong otherwise
     * @throws IllegalArgumentException if no such line has been offered
     */
    void outputOnly(String line, String reason);

    /** Offers the {@link GpioLine}s {@code 0} to {@code count - 1}, and their {@link GpioBank}. */
    default void gpioLines(int count) {
        for (int line = 0; line < count; line++) {
            port(Integer.toString(line), GpioLine.class);
        }
        port(GpioBank.PORT, GpioBank.class);
    }
}
