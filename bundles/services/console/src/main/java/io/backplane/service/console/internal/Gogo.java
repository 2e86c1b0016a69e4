package io.backplane.service.console.internal;

import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.Converter;
import org.osgi.framework.ServiceRegistration;
import org.osgi.framework.wiring.FrameworkWiring;
import org.slf4j.LoggerFactory;

/** A Gogo session that prints to the user's terminal. Only this class needs the optional Gogo package. */
final class Gogo implements AutoCloseable {
    /** The commands that change bundles, unless another takes their result. They succeed silently, or name new ids. */
    private static final Pattern CHANGE =
            Pattern.compile("\\s*(felix:)?(install|uninstall|start|stop|update|refresh|resolve)(\\s[^|;]*)?");

    private static final Pattern INSTALLED = Pattern.compile("^Bundle IDs?: ");
    private static final Pattern STACK_FRAME = Pattern.compile("^\t(at |\\.\\.\\. ).*\\R", Pattern.MULTILINE);

    private final CommandContext user;
    private final Relay errors;
    private final CommandSession shell;
    private final ServiceRegistration<Converter> bundleNames;

    Gogo(CommandContext user) {
        this.user = user;
        this.errors = new Relay(user.err());
        // Gogo reads and writes through interruptible channels, so the user's input stays with the command's thread.
        shell = user.ask(
                        CommandProcessor.class,
                        gogo -> gogo.createSession(InputStream.nullInputStream(), new Relay(user.out()), errors))
                .orElseThrow(() -> new IllegalStateException("The shell did not start; see 'backplane logs'."));
        shell.currentDir(user.terminal().folder());
        shell.put("SCOPE", "felix:*");
        bundleNames = user.framework().registerService(Converter.class, new BundleNames(user.framework()), null);
    }

    /** Runs a line, prints its result or its error, and returns whether it succeeded. */
    boolean execute(String line) {
        try {
            errors.used = false;
            if (CHANGE.matcher(line).matches()) {
                LoggerFactory.getLogger(Gogo.class)
                        .info("The shell runs: {}", line.strip().replaceAll("\\p{Cc}", " "));
            }
            if (line.strip().matches("(felix:)?(refresh|resolve)")) {
                return forAllBundles(line.strip().endsWith("refresh"));
            }
            Object result = shell.execute(new BundleNames(user.framework()).withIds(line));
            String text = result == null
                    ? ""
                    : shell.format(result, Converter.INSPECT).toString().stripTrailing();
            // Felix's commands print or return most of their failures instead of throwing them.
            boolean complains = CHANGE.matcher(line).matches() && !text.lines().allMatch(INSTALLED.asPredicate());
            if (!text.isEmpty()) {
                (complains ? user.err() : user.out()).println(text);
            }
            return !complains && !errors.used;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (Exception e) {
            String message = Objects.requireNonNullElse(e.getMessage(), e.toString());
            user.err()
                    .println(
                            message.startsWith("Cannot coerce")
                                    ? "The arguments do not fit, or name no single bundle. 'lb' lists the bundles, 'backplane status DEVICE' a device's, and 'help COMMAND' the arguments."
                                    : message);
            return false;
        }
    }

    /** Felix's commands fail with no argument, for which their help promises this. */
    private boolean forAllBundles(boolean refresh) {
        FrameworkWiring wiring = user.framework().getBundle().adapt(FrameworkWiring.class);
        if (refresh) {
            wiring.refreshBundles(null);
        } else if (!wiring.resolveBundles(null)) {
            user.err().println("Not all bundles could be resolved; 'lb' shows them as Installed.");
            return false;
        }
        return true;
    }

    @Override
    public void close() {
        shell.close();
        bundleNames.unregister();
    }

    /** Gogo's commands print in the JVM's default encoding. Whole lines are decoded, so no character is split. */
    private static final class Relay extends ByteArrayOutputStream {
        private final PrintWriter target;
        volatile boolean used;

        Relay(PrintWriter target) {
            this.target = target;
        }

        @Override
        public synchronized void write(byte[] data, int offset, int length) {
            used = true;
            super.write(data, offset, length);
            if (count > 0 && buf[count - 1] == '\n') {
                flush();
            }
        }

        @Override
        public synchronized void flush() {
            target.print(STACK_FRAME.matcher(toString(Charset.defaultCharset())).replaceAll(""));
            target.flush();
            reset();
        }
    }
}
