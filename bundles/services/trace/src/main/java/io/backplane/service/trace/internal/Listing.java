package io.backplane.service.trace.internal;

import io.backplane.platform.Terminal;
import io.backplane.trace.Transfer;
import java.io.PrintWriter;
import java.util.Map;
import java.util.regex.Pattern;

/** Prints a trace, as text or as JSON lines. */
record Listing(Terminal terminal, boolean json) implements Export {
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    /** Keeps a driver's message from driving the terminal. */
    static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }

    @Override
    public void write(Transfer transfer, long lost) {
        if (json) {
            if (lost > 0) {
                terminal.printJson(Map.of("lost", lost));
            }
            terminal.printJson(transfer.fields());
            return;
        }
        PrintWriter out = terminal.out();
        if (lost > 0) {
            out.println("-- lost " + lost + " transfers: the reader fell behind");
        }
        out.println(printable(transfer.toString()));
        transfer.origin().ifPresent(origin -> {
            out.println(printable("  written by " + origin.bundle() + " on thread " + origin.thread()));
            origin.stack().forEach(call -> out.println(printable("    at " + call)));
        });
    }

    @Override
    public void close() {}
}
