package io.backplane.launcher;

import java.io.IOException;
import java.nio.file.Path;

/** The build's last step for an installation: it writes down what would otherwise be worked out at each start. */
public final class Indexer {
    private Indexer() {}

    /** Takes the installation's folder. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path installation = Path.of(args[0]).toAbsolutePath();
        ContentsIndex.write(installation);
        Answers.write(installation);
    }
}
