package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.bus.ModbusBus;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class TcpClientTest {
    private static final Duration PATIENT = Duration.ofSeconds(30);
    private static final Duration BRIEF = Duration.ofMillis(50);
    private static final byte[] READ = FakeLine.bytes("03 00 07 00 01");

    private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getLoopbackAddress());
    private final TcpClient client = new TcpClient(server.getInetAddress().getHostAddress(), server.getLocalPort());
    private final byte[] reply = new byte[ModbusBus.MAX_PDU];

    TcpClientTest() throws IOException {}

    @AfterEach
    void close() throws IOException {
        client.close();
        server.close();
    }

    private String ask(Duration timeout) {
        return FakeLine.hex(reply, client.exchange(9, READ, READ.length, reply, timeout));
    }

    private CompletableFuture<String> askLater() {
        return CompletableFuture.supplyAsync(() -> ask(PATIENT), task -> new Thread(task).start());
    }

    private static void answer(Socket socket, String afterTransaction) throws IOException {
        byte[] request = socket.getInputStream().readNBytes(12);
        assertThat(FakeLine.hex(request, 12)).endsWith("00 00 00 06 09 03 00 07 00 01");
        socket.getOutputStream().write(FakeLine.bytes(FakeLine.hex(request, 2) + " " + afterTransaction));
    }

    private static void answerWith(Socket socket, int value) throws IOException {
        answer(socket, "00 00 00 05 09 03 02 00 0" + value);
    }

    @Test
    void aLateReplyIsDroppedAndAClosedConnectionIsMadeAgainUnnoticed() throws IOException {
        assertThatThrownBy(() -> ask(BRIEF)).hasMessageContaining("did not answer");
        CompletableFuture<String> second = askLater();
        try (Socket socket = server.accept()) {
            answerWith(socket, 1);
            answerWith(socket, 2);
            assertThat(second.join()).isEqualTo("03 02 00 02");
        }
        CompletableFuture<String> third = askLater();
        try (Socket socket = server.accept()) {
            answerWith(socket, 3);
            assertThat(third.join()).isEqualTo("03 02 00 03");
        }
    }

    @Test
    void aConnectionThatStaysSilentIsGivenUp() throws IOException {
        assertThatThrownBy(() -> ask(BRIEF)).hasMessageContaining("did not answer");
        try (Socket unused = server.accept()) {
            assertThatThrownBy(() -> ask(BRIEF)).hasMessageContaining("did not answer");
            CompletableFuture<String> next = askLater();
            try (Socket socket = server.accept()) {
                answerWith(socket, 1);
                assertThat(next.join()).isEqualTo("03 02 00 01");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "00 00 00 05 08 03 02 00 01, does not fit",
        "00 00 00 05 09 04 02 00 01, does not fit",
        "00 00 00 04 09 03 02 00, does not fit",
        "54 50 2f 31 2e, not Modbus"
    })
    void aWrongReplyIsRefused(String bytes, String words) throws IOException {
        CompletableFuture<String> result = askLater();
        try (Socket socket = server.accept()) {
            answer(socket, bytes);
            assertThatThrownBy(result::join).hasMessageContaining(words);
        }
    }

    @Test
    void anExchangeAllocatesNothing() throws IOException {
        CompletableFuture<Long> garbage = CompletableFuture.supplyAsync(
                () -> Garbage.of(i -> client.exchange(9, READ, READ.length, reply, PATIENT)),
                task -> new Thread(task).start());
        try (Socket socket = server.accept()) {
            for (int i = 0; i < 600; i++) {
                answerWith(socket, 1);
            }
            assertThat(garbage.join()).isZero();
        }
    }
}
