package io.backplane.driver.pca954x.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.I2cBus;
import io.backplane.bus.I2cMessage;
import io.backplane.driver.I2cTarget;
import io.backplane.port.HardwareException.Kind;
import io.backplane.testkit.Bench;
import io.backplane.testkit.Conformance;
import io.backplane.testkit.ScriptedI2cBus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class Pca954xTest {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private static I2cBus branch(I2cBus parent, int address, int number) {
        return Bench.of(new Pca954xDriver(), "pca9548")
                .set("address", Integer.toString(address))
                .wire("bus", parent)
                .port(Integer.toString(number), I2cBus.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"pca9546", "pca9548"})
    void conforms(String name) {
        Conformance.verifyStrictly(() -> Bench.of(new Pca954xDriver(), name).model(new Pca954xModel()));
    }

    @Test
    void connectsABranchOnlyForOneTransferEvenIfThatFails() {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x70, "w 00", "w 08").expect(0x48, "w 00 r 19 00").expect(0x70, "w 00");
            bus.expect(0x70, "w 08").fail(0x49, "r 00", Kind.NACK).expect(0x70, "w 00");
            I2cBus branch = branch(bus, 0x70, 3);
            assertThat(new I2cTarget(branch, 0x48, 0, PATIENCE).readWord(0)).isEqualTo(0x1900);
            assertThat(branch.probe(0x49, 1, PATIENCE)).isFalse();
        }
    }

    /** Linux's i2c-mux-pca954x.c has both as switches, with one bit for each branch and 0 for none. */
    @ParameterizedTest
    @CsvSource({"pca9546, 4, 08", "pca9548, 8, 80"})
    void selectsItsLastBranchAsLinuxDoes(String name, int branches, String selection) {
        try (ScriptedI2cBus bus = new ScriptedI2cBus()) {
            bus.expect(0x70, "w 00", "w " + selection).expect(0x48, "w 00 r 19").expect(0x70, "w 00");
            Bench bench = Bench.of(new Pca954xDriver(), name).wire("bus", bus);
            assertThat(bench.ports()).hasSize(branches);
            I2cBus last = bench.port(Integer.toString(branches - 1), I2cBus.class);
            assertThat(new I2cTarget(last, 0x48, 0, PATIENCE).readByte(0)).isEqualTo(0x19);
        }
    }

    @Test
    void aMissingMultiplexerIsNotTakenForAnEmptyBranch() {
        ScriptedI2cBus bus = new ScriptedI2cBus().expect(0x70, "w 00");
        I2cBus branch = branch(bus.fail(0x70, "w 01", Kind.NACK).fail(0x70, "w 00", Kind.NACK), 0x70, 0);
        assertThatThrownBy(() -> branch.probe(0x48, 1, PATIENCE)).hasMessageContaining("multiplexer does not answer");
    }

    @Test
    void threadsReachEqualAddressesOnFourBranchesOfTwoMultiplexers() throws Exception {
        SharedBus bus = new SharedBus();
        List<Callable<Set<Integer>>> readers = new ArrayList<>();
        for (int number : new int[] {0, 3, 8, 11}) {
            I2cTarget chip = new I2cTarget(branch(bus, 0x70 + number / 8, number % 8), 0x48, 0, PATIENCE);
            readers.add(() ->
                    IntStream.range(0, 500).mapToObj(i -> chip.readWord(0)).collect(Collectors.toSet()));
        }
        ExecutorService threads = Executors.newFixedThreadPool(readers.size());
        List<Set<Integer>> seen = new ArrayList<>();
        for (Future<Set<Integer>> reader : threads.invokeAll(readers)) {
            seen.add(reader.get());
        }
        threads.shutdown();
        assertThat(seen).containsExactly(Set.of(1), Set.of(1 << 3), Set.of(1 << 8), Set.of(1 << 11));
    }

    /** Two switches on a fairly locked bus. Any other chip replies with the branches that are connected. */
    private static final class SharedBus implements I2cBus {
        private final ReentrantLock lock = new ReentrantLock(true);
        private final byte[] switches = new byte[2];

        @Override
        public void transfer(I2cMessage[] messages, Duration timeout) {
            lock.lock();
            try {
                I2cMessage last = messages[messages.length - 1];
                if (last.address() >= 0x70) {
                    switches[0x71 - last.address()] = last.data()[0];
                } else {
                    System.arraycopy(switches, 0, last.data(), 0, 2);
                }
            } finally {
                lock.unlock();
            }
        }

        @Override
        public void lock(Duration timeout) {
            lock.lock();
        }

        @Override
        public void unlock() {
            lock.unlock();
        }
    }
}
