package io.backplane.itests.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backplane.itests.support.Loopback;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The Modbus client and server of a running unit beside libmodbus, on the loopback interface and on pseudo-terminals. */
final class ModbusRates {
    private static final int ROUNDS = Integer.parseInt(System.getenv().getOrDefault("ROUNDS", "15"));
    private static final int REQUESTS = 10_000;
    private static final int SLAVES = 32;
    private static final int POLLS = 4 * SLAVES;
    private static final List<Integer> RATES = List.of(19_200, 115_200);

    private ModbusRates() {}

    static void measure(Workshop workshop, BenchmarkReport report) throws IOException {
        Path peer = workshop.file("modbus");
        workshop.run("gcc", "-O2", "-o", peer, Workshop.source("src/peers/c/modbus.c"), "-lmodbus");
        // A libmodbus server takes one connection at a time, so each client has its own.
        int forOurs = Loopback.freePort();
        ready(workshop.start(peer, "server", forOurs));
        int forTheirs = Loopback.freePort();
        ready(workshop.start(peer, "server", forTheirs));
        int ours = Loopback.freePort();
        StringBuilder wiring = new StringBuilder("""
                board: none
                apps:
                  bms: {app: modbus-server, listen: "127.0.0.1:%d", points: {tcp-0.value: {input: 0}}}
                devices:
                  tcp: {driver: modbus-tcp, host: 127.0.0.1, port: %d}
                """.formatted(ours, forOurs));
        wiring.append(slave("tcp", 0));
        for (int baud : RATES) {
            String terminal = ready(workshop.start(peer, "line", baud));
            wiring.append("  tty" + baud + ": {driver: linux-serial, device: " + terminal + "}\n");
            wiring.append("  rtu" + baud + ": {driver: modbus-rtu, port: tty" + baud + ", parity: none, baud: " + baud
                    + "}\n");
            IntStream.range(0, SLAVES).forEach(index -> wiring.append(slave("rtu" + baud, index)));
        }
        workshop.shipProbe();
        workshop.unit()
                .start(
                        "--wiring",
                        workshop.unit().file("wiring.yaml", wiring.toString()).toString());
        Contender unit = contender(workshop.backplane("probe"));
        tcp(unit, contender(workshop.start(peer, "client")), forTheirs, ours, report);
        for (int baud : RATES) {
            rtu(unit, baud, report);
        }
    }

    private static void tcp(Contender unit, Contender libmodbus, int theirs, int ours, BenchmarkReport report)
            throws IOException {
        Samples both = new Samples();
        Samples client = new Samples();
        Samples server = new Samples();
        long bytes = 0;
        for (int round = -1; round < ROUNDS; round++) {
            long reference = libmodbus.ask(theirs, REQUESTS)[0];
            long[] asking = unit.ask("poll:tcp", REQUESTS);
            long serving = libmodbus.ask(ours, REQUESTS)[0];
            if (round >= 0) {
                both.add(REQUESTS * 1e9 / reference);
                client.add(REQUESTS * 1e9 / asking[0]);
                server.add(REQUESTS * 1e9 / serving);
                bytes += asking[1];
            }
        }
        report.note("libmodbus at both ends", both.show("requests/s"));
        for (Map.Entry<String, Samples> end : List.of(Map.entry("client", client), Map.entry("server", server))) {
            Samples ratio = end.getValue().over(both);
            report.target(
                    "With our TCP " + end.getKey(),
                    end.getValue().show("requests/s") + ", " + ratio.show("times"),
                    "at least 0.7 times",
                    ratio.median() >= 0.7);
        }
        report.note(
                "Allocated by a read over TCP", BenchmarkReport.number((double) bytes / ROUNDS / REQUESTS) + " bytes");
    }

    /** The standard allows a request of 8 characters and a reply of 7, each followed by a gap. */
    private static void rtu(Contender unit, int baud, BenchmarkReport report) throws IOException {
        double character = 10e9 / baud;
        double least = 15 * character + 2 * Math.max(3.5 * character, 1_750_000);
        Samples busy = new Samples();
        long bytes = 0;
        unit.ask("poll:rtu" + baud, POLLS);
        for (int round = 0; round < ROUNDS; round++) {
            long[] polling = unit.ask("poll:rtu" + baud, POLLS);
            busy.add(100 * least * POLLS / polling[0]);
            bytes += polling[1];
        }
        report.target(
                "Polling " + SLAVES + " slaves at " + baud + " baud",
                busy.show("% of what the gaps allow"),
                "at least 85 %",
                busy.median() >= 85);
        report.note("Allocated by a read over RTU", BenchmarkReport.number((double) bytes / ROUNDS / POLLS) + " bytes");
    }

    private static String slave(String bus, int index) {
        return "  " + bus + "-" + index + ": {driver: modbus-device, bus: " + bus + ", address: " + (index + 1)
                + ", points: {value: {input: 0}}}\n";
    }

    /** Waits for a peer, and returns what else it says. */
    private static String ready(Process peer) throws IOException {
        return Contender.awaitLine(peer.inputReader(UTF_8), "ready")
                .substring("ready".length())
                .strip();
    }

    private static Contender contender(Process process) {
        return new Contender(process.getInputStream(), process.getOutputStream());
    }
}
