package io.backplane.setting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A setting's value is missing or wrong. The platform adds the file and line to the message. */
public final class SettingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String setting;
    private final String row;

    /** Reports a problem in words that follow the setting's name, such as "0x78 is an 8-bit address; write 0x3C". */
    public SettingException(Setting<?> setting, String problem) {
        super(setting.name() + ": " + problem);
        this.setting = setting.name();
        this.row = "";
    }

    /** Reports a problem in one row of a {@link Setting#table}, in words that follow the row's name. */
    public SettingException(Setting<?> table, String row, String problem) {
        super(table.name() + ": " + row + ": " + problem);
        this.setting = table.name();
        this.row = row;
    }

    /**
     * Checks each item, such as the rows of a table, and goes on after a refusal so that all are reported at once.
     *
     * @throws SettingException the first, with the others as suppressed
     */
    public static <T> void checkEach(List<T> items, Consumer<T> check) {
        List<SettingException> refusals = new ArrayList<>();
        for (T item : items) {
            try {
                check.accept(item);
            } catch (SettingException e) {
                refusals.add(e);
            }
        }
        if (!refusals.isEmpty()) {
            refusals.stream().skip(1).forEach(refusals.get(0)::addSuppressed);
            throw refusals.get(0);
        }
    }

    /** Returns the name of the row at fault, or an empty text. */
    public String row() {
        return row;
    }

    /** Returns the name of the setting at fault. */
    public String setting() {
        return setting;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
