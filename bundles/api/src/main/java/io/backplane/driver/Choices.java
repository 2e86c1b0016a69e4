package io.backplane.driver;

import io.backplane.setting.Setting;
import io.backplane.setting.SettingException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** For a setting that is a number, of which a chip takes only some. */
public final class Choices {
    private Choices() {}

    /**
     * Returns the place of a setting's value among those that the chip takes, which is often its code in a register.
     *
     * @param unit the symbol of the values' unit, for the message; it may be empty
     * @throws SettingException if it is none of them
     */
    public static int code(Setting<?> setting, double value, String unit, double... choices) {
        List<String> words = new ArrayList<>();
        for (double choice : choices) {
            if (Math.abs(choice - value) <= 1e-9 * Math.abs(choice)) {
                return words.size();
            }
            words.add(BigDecimal.valueOf(choice).stripTrailingZeros().toPlainString());
        }
        String last = words.remove(words.size() - 1);
        throw new SettingException(
                setting,
                ("use " + String.join(", ", words) + (words.isEmpty() ? "" : " or ") + last + " " + unit).strip());
    }
}
