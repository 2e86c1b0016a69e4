package io.backplane.core.internal;

import io.backplane.platform.Notice;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** The launcher's services, which it registers before any bundle starts. An older launcher has none. */
record LauncherLink(
        Supplier<List<Map<String, String>>> news, BiConsumer<Path, byte[]> wirings, UnaryOperator<Set<String>> shelf) {
    static LauncherLink find(BundleContext context) throws InvalidSyntaxException {
        Supplier<List<Map<String, String>>> noNews = List::of;
        BiConsumer<Path, byte[]> nobody = (file, content) -> {};
        UnaryOperator<Set<String>> bare = wanted -> Set.of();
        return new LauncherLink(
                role(context, "notices", noNews), role(context, "wiring", nobody), role(context, "shelf", bare));
    }

    @SuppressWarnings("unchecked") // The role fixes the type.
    private static <S> S role(BundleContext context, String role, S absent) throws InvalidSyntaxException {
        ServiceReference<?>[] found = context.getAllServiceReferences(null, "(backplane.role=" + role + ")");
        return found == null ? absent : (S) context.getService(found[0]);
    }

    List<Notice> notices() {
        return news.get().stream()
                .map(notice -> new Notice(
                        notice.getOrDefault("code", ""),
                        notice.getOrDefault("message", ""),
                        Boolean.parseBoolean(notice.get("failing"))))
                .toList();
    }
}
