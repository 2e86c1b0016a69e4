package io.backplane.launcher.sbom;

import io.backplane.launcher.sbom.Component.Coordinates;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the jars that Backplane ships do not say of themselves in a form that a program can read. */
final class KnownLibraries {
    private static final String APACHE = "Apache-2.0";
    private static final String JAKARTA = "EPL-2.0 OR GPL-2.0-only WITH Classpath-exception-2.0";

    /** SPDX expressions, by the start of {@code group:artifact}. */
    private static final Map<String, String> LICENCES = Map.ofEntries(
            Map.entry(":libffi", "MIT"),
            Map.entry("commons-fileupload:", APACHE),
            Map.entry("commons-io:", APACHE),
            Map.entry("info.picocli:", APACHE),
            Map.entry("jakarta.json:", JAKARTA),
            Map.entry("jakarta.servlet:", "(" + JAKARTA + ") AND " + APACHE),
            Map.entry("net.java.dev.jna:", "Apache-2.0 OR LGPL-2.1-or-later"),
            Map.entry("org.apache.felix:", APACHE),
            Map.entry("org.apache.tomcat:", APACHE),
            Map.entry("org.eclipse.jetty", "EPL-2.0 OR Apache-2.0"),
            Map.entry("org.eclipse.paho:", "EPL-2.0"),
            Map.entry("org.eclipse.parsson:", JAKARTA),
            Map.entry("org.osgi:", APACHE),
            Map.entry("org.slf4j:", "MIT"),
            Map.entry("org.snakeyaml:", APACHE),
            Map.entry("org.webjars.npm:uplot", "MIT"));

    /** A library that is built into others without its Maven descriptor, and a folder that gives it away. */
    private record Inlined(String group, String name, String folder) {}

    private static final List<Inlined> INLINED = List.of(
            new Inlined("", "libffi", "com/sun/jna/linux-x86-64"),
            new Inlined("org.apache.felix", "org.apache.felix.http.base", "org/apache/felix/http/base/internal"),
            new Inlined("org.apache.felix", "org.apache.felix.http.wrappers", "org/apache/felix/http/javaxwrappers"),
            new Inlined("org.apache.tomcat", "tomcat-servlet-api", "javax/servlet"),
            jetty("", "jetty-alpn-server", "alpn/server"),
            jetty("", "jetty-ee", "ee"),
            jetty("", "jetty-http", "http"),
            jetty("", "jetty-io", "io"),
            jetty("", "jetty-jmx", "jmx"),
            jetty("", "jetty-security", "security"),
            jetty("", "jetty-server", "server"),
            jetty("", "jetty-session", "session"),
            jetty("", "jetty-util", "util"),
            jetty("", "jetty-util-ajax", "util/ajax"),
            jetty(".ee10", "jetty-ee10-servlet", "ee10/servlet"),
            jetty(".http2", "jetty-http2-common", "http2/frames"),
            jetty(".http2", "jetty-http2-hpack", "http2/hpack"),
            jetty(".http2", "jetty-http2-server", "http2/server"),
            // A unit may keep bundles of the first release, which carried these without their descriptors.
            new Inlined("jakarta.json", "jakarta.json-api", "jakarta/json"),
            new Inlined("org.eclipse.parsson", "parsson", "org/eclipse/parsson"),
            new Inlined("org.eclipse.paho", "org.eclipse.paho.client.mqttv3", "org/eclipse/paho/client/mqttv3"),
            new Inlined("org.eclipse.paho", "org.eclipse.paho.mqttv5.client", "org/eclipse/paho/mqttv5/client"),
            new Inlined("org.webjars.npm", "uplot", "META-INF/uplot"));

    private KnownLibraries() {}

    private static Inlined jetty(String subgroup, String name, String folder) {
        return new Inlined("org.eclipse.jetty" + subgroup, name, "org/eclipse/jetty/" + folder);
    }

    static Optional<String> licence(Coordinates id) {
        return LICENCES.entrySet().stream()
                .filter(known -> (id.group() + ":" + id.name()).startsWith(known.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /**
     * Returns the libraries in a jar that has files in these folders.
     *
     * @param dependencies its META-INF/DEPENDENCIES, in which Apache's projects give the versions that they built with
     */
    static List<Coordinates> inlined(Set<String> folders, String dependencies) {
        return INLINED.stream()
                .filter(library -> folders.contains(library.folder))
                .map(library -> {
                    Matcher listed = Pattern.compile(
                                    Pattern.quote(library.group + ":" + library.name) + ":\\w+:([\\w.-]+)")
                            .matcher(dependencies);
                    return new Coordinates(library.group, library.name, listed.find() ? listed.group(1) : "");
                })
                .toList();
    }
}
