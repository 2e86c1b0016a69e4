package io.backplane.service.console.internal;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Objects;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;

/** A Gogo session that prints to the user's terminal. Only this class needs the optional Gogo package. */
final class Gogo implements AutoCloseable {
    private final Session user;
    private final CommandSession shell;

    Gogo(Session user) {
        this.user = user;
        // Gogo reads and writes through interruptible channels, so the user's input stays with the command's thread.
        shell = user.ask(
                        CommandProcessor.class,
                        gogo -> gogo.createSession(
                                InputStream.nullInputStream(), new Relay(user.out()), new Relay(user.err())))
                .orElseThrow(() -> new IllegalStateException("The shell did not start; see 'backplane logs'."));
        shell.currentDir(user.terminal().folder());
        shell.put("SCOPE", "felix:*");
    }

    /** Runs a line, prints its result or its error, and returns whether it succeeded. */
    boolean execute(String line) {
        try {
            Object result = shell.execute(line);
            if (result != null) {
                user.out()
                        .println(shell.format(result, Converter.INSPECT)
                                .toString()
                                .stripTrailing());
            }
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (Exception e) {
            user.err().println(Objects.requireNonNullElse(e.getMessage(), e.toString()));
            return false;
        }
    }

    @Override
    public void close() {
        shell.close();
    }

    /** Gogo's commands print in the JVM's default encoding. Whole lines are decoded, so no character is split. */
    private static final class Relay extends ByteArrayOutputStream {
        private final PrintWriter target;

        Relay(PrintWriter target) {
            this.target = target;
        }

        @Override
        public synchronized void write(byte[] data, int offset, int length) {
            super.write(data, offset, length);
            if (count > 0 && buf[count - 1] == '\n') {
                flush();
            }
        }

        @Override
        public synchronized void flush() {
            target.print(toString(Charset.defaultCharset()));
            target.flush();
            reset();
        }
    }
}
