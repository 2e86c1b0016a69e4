package io.backplane.port;

/**
 * The units that the platform can convert, such as °F to °C. Units may be added. Any other unit is given by its symbol,
 * and is {@link #NONE} here.
 */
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

    /** Returns the symbol that a person means: {@code °C} for {@code C} or {@code degC}. Other text stays as it is. */
    public static String usualSymbol(String written) {
        if (written.matches("(?i)(°|º|deg|degrees)? ?(c|celsius)|℃")) {
            return CELSIUS.symbol;
        }
        return written.equalsIgnoreCase(RPM.symbol) ? RPM.symbol : written;
    }

    /** Returns the unit with a symbol, or {@link #NONE}. */
    public static Unit ofSymbol(String symbol) {
        for (Unit unit : values()) {
            if (unit.symbol.equals(symbol)) {
                return unit;
            }
        }
        return NONE;
    }
}
