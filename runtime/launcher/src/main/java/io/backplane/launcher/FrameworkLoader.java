package io.backplane.launcher;

import io.backplane.store.Artifact;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.launch.FrameworkFactory;

/**
 * Loads Felix from a release. The installation's own is on the class path and is used wherever it is the same; another
 * shares only the OSGi API with it.
 */
final class FrameworkLoader extends URLClassLoader {
    private static final String FACTORY = "org.apache.felix.framework.FrameworkFactory";

    private FrameworkLoader(Path jar) throws MalformedURLException {
        super(new URL[] {jar.toUri().toURL()}, FrameworkLoader.class.getClassLoader());
    }

    static FrameworkFactory factoryOf(Artifact framework) throws IOException {
        try {
            Class<?> own = Class.forName(FACTORY);
            Path ownJar = Path.of(
                    own.getProtectionDomain().getCodeSource().getLocation().toURI());
            Class<?> type = Files.mismatch(ownJar, framework.file()) < 0
                    ? own
                    : new FrameworkLoader(framework.file()).loadClass(FACTORY);
            return type.asSubclass(FrameworkFactory.class).getConstructor().newInstance();
        } catch (ReflectiveOperationException | URISyntaxException e) {
            throw new IOException(framework + " is not a Felix framework: " + e, e);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (!name.startsWith("org.apache.felix.")) {
            return super.loadClass(name, resolve);
        }
        Class<?> loaded = findLoadedClass(name);
        return loaded != null ? loaded : findClass(name);
    }

    @Override
    public @Nullable URL getResource(String name) {
        URL own = findResource(name);
        return own != null ? own : super.getResource(name);
    }
}
