package io.backplane.platform;

import io.backplane.port.HardwareException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A snapshot of a port.
 *
 * @param aliases its other names
 * @param users the devices and applications that are wired to it
 * @param calls how many calls have reached a driver; on a bus, the transfers
 * @param errors how many of them failed, by kind
 */
public record PortStatus(
        PortInfo info,
        List<String> aliases,
        List<String> users,
        long calls,
        Map<HardwareException.Kind, Long> errors,
        Optional<String> lastError) {}
