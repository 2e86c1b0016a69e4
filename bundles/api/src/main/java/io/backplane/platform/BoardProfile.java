package io.backplane.platform;

import java.util.Map;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A board's own wiring, over which the user's is laid. The platform registers one for each file that a bundle lists in
 * its {@code Backplane-Boards} header, so a profile's bundle holds only data. The service's {@code backplane.names}
 * property is the board's name. It may be called from several threads at once.
 */
@ConsumerType
public interface BoardProfile {
    /** Returns the profile's files by name, each laid over those before it. */
    Map<String, String> files();
}
