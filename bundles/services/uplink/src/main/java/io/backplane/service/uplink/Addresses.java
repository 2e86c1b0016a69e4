package io.backplane.service.uplink;

import io.backplane.platform.Platform;
import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import io.backplane.setting.Settings;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.osgi.framework.BundleContext;

/** The names of the two ends. */
public final class Addresses {
    /** This unit's name on the server. */
    public static final Setting<String> ID = Setting.text(
                    "id", "This unit's name, unique in the fleet; if omitted, the host name")
            .optional();

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._:@-]{0,127}");

    private Addresses() {}

    /** Refuses a name that would need escaping in a topic or a path. */
    public static void checkName(Settings settings, Setting<String> setting) {
        if (!settings.find(setting).map(id -> NAME.matcher(id).matches()).orElse(true)) {
            throw new SettingException(
                    setting, "use at most 128 letters, digits and . _ : @ -, starting with a letter or a digit");
        }
    }

    /** Returns the unit's name. The kernel is asked for the host name, since a resolver can block. */
    public static String id(Settings settings) {
        return settings.find(ID).orElseGet(() -> {
            try {
                return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
            } catch (IOException e) {
                throw new SettingException(ID, "is missing, and the host name cannot be read; add it");
            }
        });
    }

    /** Parses a server's URL. Errors do not quote it, since people put passwords there. */
    public static URI url(Settings settings, Setting<String> setting, String example, List<String> schemes) {
        String text = settings.get(setting).strip();
        if (text.contains("@")) {
            throw new SettingException(setting, "must not hold credentials; they have settings of their own");
        }
        SettingException malformed = new SettingException(
                setting, "is not a URL like " + example + "; the schemes are " + String.join(", ", schemes));
        try {
            URI url = new URI(text);
            if (url.getHost() == null
                    || url.getScheme() == null
                    || !schemes.contains(url.getScheme())
                    || url.getRawAuthority().endsWith(":")
                    || url.getPort() == 0
                    || url.getPort() > 0xFFFF
                    || url.getRawQuery() != null
                    || url.getRawFragment() != null) {
                throw malformed;
            }
            return url;
        } catch (URISyntaxException e) {
            throw malformed;
        }
    }

    /** Returns the folder in the home folder for one entry under {@code apps}. It is not created. */
    public static Path folder(BundleContext context, String application, String entry) {
        return Path.of(context.getProperty(Platform.HOME), application, entry);
    }

    /** Returns the folder where the wiring's relative paths start: the one that the launcher names, else its own. */
    public static Path wiringFolder(BundleContext context) {
        String named = context.getProperty("backplane.wiring.folder");
        String wiring = Objects.requireNonNullElse(context.getProperty(Platform.WIRING), "");
        return (named != null ? Path.of(named) : Path.of(wiring).resolveSibling("")).toAbsolutePath();
    }
}
