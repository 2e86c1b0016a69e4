package io.backplane.itests.support;

import java.util.stream.Stream;

/** A signing key in a unit's working folder, and the packages made with it. */
public final class Signer {
    private final Backplane unit;
    private final String name;

    private Signer(Backplane unit, String name) {
        this.unit = unit;
        this.name = name;
    }

    /** Makes a key that the unit does not know yet. */
    public static Signer generate(Backplane unit, String name) {
        unit.ok("keygen", name);
        return new Signer(unit, name);
    }

    /** Has the unit trust the key, and returns this. */
    public Signer trusted() {
        unit.ok("trust", name + ".pub");
        return this;
    }

    /** Writes a package from these files and options, and returns {@code output}. */
    public String pack(String output, Object... arguments) {
        unit.ok(Stream.concat(
                        Stream.of("pack", "--key", name + ".key", "-o", output),
                        Stream.of(arguments).map(String::valueOf))
                .toArray(String[]::new));
        return output;
    }
}
