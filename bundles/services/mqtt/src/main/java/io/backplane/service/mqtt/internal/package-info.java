/** Publishes a unit's ports and state to an MQTT broker, and takes commands from it. */
@org.jspecify.annotations.NullMarked
package io.backplane.service.mqtt.internal;
