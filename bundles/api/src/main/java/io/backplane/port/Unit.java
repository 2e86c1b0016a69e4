package io.backplane.port;

/** What a reading or a setting is measured in. Units may be added. */
public enum Unit {
    CELSIUS("°C"),
    /** A difference of temperatures, such as a hysteresis. */
    KELVIN("K"),
    PASCAL("Pa"),
    RELATIVE_HUMIDITY("%RH"),
    VOLT("V"),
    AMPERE("A"),
    WATT("W"),
    RPM("rpm"),
    PERCENT("%"),
    HERTZ("Hz"),
    OHM("ohm"),
    SECOND("s"),
    /** A plain number. */
    NONE("");

    private final String symbol;

    Unit(String symbol) {
        this.symbol = symbol;
    }

    /** Returns the symbol that follows a value, such as {@code °C}. */
    public String symbol() {
        return symbol;
    }
}
