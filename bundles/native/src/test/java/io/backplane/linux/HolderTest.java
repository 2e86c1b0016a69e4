package io.backplane.linux;

import static io.backplane.linux.HoldingLibc.GPIO_V2_GET_LINE_IOCTL;
import static io.backplane.linux.HoldingLibc.GPIO_V2_LINE_FLAG_OUTPUT;
import static io.backplane.linux.HoldingLibc.GPIO_V2_LINE_SET_CONFIG_IOCTL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backplane.linux.replica.Headers;
import io.backplane.linux.replica.Replica;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The package's own holder. A locked file stands for a line or a watchdog, since that too is busy until the last copy of
 * its descriptor is closed.
 */
@Tag("system")
class HolderTest {
    private static final Path SCRIPT = Path.of("../../runtime/packaging/src/files/usr/libexec/backplane/holder");
    private static final int INPUT = 1 << 2;
    private static final int OUTPUT = GPIO_V2_LINE_FLAG_OUTPUT;

    @TempDir
    Path root;

    private Process holder;
    private int freshRequests;

    /** One run of the platform. */
    private final class Run extends Replica {
        final Holder link;
        final Kernel kernel;

        Run(boolean onlySafeValues) {
            super(HolderTest.this.root);
            link = new Holder(root.resolve("socket"), onlySafeValues);
            kernel = new HoldingLibc(this, link);
        }

        /** Returns the descriptor of a request, or minus an error number. */
        int request(int flags, int... lines) {
            Buffer request = new Buffer(HoldingLibc.REQUEST_SIZE);
            for (int i = 0; i < lines.length; i++) {
                request.putInt(i * Integer.BYTES, lines[i]);
            }
            request.putInt(HoldingLibc.REQUEST_LINE_COUNT, lines.length);
            request.putLong(HoldingLibc.REQUEST_CONFIG, flags);
            int chip = kernel.open(file("/dev/gpiochip0", ""), O_RDWR);
            int result = kernel.ioctl(chip, GPIO_V2_GET_LINE_IOCTL, request);
            kernel.close(chip);
            return result < 0 ? result : request.getInt(HoldingLibc.REQUEST_FD);
        }

        void configure(int fd, int flags) {
            Buffer config = new Buffer(HoldingLibc.CONFIG_SIZE);
            config.putLong(0, flags);
            kernel.ioctl(fd, GPIO_V2_LINE_SET_CONFIG_IOCTL, config);
        }

        int watchdog() {
            return kernel.open(root.resolve("watchdog0"), O_WRONLY);
        }

        void stop(int... fds) {
            link.park();
            for (int fd : fds) {
                kernel.close(fd);
            }
            link.close();
        }

        void crash(int... fds) {
            for (int fd : fds) {
                close(fd);
            }
            link.close();
        }

        @Override
        public int open(Path file, int flags) {
            return file.endsWith("watchdog0") ? take("watchdog0") : Host.linux().open(file, flags);
        }

        @Override
        public int close(int fd) {
            return Host.linux().close(fd);
        }

        @Override
        public int ioctl(int fd, int request, long argument) {
            if (request != GPIO_V2_GET_LINE_IOCTL) {
                return 0;
            }
            Buffer data = Buffer.at(argument, HoldingLibc.REQUEST_SIZE);
            int line = take("line" + data.getInt(0));
            freshRequests += line < 0 ? 0 : 1;
            data.putInt(HoldingLibc.REQUEST_FD, line);
            return Math.min(line, 0);
        }
    }

    private int take(String name) {
        Kernel linux = Host.linux();
        int fd = linux.open(root.resolve(name), Kernel.O_WRONLY);
        assertThat(fd).isNotNegative();
        if (linux.lock(fd) < 0) {
            linux.close(fd);
            return -Errno.EBUSY;
        }
        return fd;
    }

    private boolean isFree(String name) {
        int fd = take(name);
        return fd >= 0 && Host.linux().close(fd) == 0;
    }

    @BeforeEach
    void startTheHolder() throws IOException {
        for (String name : List.of("line5", "line6", "watchdog0")) {
            Files.writeString(root.resolve(name), "");
        }
        start(600);
    }

    private void start(int limitSeconds) throws IOException {
        Path socket = root.resolve("socket");
        Files.deleteIfExists(socket);
        holder = new ProcessBuilder(
                        "systemd-socket-activate",
                        "--listen=" + socket,
                        "--setenv=BACKPLANE_HOLD_SECONDS=" + limitSeconds,
                        SCRIPT.toAbsolutePath().toString())
                .redirectErrorStream(true)
                .redirectOutput(root.resolve("said").toFile())
                .start();
        await().until(() -> Files.readString(root.resolve("said")).contains("Listening"));
    }

    @AfterEach
    void endTheHolder() {
        holder.destroyForcibly().onExit().join();
    }

