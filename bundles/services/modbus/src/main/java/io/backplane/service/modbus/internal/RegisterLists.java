package io.backplane.service.modbus.internal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/** Finds the register lists of the servers that run, and writes them as CSV (RFC 4180). */
record RegisterLists(BundleContext bundle) {
    /** Returns the list of a server, or of the only one. */
    List<Map<String, Object>> find(@Nullable String name) {
        Map<String, ServiceReference<?>> servers = new TreeMap<>();
        try {
            ServiceReference<?>[] found =
                    bundle.getServiceReferences(Supplier.class.getName(), "(" + ServerApplication.MAP + "=*)");
            for (ServiceReference<?> one : found == null ? new ServiceReference<?>[0] : found) {
                servers.put(String.valueOf(one.getProperty(ServerApplication.MAP)), one);
            }
        } catch (InvalidSyntaxException e) {
            throw new AssertionError(e);
        }
        String wanted = name != null
                ? name.toLowerCase(Locale.ROOT)
                : servers.size() == 1 ? servers.keySet().iterator().next() : "";
        ServiceReference<?> server = servers.get(wanted);
        if (server == null) {
            throw new IllegalArgumentException(
                    servers.isEmpty()
                            ? "No modbus-server is running; see 'backplane status'."
                            : "Name one of the servers that are running: " + String.join(", ", servers.keySet()) + ".");
        }
        try {
            @SuppressWarnings("unchecked") // The property says so.
            Supplier<List<Map<String, Object>>> list = (Supplier<List<Map<String, Object>>>) bundle.getService(server);
            return list.get();
        } finally {
            bundle.ungetService(server);
        }
    }

    static List<String> csv(List<Map<String, Object>> list) {
        return Stream.concat(
                        Stream.of(String.join(",", list.get(0).keySet())),
                        list.stream()
                                .map(line -> line.values().stream()
                                        .map(RegisterLists::cell)
                                        .collect(Collectors.joining(","))))
                .toList();
    }

    private static String cell(Object given) {
        Object value = given instanceof Optional<?> optional
                ? optional.map(Object.class::cast).orElse("")
                : given;
        String text = value instanceof Double number
                ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
                : value.toString();
        return text.contains(",") || text.contains("\"") ? "\"" + text.replace("\"", "\"\"") + "\"" : text;
    }
}
