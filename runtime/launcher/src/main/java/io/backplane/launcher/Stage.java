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
record Stage(Store store, Home home, RunOptions options, OwnWiring wiring, Container running, Runnable restarter)
        implements Launch {
    @Override
    public boolean hasConsole() {
        return running.console().isPresent();
    }

    @Override
    public Optional<Path> localWiring() {
        return wiring.usable();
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
            List<String> problems = all.resolveAll();
            if (!problems.isEmpty() || !checkWiring) {
                return problems;
            }
        }
        Lineup used = Container.inUse(lineup, settings);
        try (Container container = Container.of(used, settings, Cache.in(home, "rehearsal", line -> {}))) {
            List<String> problems = container.start(Allowance.BOOT);
            if (!problems.isEmpty()) {
                return problems;
            }
            // The start that follows falls back to the wiring's copy too.
            for (OwnWiring.Choice choice : wiring.choices(lineup)) {
                List<String> found = choice.file().isEmpty()
                        ? List.of()
                        : Bounded.call(
                                        Allowance.BOOT.limit(),
                                        () -> check(container, choice.file().get()))
                                .orElse(List.of("its check of the wiring hangs"));
                if (found.isEmpty()) {
                    return found;
                }
                problems = problems.isEmpty() ? found : problems;
            }
            return problems;
        }
    }

    private static List<String> check(Container container, Path wiring) {
        try (InputStream content = Files.newInputStream(wiring)) {
            Optional<Object> verdict =
                    container.callPlatform("check", new Class<?>[] {Path.class, InputStream.class}, wiring, content);
            if (verdict.isEmpty()) {
                return List.of("its core does not start");
            }
            List<?> problems =
                    (List<?>) verdict.get().getClass().getMethod("problems").invoke(verdict.get());
            return problems.stream().map(String::valueOf).toList();
        } catch (IOException e) {
            return List.of(Causes.of(e));
        } catch (ReflectiveOperationException e) {
            return List.of("its core cannot check the wiring: " + Causes.of(Container.rootOf(e)));
        }
    }
}
