package io.backplane.trace;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A logic analyser for the platform's own traffic, as a thread-safe service. */
@ProviderType
public interface Tracer {
    /**
     * What to capture, as a user writes it. A transfer must meet all that is given.
     *
     * @param subject a device, for the transfers that it makes and those on its ports, or one bus or output
     * @param address an I2C address or a Modbus slave
     * @param register the first byte sent, or the first two if it is written with four hexadecimal digits; on Modbus,
     *     a register or a coil that the request covers
     * @param errors only transfers that failed
     * @param watch only writes, each with its {@link Transfer#origin}
     */
    record Condition(
            Optional<String> subject,
            Optional<String> address,
            Optional<String> register,
            boolean errors,
            boolean watch) {}

    /**
     * The last transfers on a device's buses and outputs before it failed, oldest first. Only the platform makes one,
     * and it may gain components.
     */
    record Recording(String device, Instant time, String cause, List<Transfer> transfers) {
        /** Returns the JSON form, as maps, lists, texts and numbers. */
        public Map<String, Object> fields() {
            Map<String, Object> fields = new LinkedHashMap<>();
            fields.put("device", device);
            fields.put("time", time.toString());
            fields.put("cause", cause);
            fields.put("transfers", transfers.stream().map(Transfer::fields).toList());
            return fields;
        }
    }

    /**
     * Collects transfers until the result is closed.
     *
     * @throws IllegalArgumentException with the cause, if the condition is wrong
     */
    Capture capture(Condition condition);

    /** Returns what the flight recorder has kept, at most one recording for each device, oldest first. */
    List<Recording> recordings();
}
