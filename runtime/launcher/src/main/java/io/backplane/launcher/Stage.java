package io.backplane.launcher;

import io.backplane.store.Causes;
import io.backplane.store.Launch;
import io.backplane.store.Lineup;
import io.backplane.store.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The launcher's service to the updater. */
record Stage(Store store, Home home, RunOptions options, Container running, Runnable restarter) implements Launch {
    @Override
    public boolean hasConsole() {
        return running.console().isPresent();
    }

    @Override
    public Optional<Path> localWiring() {
        return options.wiring();
    }

    @Override
    public void restart() {
        restarter.run();
    }

    @Override
    public List<String> rehearse(Lineup lineup, boolean checkWiring) throws IOException {
        Map<String, String> settings = options.properties(home, lineup);
        settings.put("backplane.offline", "true");
        settings.put("felix.service.urlhandlers", "false");
        settings.remove("backplane.web");
        try (Container all = Container.of(lineup, settings, Cache.in(home, "rehearsal", line -> {}))) {
            List<String> problems = all.resolve();
            if (!problems.isEmpty() || !checkWiring) {
                return problems;
            }
        }
        Lineup used = Container.inUse(lineup, settings);
        try (Container container = Container.of(used, settings, Cache.in(home, "rehearsal", line -> {}))) {
            List<String> problems = container.start();
            Optional<Path> wiring = lineup.wiring().or(options::wiring);
            return problems.isEmpty() && wiring.isPresent() ? check(container, wiring.get()) : problems;
        }
    }

    /** Calls {@code Platform.check}, whose type belongs to the release that is being tried. */
    private static List<String> check(Container container, Path wiring) throws IOException {
        String type = "io.backplane.platform.Platform";
        Optional<Object> platform = container.service("(objectClass=" + type + ")");
        if (platform.isEmpty()) {
            return List.of("its core does not start");
        }
        try (InputStream content = Files.newInputStream(wiring)) {
            Object verdict = Class.forName(
                            type, false, platform.get().getClass().getClassLoader())
                    .getMethod("check", Path.class, InputStream.class)
                    .invoke(platform.get(), wiring, content);
            List<?> problems =
                    (List<?>) verdict.getClass().getMethod("problems").invoke(verdict);
            return problems.stream().map(String::valueOf).toList();
        } catch (ReflectiveOperationException e) {
            return List.of("its core cannot check the wiring: " + Causes.of(Container.rootOf(e)));
        }
    }
}
