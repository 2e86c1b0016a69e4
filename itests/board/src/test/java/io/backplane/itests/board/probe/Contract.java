package io.backplane.itests.board.probe;

import io.backplane.port.HardwareException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a kind of bus promises, whichever backend is behind it. It runs inside the platform, where a test library would
 * take the emulator minutes to load.
 */
abstract class Contract {
    static final Duration AMPLE = Duration.ofSeconds(60);

    /** One promise, which throws if it is broken. */
    interface Clause {
        void check() throws Exception;
    }

    private final Map<String, Clause> clauses = new LinkedHashMap<>();

    final void clause(String promise, Clause clause) {
        clauses.put(promise, clause);
    }

    /** Checks the clauses in order, and prints a verdict on each. */
    final void run(String bus, PrintWriter out) {
        clauses.forEach((promise, clause) -> {
            String fault = "";
            try {
                clause.check();
            } catch (Exception | AssertionError e) {
                fault = e.toString().replace('\n', ' ');
            }
            out.println("verdict\t" + bus + ": " + promise + "\t" + fault);
        });
    }

    static void expect(Object expected, Object actual) {
        if (!Objects.equals(expected, actual)) {
            throw new AssertionError("expected " + expected + ", got " + actual);
        }
    }

    static void expectBytes(String hex, byte[] actual) {
        expect(hex, HexFormat.of().formatHex(actual));
    }

    static void expectFailure(Runnable call, HardwareException.Kind... kinds) {
        try {
            call.run();
        } catch (HardwareException e) {
            if (!List.of(kinds).contains(e.kind())) {
                throw new AssertionError("expected " + List.of(kinds) + ", got " + e.kind() + ": " + e.getMessage());
            }
            return;
        }
        throw new AssertionError("expected " + List.of(kinds) + ", but the call succeeded");
    }

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
