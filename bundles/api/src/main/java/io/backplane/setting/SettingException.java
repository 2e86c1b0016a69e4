package io.backplane.setting;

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
