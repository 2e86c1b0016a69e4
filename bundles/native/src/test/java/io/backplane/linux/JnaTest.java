package io.backplane.linux;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each case needs a JVM in which JNA is not loaded yet. */
class JnaTest {
    @TempDir
    Path folder;

    @Test
    void loadsFromTheHomeFolderAndDoesNotPinItsFirstCaller() throws Exception {
        assertThat(run(folder.toString(), "/nonexistent")).contains("loaded " + folder + "/jna", "collected true");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void loadsFromTheInstallationOnlyIfItsCopyIsTheSame() throws Exception {
        String name = "com/sun/jna/" + com.sun.jna.Platform.RESOURCE_PREFIX + "/libjnidispatch.so";
        Path copy = folder.resolve("lib/jna").resolve(name);
        Files.createDirectories(copy.getParent());
        try (InputStream packed = JnaTest.class.getResourceAsStream("/" + name)) {
            Files.copy(packed, copy);
        }
        assertThat(run("/nonexistent", folder.toString())).contains("loaded " + copy);
        Files.write(copy, new byte[1], StandardOpenOption.APPEND);
        assertThat(run(folder.toString(), folder.toString())).contains("loaded " + folder + "/jna");
    }

    private static String run(String home, String installation) throws Exception {
        Process process = new ProcessBuilder(
                        System.getProperty("java.home") + "/bin/java",
                        "-XX:TieredStopAtLevel=1",
                        "-Djava.io.tmpdir=/nonexistent",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Program.class.getName(),
                        home,
                        installation)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    public static final class Caller implements Runnable {
        @Override
        public void run() {
            Host.linux().close(Host.linux().eventfd());
        }
    }

    public static final class Program {
        private Program() {}

        public static void main(String[] args) throws Exception {
            Jna.useFolders(args[0], args[1]);
            WeakReference<ClassLoader> loader = callFromALoaderOfItsOwn();
            System.gc();
            System.out.println(
                    "loaded " + System.getProperty("jnidispatch.path") + ", collected " + (loader.get() == null));
        }

        private static WeakReference<ClassLoader> callFromALoaderOfItsOwn() throws Exception {
            String name = Caller.class.getName();
            byte[] code;
            try (InputStream in = Program.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
                code = in.readAllBytes();
            }
            var loader = new ClassLoader(Program.class.getClassLoader()) {
                final Class<?> caller = defineClass(name, code, 0, code.length);
            };
            Thread.currentThread().setContextClassLoader(loader);
            ((Runnable) loader.caller.getConstructor().newInstance()).run();
            Thread.currentThread().setContextClassLoader(null);
            return new WeakReference<>(loader);
        }
    }
}
