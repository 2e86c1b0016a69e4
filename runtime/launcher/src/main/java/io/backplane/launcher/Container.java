package io.backplane.launcher;

import io.backplane.needs.Needs;
import io.backplane.store.Artifact;
import io.backplane.store.Causes;
import io.backplane.store.Lineup;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.FrameworkEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;

/** One framework with the bundles of one release. Any thread may close it. */
final class Container implements AutoCloseable {
    static final Duration STOP_LIMIT = Duration.ofSeconds(60);

    private final Framework framework;
    private final Lineup lineup;
    private final Cache cache;
    private final Shelf shelf;
    private final Map<Bundle, Artifact> bundles = new LinkedHashMap<>();
    private final long began;
    private volatile String step = "the framework";
    private volatile boolean hung;

    private Container(Framework framework, Lineup lineup, Cache cache, long began) {
        this.began = began;
        this.framework = framework;
        this.lineup = lineup;
        this.cache = cache;
        this.shelf = new Shelf(framework.getBundleContext());
    }

    /** Makes an empty framework, which then owns the cache. */
    static Container of(Lineup lineup, Map<String, String> settings, Cache cache) throws IOException {
        long began = System.nanoTime();
        Map<String, String> properties = lineup.properties();
        properties.putAll(settings);
        properties.put(Constants.FRAMEWORK_STORAGE, cache.folder().toString());
        try {
            Artifact felix = lineup.artifacts().stream()
                    .filter(artifact -> artifact.use() == Artifact.Use.FRAMEWORK)
                    .findFirst()
                    .orElseThrow(() -> new IOException("no feature names a framework"));
            Framework framework = FrameworkLoader.factoryOf(felix).newFramework(properties);
            framework.init();
            cache.discardWrites("bundle0/bundle.id");
            UsageCounts.dropOnUninstall(framework);
            return new Container(framework, lineup, cache, began);
        } catch (IOException | BundleException | RuntimeException | LinkageError e) {
            cache.close();
            throw new IOException("the framework does not start: " + Causes.of(e), e);
        }
    }

    /** Returns a release without the features that these properties, or the system's, do not ask for. */
    static Lineup inUse(Lineup lineup, Map<String, String> settings) {
        return lineup.inUse(name -> settings.containsKey(name) || System.getProperty(name) != null);
    }

    BundleContext context() {
        return framework.getBundleContext();
    }

    /** Installs and resolves the bundles that cannot wait, which runs none of their code, and returns the problems. */
    List<String> resolve() {
        List<Artifact> needed = shelf.takeFrom(lineup, ContentsIndex.ofInstallation());
        offer("shelf", UnaryOperator.class, shelf);
        context().addBundleListener(shelf);
        return resolve(needed);
    }

    /** Does the same for the whole release. */
    List<String> resolveAll() {
        return resolve(lineup.artifacts());
    }

    private List<String> resolve(List<Artifact> artifacts) {
        List<String> problems = new ArrayList<>();
        for (Artifact artifact : artifacts) {
            try {
                if (artifact.use() != Artifact.Use.FRAMEWORK) {
                    bundles.put(context().installBundle(locationOf(artifact)), artifact);
                }
            } catch (BundleException e) {
                problems.add(artifact + " cannot be installed: " + Causes.of(rootOf(e)));
            }
        }
        FrameworkWiring wiring = framework.adapt(FrameworkWiring.class);
        if (problems.isEmpty() && !wiring.resolveBundles(bundles.keySet())) {
            bundles.forEach((bundle, artifact) -> Needs.unmet(bundle, wiring)
                    .ifPresent(why -> problems.add(artifact + " cannot be resolved: " + why)));
            if (problems.isEmpty()) {
                problems.add("these bundles need conflicting versions of a package: "
                        + bundles.keySet().stream()
                                .filter(bundle -> bundle.getState() == Bundle.INSTALLED)
                                .map(Bundle::getSymbolicName)
                                .collect(Collectors.joining(", ")));
            }
        }
        Allowance.measured(System.nanoTime() - began);
        return problems;
    }

    /** Felix decodes percent signs in a location, and nothing else. */
    static String locationOf(Artifact artifact) {
        return "reference:file:" + artifact.file().toString().replace("%", "%25");
    }

    /** Resolves and starts what cannot wait, and returns the problems. A bundle that is late is one, and is left behind. */
    List<String> start(Allowance allowance) throws IOException {
        return start(resolve(), allowance);
    }

    /** Does the same for every bundle. */
    List<String> startAll(Allowance allowance) throws IOException {
        return start(resolveAll(), allowance);
    }

