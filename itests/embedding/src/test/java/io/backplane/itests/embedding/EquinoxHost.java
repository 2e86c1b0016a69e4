package io.backplane.itests.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

/** Equinox's own starter, with a console of three words in place of its shell. Each line is answered when it is done. */
public final class EquinoxHost {
    private EquinoxHost() {}

    /** Takes the starter's arguments. */
    public static void main(String[] args) throws Exception {
        Class<?> starter = Class.forName("org.eclipse.core.runtime.adaptor.EclipseStarter");
        BundleContext context = (BundleContext)
                starter.getMethod("startup", String[].class, Runnable.class).invoke(null, args, null);
        BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        int count = 0;
        for (String line = in.readLine(); line != null; line = in.readLine()) {
            String[] words = line.split(" ", 2);
            try {
                switch (words[0]) {
                    case "start" -> bundle(context, words[1]).start();
                    case "stop" -> bundle(context, words[1]).stop();
                    default -> starter.getMethod("shutdown").invoke(null);
                }
            } catch (BundleException e) {
                System.out.println("Refused: " + e.getCause());
            }
            count++;
            System.out.println("Done with line " + count);
        }
    }

    private static Bundle bundle(BundleContext context, String name) {
        return Stream.of(context.getBundles())
                .filter(bundle -> name.equals(bundle.getSymbolicName()))
                .findFirst()
                .orElseThrow();
    }
}
