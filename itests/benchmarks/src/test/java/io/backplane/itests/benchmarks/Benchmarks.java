package io.backplane.itests.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.List;

/** Runs the measures that are named, or all. The exit status is 0 only if all their targets hold. */
public final class Benchmarks {
    private interface Method {
        void run(Workshop workshop, BenchmarkReport report) throws Exception;
    }

    private record Measure(String name, String summary, Method method) {}

    private static final List<Measure> MEASURES = List.of(
            new Measure("start", "time to the first control action and resident memory, beside Karaf", Start::measure),
            new Measure("commands", "the time of read, --help, drivers and check", CommandTimes::measure),
            new Measure("idle", "the processor time and wake-ups of the fan array", Footprint::measureIdle),
            new Measure("jlink", "the size and memory of a JVM with only the modules in use", Footprint::measureImage),
            new Measure("swap", "the longest wait of a call in a driver swap", Swaps::measureWait),
            new Measure("scale", "binding and swapping among 1,000 devices, against 100", Swaps::measureScale),
            new Measure("install", "installing a signed package with one driver", Swaps::measureInstall),
            new Measure("cycle", "bytes allocated by the fan controller on the simulator", Cycles::measure),
            new Measure(
                    "array", "bytes allocated by the fan array, and the time to its fire stop", Cycles::measureArray),
            new Measure("steps", "how late a loop's steps start, alone and beside a slow loop", Pacing::measureSteps),
            new Measure("threads", "the threads of 1,000 idle devices on 250 buses", Pacing::measureThreads),
            new Measure("trends", "the size, writes and charts of 30 days of 100 ports", MonthOfTrends::measure),
            new Measure("board", "system calls, bytes and time per call, beside C, diozero and Pi4J", Buses::measure),
            new Measure(
                    "modbus",
                    "requests a second beside libmodbus, and how busy an RTU line is kept",
                    ModbusRates::measure),
            new Measure("soak", "ten minutes of control with a swap every second", Soak::measure),
            new Measure(
                    "endure",
                    "100,000 driver swaps under a 1 kHz loop; $SWAPS sets another number",
                    Endurance::measure));

    private Benchmarks() {}

    public static void main(String[] args) {
        List<String> names = List.of(args);
        if (!MEASURES.stream().map(Measure::name).toList().containsAll(names)) {
            System.out.println("Usage: itests/benchmarks/run [--no-build] [MEASURE...]");
            MEASURES.forEach(measure -> System.out.printf("  %-9s%s%n", measure.name(), measure.summary()));
            System.exit(names.contains("--help") ? 0 : 2);
        }
        System.out.printf(
                "Java %s on %s, %d processors, load %.1f. Medians, with quartiles in brackets.%n",
                Runtime.version(),
                System.getProperty("os.arch"),
                Runtime.getRuntime().availableProcessors(),
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
        BenchmarkReport report = new BenchmarkReport();
        for (Measure measure : MEASURES) {
            if (names.isEmpty() || names.contains(measure.name())) {
                System.out.printf("%n%s: %s%n", measure.name(), measure.summary());
                try (Workshop workshop = new Workshop(measure.name())) {
                    measure.method().run(workshop, report);
                } catch (Exception | AssertionError e) {
                    report.failed(measure.name(), e);
                }
            }
        }
        System.exit(report.allHold() ? 0 : 1);
    }
}