    private List<String> start(List<String> problems, Allowance allowance) throws IOException {
        if (!problems.isEmpty()) {
            return problems;
        }
        Duration limit = allowance.limit();
        Optional<List<String>> started = Bounded.call(limit, this::startResolved);
        hung = started.isEmpty();
        return hung ? List.of(step + " had not started after " + limit.toSeconds() + " s") : started.orElseThrow();
    }

    /** Starts what has been resolved, however long that takes, and returns the problems. */
    List<String> startResolved() {
        try {
            framework.start();
            for (Map.Entry<Bundle, Artifact> entry : bundles.entrySet()) {
                Bundle bundle = entry.getKey();
                step = entry.getValue().toString();
                if (entry.getValue().use() == Artifact.Use.START
                        && (bundle.adapt(BundleRevision.class).getTypes() & BundleRevision.TYPE_FRAGMENT) == 0) {
                    bundle.start(Bundle.START_TRANSIENT);
                }
            }
            return List.of();
        } catch (BundleException | IllegalStateException e) {
            return List.of(step + " does not start: " + Causes.of(rootOf(e)));
        }
    }

    boolean isHung() {
        return hung;
    }

    /** Returns the part of the start that was begun last. */
    String step() {
        return step;
    }

    void nowAt(String next) {
        step = next;
    }

    /** Registers a service of the launcher's, by a JDK type and its role. */
    void offer(String role, Class<?> type, Object service) {
        context().registerService(type.getName(), service, FrameworkUtil.asDictionary(Map.of("backplane.role", role)));
    }

    /** Asks about the bundles, unless the framework is stopping, which would leave some out of the answer. */
    <T> Optional<T> ask(Function<Census, T> question) {
        BundleContext context = context();
        try {
            Optional<T> answer =
                    context == null ? Optional.empty() : Optional.of(question.apply(new Census(context, shelf)));
            return (framework.getState() & (Bundle.STARTING | Bundle.ACTIVE)) != 0 ? answer : Optional.empty();
        } catch (IllegalStateException stopped) {
            return Optional.empty();
        }
    }

    /** Calls a method of {@code Platform}, whose type belongs to the release, unless there is no core. */
    Optional<Object> callPlatform(String method, Class<?>[] types, Object... arguments)
            throws ReflectiveOperationException {
        String type = "io.backplane.platform.Platform";
        Optional<Object> platform = service("(objectClass=" + type + ")");
        if (platform.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(Class.forName(type, false, platform.get().getClass().getClassLoader())
                .getMethod(method, types)
                .invoke(platform.get(), arguments));
    }

    static Throwable rootOf(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null ? failure : rootOf(cause);
    }

    /** Returns a service. The launcher shares no API with the bundles, so it finds JDK types by their role. */
    Optional<Object> service(String filter) {
        BundleContext context = context();
        try {
            ServiceReference<?>[] found = context == null ? null : context.getAllServiceReferences(null, filter);
            return found == null
                    ? Optional.empty()
                    : Optional.ofNullable(context.getService(Collections.max(Arrays.asList(found))));
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(filter, e);
        } catch (IllegalStateException stopped) {
            return Optional.empty();
        }
    }

    Optional<Object> role(String role) {
        return service("(backplane.role=" + role + ")");
    }

    @SuppressWarnings("unchecked") // The role fixes the type.
    Optional<BiConsumer<ReadableByteChannel, WritableByteChannel>> console() {
        return role("console").map(console -> (BiConsumer<ReadableByteChannel, WritableByteChannel>) console);
    }

    /** Has an action run if a role's service goes while the framework stays. It must not block. */
    void whenGone(String role, Runnable action) {
        try {
            context()
                    .addServiceListener(
                            event -> {
                                if (event.getType() == ServiceEvent.UNREGISTERING
                                        && framework.getState() == Bundle.ACTIVE) {
                                    action.run();
                                }
                            },
                            "(backplane.role=" + role + ")");
        } catch (InvalidSyntaxException e) {
            throw new IllegalArgumentException(role, e);
        }
    }

    void awaitStop() throws InterruptedException {
        framework.waitForStop(0);
    }

    /** Has the framework stop on a thread of its own, which first sets the outputs safe. */
    void beginStop() {
        try {
            framework.stop();
        } catch (BundleException e) {
            // Whoever waits for the stop finds that it does not come.
        }
    }

    /** Stops the framework in order, and returns whether it stopped in time. */
    boolean stop(Duration limit) {
        beginStop();
        try {
            // Felix takes zero for no limit.
            if (framework.waitForStop(Math.max(1, limit.toMillis())).getType() == FrameworkEvent.WAIT_TIMEDOUT) {
                return false;
            }
            cache.close();
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    @Override
    public void close() {
        stop(hung ? Duration.ZERO : STOP_LIMIT);
    }
}
