package io.backplane.driver;

import io.backplane.setting.Declaration;
import io.backplane.setting.Names;
import io.backplane.setting.Settings;
import java.util.List;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Opens devices of one family. A driver is a Declarative Services component with {@link Names}; one that requires no
 * port is a bus backend. The component is shared by all its devices and keeps no state of theirs: its methods may be
 * called from several threads at once.
 */
@ConsumerType
public interface Driver {
    /** Returns the summary and the settings for one of this driver's names. Does no I/O. */
    Declaration declare(String name);

    /**
     * Lists the ports that a device with these settings offers. Does no I/O: a wiring is checked without hardware.
     *
     * @throws io.backplane.setting.SettingException if settings that are each valid do not go together
     */
    void layOut(String name, Settings settings, Layout layout);

    /**
     * Looks at a device in a wiring that has no other problem, to warn of what is allowed but risky, or to refuse what
     * it is wired to. Does no I/O.
     *
     * @throws io.backplane.setting.SettingException if the device could not be opened so
     */
    default void review(String name, Settings settings, Review review) {}

    /**
     * Opens a device: at first, after a swap, and again after a failure. It must not move an output that is already as
     * it should be, so it does not reset a chip that has outputs. If it throws, the platform tries again later. Under
     * {@code --simulate}, a backend is not opened: the simulator stands in for it.
     */
    Device open(DeviceContext context);

    /**
     * Returns whether the outputs have another master, as a fan has that firmware runs. Such a driver takes an output
     * with its first write, not in {@code open}, and hands it back in {@link Device#release}. The platform calls that
     * whenever nothing claims the output, at shutdown and in {@code backplane safe} too, so it must also hand back
     * what an earlier process took. Does no I/O.
     */
    default boolean borrowsOutputs(String name) {
        return false;
    }

    /**
     * Looks for what would keep a device from working, such as a missing node or permission, for
     * {@code backplane doctor}. Moves no output and sends nothing on a bus.
     */
    default List<Finding> examine(String name, Settings settings) {
        return List.of();
    }

    /**
     * Lists the devices of this backend that the running system has, for {@code backplane discover} and for a board with
     * no profile. It is quick, moves no output and arms nothing.
     *
     * @param probe whether the user has asked for chips to be looked for; without it, nothing is sent on a bus
     */
    default List<Discovery> discover(String name, boolean probe) {
        return List.of();
    }
}
