package io.backplane.core.internal.plan;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The keys that people bring from other libraries, and what is written here. No spelling leads from one to the other. */
final class Synonyms {
    private record Synonym(String theirs, String ours) {}

    private static final String INVERTED = "inverted|invert|inverse|inversed|reversed?|negated?";

    private static final List<Synonym> ALL = List.of(
            new Synonym(INVERTED + "|active-?(low|high)|polarity", "active: low"),
            new Synonym(INVERTED + "|active|active-?low", "polarity: inverted"),
            new Synonym("pull|pull-?up|pull-up-down|pud|resistor", "bias: pull-up"),
            new Synonym("pull-?down", "bias: pull-down"),
            new Synonym("open-?drain", "drive: open-drain"),
            new Synonym("bounce|bounce-?time|debounce-(ms|time|period)", "debounce"),
            new Synonym("gpio|gpio-pin|line|bcm|number", "pin"),
            new Synonym("pin|gpio|pwm", "channel"),
            new Synonym("i2c|spi|i2c-(bus|id)|spi-(bus|id)", "bus"),
            new Synonym("addr|i2c-addr(ess)?", "address"),
            new Synonym("freq|hz", "frequency"),
            new Synonym("baud-?rate", "baud"));

    private Synonyms() {}

    /** Returns what to write for a key that is none of the {@code declared} ones. */
    static Optional<String> of(String key, Set<String> declared) {
        return ALL.stream()
                .filter(synonym -> declared.contains(synonym.ours().split(":", 2)[0]) && key.matches(synonym.theirs()))
                .map(Synonym::ours)
                .findFirst();
    }
}
