package io.backplane.itests.board;

import io.backplane.itests.support.Backplane;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** The bus contracts on the simulator. {@code EveryBusIT} runs the same ones on Linux. */
class SimulatedContractIT {
    @TestFactory
    Stream<DynamicTest> eachBusKeepsItsContract(@TempDir Path folder) throws Exception {
        try (Backplane unit = Backplane.in(folder)) {
            unit.simulate(unit.file("wiring.yaml", Probes.wiring()), "--dev");
            unit.ok("install", Probes.bundle(folder).toString(), "--probation", "0s");
            return Probes.verdicts(unit.ok("probe", "contracts"));
        }
    }
}
