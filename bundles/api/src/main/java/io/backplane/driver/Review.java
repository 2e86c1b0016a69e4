package io.backplane.driver;

import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A part's place in a wiring that is being checked. It is for the thread that calls {@link Driver#review}, until that
 * returns.
 */
@ProviderType
public interface Review {
    /** Warns of a setting, or of a row of a table, at its line. The wiring still runs. */
    void warn(SettingException finding);

    /**
     * Returns the safe value of the output that a port setting names, with off and on as 0 and 1; NaN if it has none or
     * the setting was left out.
     */
    double safeValue(Setting<String> output);

    /**
     * Says that one of this part's settings counts in place of the setting of that name on the device that {@code port}
     * names. There is a warning if the wiring gives that device another value.
     */
    void overrides(Setting<String> port, Setting<?> setting);
}
