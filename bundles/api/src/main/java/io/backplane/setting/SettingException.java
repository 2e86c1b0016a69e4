package io.backplane.setting;

/** A setting's value is missing or wrong. The platform adds the file and line to the message. */
public final class SettingException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    private final String setting;

    /** Reports a problem in words that follow the setting's name, such as "0x78 is an 8-bit address; write 0x3C". */
    public SettingException(Setting<?> setting, String problem) {
        super(setting.name() + ": " + problem);
        this.setting = setting.name();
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
