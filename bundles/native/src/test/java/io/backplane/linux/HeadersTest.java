package io.backplane.linux;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.linux.replica.Headers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("system")
class HeadersTest {
    @ParameterizedTest
    @EnumSource(Abi.class)
    void numbersAgreeWithTheCompiler(Abi abi) throws Exception {
        new Headers(abi, "errno.h", "fcntl.h", "poll.h", "dlfcn.h", "sys/mman.h", "sys/socket.h")
                .constants(Errno.class, "E(?!NOTSUPP).*")
                .constants(Kernel.class, "O_.*")
                .constants(Libc.class, "(O|MAP|RTLD|AF|SOCK)_.*")
                .constants(LibcSockets.class, "SOCK_.*")
                .constants(Waiter.class, "POLL(?!FD).*")
                .size("pollfd", Waiter.POLLFD_SIZE)
                .offset("pollfd", "events", Waiter.POLLFD_EVENTS)
                .offset("pollfd", "revents", Waiter.POLLFD_REVENTS)
                .verify();
    }

    @Test
    void aWrongNumberIsCaught() {
        assertThatThrownBy(
                        () -> new Headers(Abi.ILP32, "errno.h").equal("EIO", 6).verify())
                .hasMessageContaining("EIO is not 6");
    }
}
