package io.backplane.driver.tmp421.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.backplane.testkit.Bench;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real TMP421 in groeck/module-tests' register-dumps/tmp421.dump, and what Linux makes of it in scripts/tmp421.sh. */
class Tmp421EvidenceTest {
    private static final String DUMP = """
            00: 19 19 19 45 ff ff ff ff 80 00 1c 07 ff ff ff 01
            10: 00 01 00 10 ff ff ff ff ff ff ff ff ff ff ff ff
            f0: ff ff ff ff ff ff ff ff ff ff ff ff ff ff 55 21
            """;

    private static Bench replaying(String name, String dump) {
        return Bench.of(new Tmp421Driver(), name).model(new Tmp421Model()).replay(dump);
    }

    @Test
    void readsARealChipWithNoDiode() {
        Bench bench = replaying("tmp421", DUMP);
        assertThat(bench.read("local")).isEqualTo(25);
        assertThatThrownBy(() -> bench.read("remote1")).hasMessageContaining("no diode");
    }

    /** The script changes only the ID. Here the further channels are enabled too, or their values would be refused. */
    @ParameterizedTest
    @CsvSource({"tmp422, 22, 3c, remote2, 25", "tmp423, 23, 7c, remote2, 25", "tmp423, 23, 7c, remote3, 69.063"})
    void readsTheFurtherChannelsAsLinuxDoes(String name, String id, String enabled, String port, double celsius) {
        Bench bench = replaying(name, DUMP.replace("55 21", "55 " + id).replace("1c", enabled));
        assertThat(bench.read(port)).isCloseTo(celsius, within(0.001));
    }
}
