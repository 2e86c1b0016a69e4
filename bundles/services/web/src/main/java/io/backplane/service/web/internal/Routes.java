package io.backplane.service.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.service.common.Json;
import io.backplane.service.common.Terms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** The API's paths. One that ends in a slash is followed by a name. */
final class Routes {
    private static final String API = "/api/v1/";

    private interface Action {
        void serve(Exchange exchange) throws IOException, InterruptedException;
    }

    private record Route(String method, String path, Action action, List<String> parameters) {}

    private final List<Route> routes = new ArrayList<>();

    Routes(Reports reports, Controls controls, Installs installs, Streams streams, Metrics metrics, PastReports past) {
        add(
                "GET",
                "/metrics",
                exchange -> exchange.send(200, Metrics.TYPE, metrics.text().getBytes(UTF_8)));
        add(
                "GET",
                API + "access",
                exchange -> exchange.json(
                        200, Json.object("access", exchange.access().map(Terms::of))));
        add("GET", API + "status", exchange -> exchange.json(200, reports.status()));
        add("GET", API + "ports", exchange -> exchange.json(200, reports.ports()));
        add("GET", API + "ports/", exchange -> exchange.json(200, reports.port(controls.find(exchange.name()))));
        add("PUT", API + "ports/", controls::write);
        add("GET", API + "claims/", controls::why);
        add("DELETE", API + "claims/", controls::release);
        add("GET", API + "alarms", exchange -> exchange.json(200, reports.alarms(exchange.flag("all"))), "all");
        add("POST", API + "ack/", controls::acknowledge);
        add("GET", API + "trends/", past::trend, "since", "until", "points");
        add("GET", API + "audit", past::audit);
        add("GET", API + "bundles", exchange -> exchange.json(200, reports.bundles(exchange.flag("in-use"))), "in-use");
        add("GET", API + "events", streams::samples);
        add("GET", API + "trace", streams::trace, "device", "address", "register", "errors", "watch");
        add("GET", API + "recordings", exchange -> exchange.json(200, streams.recordings()));
        add("GET", API + "history", exchange -> exchange.json(200, installs.history()));
        add("POST", API + "install", installs::install, "probation", "dry-run", "downgrade", "changes");
        add("POST", API + "rollback", installs::rollback, "factory");
        add("PUT", API + "sim/ports/", controls::pin);
        add("DELETE", API + "sim/ports/", controls::unpin);
        add("PUT", API + "sim/faults/", controls::fault);
        add("GET", API + "sim/displays/", controls::picture);
    }

    private void add(String method, String path, Action action, String... parameters) {
        routes.add(new Route(method, path, action, List.of(parameters)));
    }

    void serve(Exchange exchange) throws IOException, InterruptedException {
        String path = exchange.path();
        StringJoiner methods = new StringJoiner(", ");
        for (Route route : routes) {
            if (path.equals(route.path().endsWith("/") ? route.path() + exchange.name() : route.path())) {
                if (route.method().equals(exchange.method())) {
                    exchange.allow(route.parameters());
                    route.action().serve(exchange);
                    return;
                }
                methods.add(route.method());
            }
        }
        if (methods.length() == 0) {
            throw new Refusal(404, "there is nothing at " + path);
        }
        exchange.header("Allow", methods.toString());
        throw new Refusal(405, path + " takes " + methods);
    }
}
