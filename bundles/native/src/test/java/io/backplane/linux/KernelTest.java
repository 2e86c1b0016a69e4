package io.backplane.linux;

import static io.backplane.linux.replica.Replica.fails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.linux.replica.Replica;
import io.backplane.port.HardwareException.Kind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KernelTest {
    @TempDir
    Path root;

    private final Kernel kernel = Host.linux();

    @Test
    void errorsComeBackAsNumbersWithoutAllocating() {
        Buffer argument = new Buffer(8);
        assertThat(kernel.open(root.resolve("none"), Kernel.O_RDONLY)).isEqualTo(-Errno.ENOENT);
        int fd = kernel.open(Path.of("/dev/null"), Kernel.O_RDWR);
        assertThat(kernel.ioctl(fd, Ioctl.readWrite(0xB4, 0x0F, 8), argument)).isEqualTo(-Errno.ENOTTY);
        assertThat(Replica.allocation(() -> kernel.ioctl(fd, 0x0707, argument))).isZero();
        assertThatThrownBy(() -> kernel.read(fd, argument, 9)).isInstanceOf(IndexOutOfBoundsException.class);
        kernel.close(fd);
    }

    @Test
    void attributesAreReadAndWrittenInPlace() {
        Replica machine = new Replica(root);
        Path file = machine.file("/sys/period", "181818");
        try (Attribute period = new Attribute(new Host(root, Host::linux), file, Kernel.O_RDWR)) {
            assertThat(period.readNumber()).isEqualTo(181818);
            period.write(40);
            assertThat(machine.content("/sys/period")).isEqualTo("40");
            assertThat(Replica.allocation(() -> period.write(period.readNumber())))
                    .isZero();
            period.write("normal");
            fails(Kind.BAD_DATA, period::readNumber, "period");
        }
    }

    @Test
    void aWaitEndsOnAnEventATimeoutOrCancellation() throws Exception {
        int fd = kernel.eventfd();
        try (Waiter writable = new Waiter(kernel, fd, Waiter.POLLOUT);
                Waiter readable = new Waiter(kernel, fd, Waiter.POLLIN)) {
            assertThat(writable.await(Waiter.FOREVER)).isEqualTo(Waiter.POLLOUT);
            assertThat(readable.await(1)).isZero();
            assertThat(readable.await(-5_000_000)).isZero();
            CompletableFuture<Integer> waiting = CompletableFuture.supplyAsync(() -> readable.await(Waiter.FOREVER));
            readable.cancel();
            assertThat(waiting.get(30, TimeUnit.SECONDS)).isZero();
        }
        kernel.close(fd);
    }

    @Test
    void aLibraryIsCalledThroughPointers() {
        try (Library libc = Library.open(cLibrary());
                Buffer text = new Buffer(8)) {
            text.put(0, "-42".getBytes(UTF_8), 0, 3);
            assertThat((int) Library.call(libc.symbol("atoi"), text.address())).isEqualTo(-42);
            assertThat(Buffer.stringAt(Library.call(libc.symbol("strchr"), text.address(), '4')))
                    .isEqualTo("42");
            assertThat(libc.symbol("no_such_function")).isZero();
        }
        fails(Kind.INVALID, () -> Library.call(0), "null");
        fails(Kind.GONE, () -> Library.open(root.resolve("none.so")), "none.so: cannot open shared object");
    }

    @Test
    void aDatagramReachesItsSocket() {
        String name = root.resolve("notify").toString();
        fails(Kind.GONE, () -> Datagram.send(name, new byte[1]), name);
        try (Library libc = Library.open(cLibrary());
                Buffer memory = new Buffer(110)) {
            int fd = (int) Library.call(libc.symbol("socket"), 1, 2, 0);
            memory.putShort(0, 1);
            memory.put(3, name.getBytes(UTF_8), 0, name.length());
            assertThat((int) Library.call(libc.symbol("bind"), fd, memory.address(), 3 + name.length()))
                    .isZero();
            Datagram.send("@" + name, "READY=1".getBytes(UTF_8));
            assertThat(memory.getString(0, kernel.read(fd, memory, 110))).isEqualTo("READY=1");
            kernel.close(fd);
        }
    }

    @Test
    void aLateUdevIsWaitedForAndAMissingOneNamesTheGroup() {
        AtomicLong writableAt = new AtomicLong(80_000_000);
        Replica machine = new Replica(root) {
            @Override
            public int open(Path file, int flags) {
                return time.elapsed().toNanos() < writableAt.get() ? -Errno.EACCES : super.open(file, flags);
            }
        };
        Path value = machine.file("/sys/class/gpio/gpio539/value", "0");
        Access.awaitWritable(machine.host, value, machine.time);
        assertThat(machine.time.elapsed()).hasMillis(80);
        writableAt.set(Long.MAX_VALUE);
        fails(Kind.IO, () -> Access.awaitWritable(machine.host, value, machine.time), "no permission", "the group ");
        assertThat(machine.open).isEmpty();
    }

    private static Path cLibrary() {
        try (Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
            return maps.filter(line -> line.matches(".*/libc[.-][^/]*"))
                    .map(line -> Path.of(line.substring(line.indexOf('/'))))
                    .findFirst()
                    .orElseThrow();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
