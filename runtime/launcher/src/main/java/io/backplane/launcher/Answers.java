package io.backplane.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32;

/**
 * What the installation's own release says to the commands that only describe it. The build asks them once, so they need
 * no framework. A file starts with a line that stands for the features and jars from which it was made.
 */
final class Answers {
    private static final Map<String, String> FILES = Map.of("--help", "lib/help.txt", "drivers", "lib/drivers.txt");

    private Answers() {}

    /** Returns the answer to a command line, if there is one and the installation is still as it was built. */
    static Optional<String> to(List<String> args, Path installation) {
        boolean help = args.isEmpty()
                || (args.size() == 1 && List.of("help", "--help", "-h").contains(args.get(0)));
        String file = help ? FILES.get("--help") : args.size() == 1 ? FILES.get(args.get(0)) : null;
        if (file == null) {
            return Optional.empty();
        }
        try {
            String text = Files.readString(installation.resolve(file));
            String stamp = stamp(installation);
            return text.startsWith(stamp) ? Optional.of(text.substring(stamp.length())) : Optional.empty();
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    static void write(Path installation) throws IOException, InterruptedException {
        for (Map.Entry<String, String> answer : FILES.entrySet()) {
            ProcessBuilder command = new ProcessBuilder(
                            installation.resolve("bin/backplane").toString(),
                            "--home=" + installation.resolve("no-home"),
                            answer.getKey())
                    .redirectError(ProcessBuilder.Redirect.INHERIT);
            command.environment().put("JAVA_HOME", System.getProperty("java.home"));
            Process process = command.start();
            String text = new String(process.getInputStream().readAllBytes(), UTF_8);
            if (process.waitFor() != 0) {
                throw new IOException("backplane " + answer.getKey() + " failed");
            }
            Files.writeString(installation.resolve(answer.getValue()), stamp(installation) + text);
        }
    }

    /** Times are left out, since copying an installation changes them. */
    private static String stamp(Path installation) throws IOException {
        CRC32 sum = new CRC32();
        for (String folder : List.of("features", "bundles")) {
            File[] files = installation.resolve(folder).toFile().listFiles();
            if (files == null) {
                throw new IOException("the installation has no " + folder);
            }
            Arrays.sort(files);
            for (File file : files) {
                sum.update(file.getName().getBytes(UTF_8));
                sum.update(Long.toString(file.length()).getBytes(UTF_8));
            }
        }
        return Long.toHexString(sum.getValue()).concat("\n");
    }
}
