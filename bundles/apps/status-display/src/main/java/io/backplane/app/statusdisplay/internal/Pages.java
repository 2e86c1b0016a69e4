package io.backplane.app.statusdisplay.internal;

import io.backplane.graphics.Canvas;
import io.backplane.port.Actuator;
import io.backplane.port.BinaryInput;
import io.backplane.port.BinaryOutput;
import io.backplane.port.HardwareException;
import io.backplane.port.Port;
import io.backplane.port.Sensor;
import io.backplane.port.Unit;
import io.backplane.setting.Settings;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Lays ports out as lines with a label on the left and a value on the right. */
final class Pages {
    /** The unit says as much as these words do, and a line has only about 21 characters. */
    private static final Pattern QUANTITY =
            Pattern.compile("\\.(temperature|pressure|humidity|voltage|current|power|speed)$");

    private final List<String> ports;
    private final List<String> labels;
    private final Optional<String> title;
    private final Function<String, Port> handles;
    private final long framesPerPage;
    private long frame;

    Pages(Settings settings, Function<String, Port> handles) {
        this.handles = handles;
        ports = settings.get(StatusApplication.PORTS);
        labels = settings.find(StatusApplication.LABELS)
                .orElseGet(() -> ports.stream()
                        .map(port -> QUANTITY.matcher(port).replaceFirst(""))
                        .toList());
        title = settings.find(StatusApplication.TITLE);
        framesPerPage = Math.max(
                1, settings.get(StatusApplication.PAGE_TIME).dividedBy(settings.get(StatusApplication.INTERVAL)));
    }

    /** Draws the next frame, reading only the ports that are on it. */
    void draw(Canvas canvas) {
        int columns = canvas.width() / Canvas.CHARACTER_WIDTH;
        int top = title.isPresent() ? 1 : 0;
        int lines = Math.max(1, canvas.height() / Canvas.CHARACTER_HEIGHT - top);
        int pages = (ports.size() + lines - 1) / lines;
        int page = (int) (frame++ / framesPerPage % pages);

        canvas.clear();
        if (title.isPresent()) {
            canvas.fillRectangle(0, 0, canvas.width(), Canvas.CHARACTER_HEIGHT)
                    .ink(0)
                    .text(1, 0, line(title.get(), pages > 1 ? (page + 1) + "/" + pages : "", columns))
                    .ink(255);
        }
        for (int line = 0, port = page * lines; line < lines && port < ports.size(); line++, port++) {
            canvas.text(
                    1, (top + line) * Canvas.CHARACTER_HEIGHT, line(labels.get(port), value(ports.get(port)), columns));
        }
    }

    /** The label gives way to the value. A value that is too long is hashed out: cut short, it would be misread. */
    private static String line(String label, String value, int columns) {
        if (value.length() > columns) {
            return "#".repeat(columns);
        }
        int room = columns - value.length();
        int shown = Math.max(0, Math.min(label.length(), value.isEmpty() ? room : room - 1));
        return label.substring(0, shown).replace('\n', ' ') + " ".repeat(room - shown) + value;
    }

    private String value(String name) {
        try {
            Port port = handles.apply(name);
            if (port instanceof Sensor sensor) {
                return format(sensor.read(), sensor.unit());
            } else if (port instanceof Actuator actuator) {
                return format(actuator.get(), Unit.PERCENT);
            }
            return (port instanceof BinaryInput input ? input.isOn() : ((BinaryOutput) port).isOn()) ? "on" : "off";
        } catch (HardwareException | IllegalArgumentException failedOrRemoved) {
            return "--";
        }
    }

    private static String format(double value, Unit unit) {
        int decimals = switch (unit) {
            case PASCAL, RPM, PERCENT -> 0;
            case CELSIUS, RELATIVE_HUMIDITY -> 1;
            case AMPERE -> 3;
            default -> 2;
        };
        return (BigDecimal.valueOf(value)
                                .setScale(decimals, RoundingMode.HALF_UP)
                                .toPlainString() + " " + unit.symbol())
                .strip();
    }
}
