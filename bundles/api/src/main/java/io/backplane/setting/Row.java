package io.backplane.setting;

/**
 * One entry of a {@link Setting#table}. It is immutable.
 *
 * @param name its key, in lower case
 * @param settings the values of its columns
 */
public record Row(String name, Settings settings) {
    /** Returns the name and the values, which are alike for two rows that mean the same. */
    @Override
    public String toString() {
        return name + settings.values();
    }
}
