package io.backplane.embed;

import io.backplane.platform.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.felix.framework.FrameworkFactory;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Felix that takes the API and SLF4J from the program's class path. */
final class OwnFramework {
    private static final Logger LOG = LoggerFactory.getLogger(OwnFramework.class);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(60);
    private static final String EMBEDDING = "io.backplane.service.embedding";
    private static final String SLF4J = "org.slf4j;org.slf4j.event;org.slf4j.helpers;org.slf4j.spi;version=2.0.0";

    private final Installation installation;
    private final Storage storage;
    private final Framework framework;
    private final Thread hook = new Thread(this::close, "backplane-stop");
    private volatile boolean closed;

    private OwnFramework(Installation installation, Storage storage, Framework framework) {
        this.installation = installation;
        this.storage = storage;
        this.framework = framework;
    }

    static OwnFramework of(Installation installation, Path home, Path wiring, boolean simulate) throws IOException {
        Map<String, String> properties = new HashMap<>();
        properties.put(Platform.HOME, home.toAbsolutePath().toString());
        properties.put(Platform.WIRING, wiring.toAbsolutePath().toString());
        properties.put(Platform.SIMULATE, Boolean.toString(simulate));
        properties.put("backplane.install", installation.folder().toString());
        properties.put("backplane.version", installation.version());
        properties.put(Constants.FRAMEWORK_SYSTEMPACKAGES_EXTRA, SLF4J + "," + installation.exports());
        properties.put(Constants.FRAMEWORK_BSNVERSION, Constants.FRAMEWORK_BSNVERSION_MULTIPLE);
        properties.put("felix.cm.pm", "memory");
        // A JVM has one factory of URL handlers, and it is the program's to set.
        properties.put("felix.service.urlhandlers", "false");
        Storage storage = Storage.make();
        properties.put(Constants.FRAMEWORK_STORAGE, storage.folder().toString());
        return new OwnFramework(installation, storage, new FrameworkFactory().newFramework(properties));
    }

    /** Starts the bundles, the last of which applies the wiring. */
    Platform start() throws IOException {
        Runtime.getRuntime().addShutdownHook(hook);
        String step = "the framework";
        try {
            framework.start();
            BundleContext context = framework.getBundleContext();
            List<Bundle> bundles = new ArrayList<>();
            for (Path jar : installation.bundles()) {
                step = jar.toString();
                // Felix decodes percent signs in a location, and nothing else.
                bundles.add(context.installBundle("reference:file:" + step.replace("%", "%25")));
            }
            for (Bundle bundle : bundles) {
                step = bundle.getSymbolicName();
                bundle.start(Bundle.START_TRANSIENT);
            }
            ServiceReference<Platform> platform = context.getServiceReference(Platform.class);
            if (platform == null) {
                throw new IOException("the core does not start; see the log");
            }
            return context.getService(platform);
        } catch (BundleException e) {
            // The embedding bundle's own refusal is complete, and names no step.
            throw new IOException(
                    e.getCause() instanceof IOException refusal && step.equals(EMBEDDING)
                            ? refusal.getMessage()
                            : step + " does not start: " + e.getMessage(),
                    e);
        }
    }

    boolean isClosed() {
        return closed;
    }

    /** The hook stays until the end, so that a JVM that is shutting down waits for the safe values. */
    synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        try {
            framework.stop();
            if (awaitStop()) {
                storage.delete();
            } else {
                LOG.error("The platform has not stopped after {} s", STOP_LIMIT.toSeconds());
            }
        } catch (BundleException e) {
            LOG.error("The platform does not stop", e);
        }
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook finds nothing left to do.
        }
    }

    private boolean awaitStop() {
        long end = System.nanoTime() + STOP_LIMIT.toNanos();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    // Felix takes zero for no limit.
                    long millis = Math.max(1, (end - System.nanoTime()) / 1_000_000);
                    return framework.waitForStop(millis).getType() != FrameworkEvent.WAIT_TIMEDOUT;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
