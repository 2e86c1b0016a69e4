package io.backplane.needs;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.framework.wiring.BundleRevision;
import org.osgi.framework.wiring.FrameworkWiring;
import org.osgi.resource.Requirement;

/** Says what a bundle needs and nothing provides, and what to do about it. */
public final class Needs {
    private static final String PACKAGE = "osgi.wiring.package";
    private static final int MAX_LISTED = 8;

    private Needs() {}

    /** Returns why a bundle does not resolve, as the end of a sentence, unless each of its needs has a provider. */
    public static Optional<String> unmet(Bundle bundle, FrameworkWiring framework) {
        List<Requirement> unmet = bundle.adapt(BundleRevision.class).getRequirements(null).stream()
                .filter(need -> isBinding(need) && framework.findProviders(need).isEmpty())
                .toList();
        if (unmet.isEmpty()) {
            return Optional.empty();
        }
        List<String> packages = unmet.stream()
                .filter(need -> need.getNamespace().equals(PACKAGE))
                .flatMap(need -> name(need).stream())
                .toList();
        return Optional.of("it needs " + list(unmet.stream().map(Needs::words).toList()) + ", which nothing provides"
                + advice(packages));
    }

    /** Joins the first few of some texts. */
    public static String list(Collection<String> items) {
        return items.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "");
    }

    /** Returns the ways to get these packages, as clauses to append. */
    public static String advice(Collection<String> packages) {
        return (packages.stream().anyMatch(Needs::isOurs)
                        ? "; upgrade the unit, or build against the API of the Backplane that it runs"
                        : "")
                + (packages.stream().allMatch(Needs::isOurs)
                        ? ""
                        : "; either embed the library in the bundle, or pack the library's own bundle with it"
                                + " (see Libraries in docs/projects.md)");
    }

    private static boolean isOurs(String name) {
        return name.startsWith("io.backplane.");
    }

    private static boolean isBinding(Requirement need) {
        Map<String, String> directives = need.getDirectives();
        return directives.getOrDefault("resolution", "mandatory").equals("mandatory")
                && directives.getOrDefault("effective", "resolve").equals("resolve");
    }

    private static String words(Requirement need) {
        Optional<String> name = name(need);
        if (name.isEmpty()) {
            return ("the capability " + need.getNamespace() + " " + filter(need)).strip();
        }
        String kind = switch (need.getNamespace()) {
            case PACKAGE -> "the package ";
            case "osgi.wiring.bundle", "osgi.wiring.host" -> "the bundle ";
            case "osgi.ee" -> "the Java runtime ";
            default -> "the " + need.getNamespace() + " ";
        };
        String versions = Stream.of(
                        find("\\((?:bundle-)?version=([^)]+)", need),
                        find("(?<!!)\\((?:bundle-)?version>=([^)]+)", need)
                                .filter(least -> !least.equals("0.0.0"))
                                .map(least -> least + " or later"),
                        find("!\\((?:bundle-)?version<=([^)]+)", need).map(limit -> "above " + limit),
                        find("!\\((?:bundle-)?version>=([^)]+)", need).map(limit -> "below " + limit),
                        find("(?<!!)\\((?:bundle-)?version<=([^)]+)", need).map(most -> "at most " + most))
                .flatMap(Optional::stream)
                .collect(Collectors.joining(", "));
        return kind + name.get() + (versions.isEmpty() ? "" : " (" + versions + ")");
    }

    private static Optional<String> name(Requirement need) {
        return find("\\(" + Pattern.quote(need.getNamespace()) + "=([^)]+)", need);
    }

    private static Optional<String> find(String pattern, Requirement need) {
        Matcher found = Pattern.compile(pattern).matcher(filter(need));
        return found.find() ? Optional.of(found.group(1)) : Optional.empty();
    }

    private static String filter(Requirement need) {
        return Objects.toString(need.getDirectives().get("filter"), "");
    }
}
