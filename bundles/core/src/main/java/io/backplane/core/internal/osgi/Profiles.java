package io.backplane.core.internal.osgi;

import io.backplane.core.internal.wiring.Problems;
import io.backplane.core.internal.wiring.TextFile;
import io.backplane.core.internal.wiring.Wiring;
import io.backplane.platform.BoardProfile;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.util.tracker.BundleTracker;

/** Registers a {@link BoardProfile} for each file that a bundle lists, in that bundle's name. */
public final class Profiles extends BundleTracker<Bundle> {
    static final String HEADER = "Backplane-Boards";
    private static final int MAX_FILES = 16;

    /** Registers nothing until it is opened. */
    public Profiles(BundleContext context) {
        super(context, Bundle.ACTIVE, null);
    }

    private final Map<Bundle, List<ServiceRegistration<BoardProfile>>> registrations = new ConcurrentHashMap<>();

    @Override
    public @Nullable Bundle addingBundle(Bundle bundle, @Nullable BundleEvent event) {
        String header = bundle.getHeaders("").get(HEADER);
        if (header == null) {
            return null;
        }
        List<ServiceRegistration<BoardProfile>> own = new ArrayList<>();
        for (String listed : header.split(",", -1)) {
            String path = listed.strip();
            String name = path.substring(path.lastIndexOf('/') + 1).replaceFirst("\\.ya?ml$", "");
            BoardProfile profile = () -> read(bundle, path, new ArrayList<>(), new LinkedHashMap<>());
            own.add(bundle.getBundleContext()
                    .registerService(
                            BoardProfile.class, profile, FrameworkUtil.asDictionary(Map.of(Offers.NAMES, name))));
        }
        registrations.put(bundle, own);
        return bundle;
    }

    @Override
    public void removedBundle(Bundle bundle, @Nullable BundleEvent event, Bundle same) {
        Objects.requireNonNull(registrations.remove(bundle)).forEach(Publisher::unregister);
    }

    /** Adds a file to {@code files}, after those that it includes. */
    private static Map<String, String> read(Bundle bundle, String path, List<String> seen, Map<String, String> files) {
        if (seen.contains(path)) {
            return files;
        }
        seen.add(path);
        URL entry = bundle.getEntry(path);
        if (entry == null || seen.size() > MAX_FILES) {
            throw new IllegalArgumentException(
                    entry == null ? "the bundle has no file " + path : "a profile has at most " + MAX_FILES + " files");
        }
        try (InputStream in = entry.openStream()) {
            String text = TextFile.read(in);
            if (text.contains("include")) {
                // Problems are reported when the whole profile is read.
                Problems later = new Problems();
                for (String sibling : Wiring.parse(path, text, true, later).texts("include", later)) {
                    read(bundle, path.substring(0, path.lastIndexOf('/') + 1) + sibling, seen, files);
                }
            }
            files.put(path, text);
            return files;
        } catch (IOException e) {
            throw new IllegalArgumentException(path + ": " + e.getMessage(), e);
        }
    }
}
