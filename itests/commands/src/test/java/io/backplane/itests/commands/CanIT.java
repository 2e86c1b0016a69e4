package io.backplane.itests.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.backplane.itests.support.Backplane;
import io.backplane.itests.support.Result;
import io.backplane.itests.support.RunningProcess;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A loop around a node on the simulated bus, and the commands beside it. */
class CanIT {
    @Test
    void theExampleRunsAndGoesSafeWhenItsNodeFallsSilent(@TempDir Path folder) {
        try (Backplane unit = Backplane.in(folder)) {
            unit.simulate(Backplane.example("can.yaml"));
            unit.ok("sim", "set", "ec.inlet", "50");
            unit.await("the fan to follow", () -> unit.read("ec.speed") == 60 * 30);
            assertThat(unit.ok("can", "dump", "ec,201:7FF", "-n", "1")).isEqualTo("  can0  201   [2]  01 78\n");

            RunningProcess dump = unit.launch("can", "dump", "can0,00000123:9FFFFFFF", "-n", "1", "--json");
            unit.await(
                    "the dump to end",
                    () -> unit.run("can", "send", "can0", "00000123##1DE.AD").exit() == 0 && !dump.isAlive());
            assertThat(dump.awaitExit().succeeded().json().asJsonObject().getString("frame"))
                    .isEqualTo("00000123##1DEAD");
            Result wrong = unit.run("can", "send", "can0", "123#1");
            assertThat(wrong.exit()).isEqualTo(2);
            assertThat(wrong.text()).contains("whole bytes");

            unit.ok("sim", "fault", "ec", "timeout");
            unit.await("the safe value", () -> unit.read("ec.demand") == 100);
            assertThat(unit.run("read", "ec.inlet").text()).contains("no frame 0x181");
            unit.ok("sim", "fault", "can0", "timeout");
            unit.await("the alarm", () -> unit.read("bus-off") == 1);
        }
    }
}
