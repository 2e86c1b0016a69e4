package io.backplane.service.web.internal;

import io.backplane.platform.Platform;
import io.backplane.platform.PortInfo;
import io.backplane.platform.Status;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryOutput;
import io.backplane.port.Unit;
import io.backplane.service.common.Terms;
import io.backplane.setting.Setting;
import io.backplane.sim.Picture;
import io.backplane.sim.Simulator;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets outputs, and moves the simulated world. */
final class Controls {
    private static final Logger LOG = LoggerFactory.getLogger(Controls.class);
    private static final Setting<Boolean> SWITCH = Setting.flag("value", "On or off");
    private static final Setting<Simulator.Fault> FAULT =
            Setting.choice("fault", Simulator.Fault.class, "What is wrong");

    private final Platform platform;

    Controls(Platform platform) {
        this.platform = platform;
    }

    PortInfo find(String name) {
        try {
            return platform.describe(name);
        } catch (IllegalArgumentException e) {
            throw new Refusal(404, String.valueOf(e.getMessage()));
        }
    }

    void write(Exchange exchange) throws IOException {
        JsonValue wanted = exchange.field("value");
        PortInfo port = find(exchange.name());
        Object value;
        if (port.type() == Actuator.class) {
            Actuator actuator = platform.port(port.name(), Actuator.class);
            actuator.set(number(wanted, Unit.PERCENT));
            value = actuator.get();
        } else if (port.type() == BinaryOutput.class) {
            BinaryOutput output = platform.port(port.name(), BinaryOutput.class);
            output.set(SWITCH.parse(text(wanted)));
            value = output.isOn();
        } else {
            throw new Refusal(400, port.name() + " is not an actuator or a binary output");
        }
        LOG.info("{} was set to {} through the web API", port.name(), value);
        exchange.json(
                200,
                Json.object(
                        "name", port.name(), "value", value, "unit", port.unit().map(Unit::symbol)));
    }

    void pin(Exchange exchange) throws IOException {
        JsonValue wanted = exchange.field("value");
        PortInfo port = find(exchange.name());
        double value =
                port.unit().map(unit -> number(wanted, unit)).orElseGet(() -> SWITCH.parse(text(wanted)) ? 1.0 : 0.0);
        simulator().set(port.name(), value);
        exchange.json(200, Json.object("name", port.name()));
    }

    void release(Exchange exchange) throws IOException {
        PortInfo port = find(exchange.name());
        simulator().release(port.name());
        exchange.json(200, Json.object("name", port.name()));
    }

    void fault(Exchange exchange) throws IOException {
        Simulator.Fault fault = FAULT.parse(text(exchange.field("fault")));
        String device = platform.status().devices().stream()
                .map(Status.Part::name)
                .filter(exchange.name()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new Refusal(404, "there is no device '" + exchange.name() + "'"));
        simulator().fault(device, fault);
        exchange.json(200, Json.object("name", device, "fault", Terms.of(fault)));
    }

    void picture(Exchange exchange) throws IOException {
        PortInfo port = find(exchange.name());
        Picture picture = simulator()
                .picture(port.name())
                .orElseThrow(() -> new Refusal(404, port.name() + " is not a simulated display"));
        exchange.json(
                200,
                Json.object(
                        "width",
                        picture.width(),
                        "height",
                        picture.height(),
                        "pixels",
                        Base64.getEncoder().encodeToString(picture.pixels())));
    }

    private Simulator simulator() {
        return platform.simulator()
                .orElseThrow(() -> new Refusal(409, "this unit is not simulated; run it with --simulate"));
    }

    private static double number(JsonValue value, Unit unit) {
        if (value instanceof JsonNumber number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        return Setting.quantity("value", unit, -Double.MAX_VALUE, Double.MAX_VALUE, "A number")
                .parse(text(value));
    }

    private static List<String> text(JsonValue value) {
        return List.of(value instanceof JsonString text ? text.getString() : value.toString());
    }
}