    @Test
    void anOutputIsOneRequestThroughAStopACrashAndSafe() {
        Run first = new Run(false);
        first.stop(first.request(OUTPUT, 5));
        Run second = new Run(false);
        second.crash(second.request(OUTPUT, 5));
        Run safe = new Run(true);
        safe.crash(safe.request(OUTPUT, 5));
        Run third = new Run(false);
        int line = third.request(OUTPUT, 5);
        assertThat(freshRequests).isOne();

        third.kernel.close(line);
        assertThat(isFree("line5")).as("once the wiring has given it up").isTrue();
    }

    @Test
    void aLineInUseIsNotLentAndAnInputIsNotHeld() {
        Run owner = new Run(false);
        int line = owner.request(OUTPUT, 5);
        assertThat(owner.request(OUTPUT, 5)).isEqualTo(-Errno.EBUSY);
        assertThat(new Run(false).request(OUTPUT, 5)).isEqualTo(-Errno.EBUSY);

        owner.configure(line, INPUT);
        owner.stop(line, owner.request(INPUT, 6));
        assertThat(List.of("line5", "line6")).allMatch(this::isFree);
    }

    @Test
    void aChangedWiringGetsItsLinesAndLeavesTheOthersHeld() {
        Run first = new Run(false);
        first.stop(first.request(OUTPUT, 5, 7), first.request(OUTPUT, 6));
        Run second = new Run(false);
        int regrouped = second.request(OUTPUT, 5);
        assertThat(regrouped).isNotNegative();
        assertThat(isFree("line6")).isFalse();
        assertThat(second.request(INPUT, 6)).isNotNegative();
    }

    @Test
    void afterACrashOnlySafeValuesStayAndTheWatchdogIsFedForALimitedTime() throws IOException {
        endTheHolder();
        start(1);
        Run safe = new Run(true);
        safe.crash(safe.request(OUTPUT, 6));
        Run run = new Run(false);
        int[] fds = {run.request(OUTPUT, 5), run.watchdog()};
        assertThat(root.resolve("watchdog0")).isEmptyFile();
        run.crash(fds);

        await().until(() -> isFree("line5") && isFree("watchdog0"));
        assertThat(Files.readString(root.resolve("watchdog0"))).isNotEmpty().doesNotContain("V");
        assertThat(isFree("line6")).isFalse();
    }

    @Test
    void aSuccessorTakesTheWatchdogAndCanDisarmIt() {
        Run first = new Run(false);
        first.crash(first.watchdog());
        Run second = new Run(false);
        int watchdog = second.watchdog();
        assertThat(watchdog).isNotNegative();
        second.stop(watchdog);
        assertThat(isFree("watchdog0")).isTrue();
    }

    @Test
    void aHolderThatWasRestartedGetsEveryLineAgain() throws IOException {
        Run run = new Run(false);
        int first = run.request(OUTPUT, 5);
        endTheHolder();
        start(600);
        run.crash(first, run.request(OUTPUT, 6));
        assertThat(List.of("line5", "line6")).noneMatch(this::isFree);
    }

    @Test
    void aHolderThatHangsOrIsGoneFailsNoRequest() throws IOException {
        new ProcessBuilder("kill", "-STOP", "" + holder.pid()).start().onExit().join();
        assertThat(new Run(false).request(OUTPUT, 5)).isNotNegative();
        endTheHolder();
        assertThat(new Run(false).request(OUTPUT, 6)).isNotNegative();
    }

    @ParameterizedTest
    @EnumSource(Abi.class)
    void numbersAgreeWithTheCompiler(Abi abi) throws Exception {
        int word = abi.word();
        MatchResult calls = Pattern.compile((abi == Abi.ILP32
                                ? "arm"
                                : System.getProperty("os.arch").replace("amd64", "x86_64"))
                        + " => \\[(\\d+), (\\d+)]")
                .matcher(Files.readString(SCRIPT))
                .results()
                .findFirst()
                .orElseThrow();
        new Headers(abi, "sys/socket.h", "sys/syscall.h", "linux/gpio.h")
                .constants(HolderLink.class, "(SOCK|SOL|SCM|MSG)_.*")
                .constants(HoldingLibc.class, "GPIO_.*")
                .equal("SYS_sendmsg", Integer.parseInt(calls.group(1)))
                .equal("SYS_recvmsg", Integer.parseInt(calls.group(2)))
                .equal("CMSG_LEN(0)", word + 2 * Integer.BYTES)
                .equal("CMSG_SPACE(sizeof(int))", 2 * word + 2 * Integer.BYTES)
                .size("msghdr", HolderLink.HEADER_WORDS * word)
                .offset("msghdr", "msg_iov", HolderLink.HEADER_IOV * word)
                .offset("msghdr", "msg_iovlen", HolderLink.HEADER_IOVLEN * word)
                .offset("msghdr", "msg_control", HolderLink.HEADER_CONTROL * word)
                .offset("msghdr", "msg_controllen", HolderLink.HEADER_CONTROLLEN * word)
                .offset("gpio_v2_line_request", "config", HoldingLibc.REQUEST_CONFIG)
                .offset("gpio_v2_line_request", "num_lines", HoldingLibc.REQUEST_LINE_COUNT)
                .offset("gpio_v2_line_request", "fd", HoldingLibc.REQUEST_FD)
                .verify();
    }
}
