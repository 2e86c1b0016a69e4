package io.backplane.itests.board;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;

/** Keeps the guests' images in the user's cache folder. */
final class ImageCache {
    private ImageCache() {}

    /** Fills the folder {@code image}. All else in {@code work} is thrown away. */
    interface Builder {
        void build(Path work, Path image) throws IOException;
    }

    /** Returns an image's folder, building it if the cache has none for this recipe. */
    static synchronized Path get(String name, Builder builder, Object... recipe) throws IOException {
        String userCache = System.getenv().getOrDefault("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache");
        Path cache = Files.createDirectories(Path.of(userCache, "backplane"));
        Path image = cache.resolve(name + "-" + Integer.toHexString(Objects.hash(recipe)));
        if (!Files.isDirectory(image)) {
            Path work = Files.createTempDirectory(cache, "building");
            try {
                Path made = Files.createDirectory(work.resolve("image"));
                builder.build(work, made);
                Files.move(made, image, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                HostTools.delete(work);
            }
        }
        return image;
    }
}
