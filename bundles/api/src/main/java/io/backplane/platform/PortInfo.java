package io.backplane.platform;

import io.backplane.port.Port;
import io.backplane.port.Unit;
import java.util.Optional;

/**
 * A port of the wiring in force.
 *
 * @param name its canonical name
 * @param device the device that offers it
 * @param local its name within that device
 * @param unit the unit of a sensor or an actuator
 */
public record PortInfo(String name, String device, String local, Class<? extends Port> type, Optional<Unit> unit) {}
