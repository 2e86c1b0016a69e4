package io.backplane.service.modbus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backplane.setting.SettingException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.7, 192.0.2.7, true",
        "192.0.2.7, 192.0.2.6, false",
        "192.0.2.128/25, 192.0.2.255, true",
        "192.0.2.128/25, 192.0.2.127, false",
        "0.0.0.0/0, 203.0.113.1, true",
        "0.0.0.0/0, ::1, false",
        "2001:db8::/32, 2001:db8:1::1, true",
        "2001:db8::/32, 2001:db9::1, false"
    })
    void aNetworkHoldsThePeersWithItsPrefix(String network, String peer, boolean holds) {
        assertThat(Network.parse(TcpServer.ALLOW, network)
                        .contains(Network.parse(TcpServer.ALLOW, peer).base()))
                .isEqualTo(holds);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "502",
                ":502",
                "127.0.0.1",
                "127.0.0.1:0",
                "127.0.0.1:65536",
                "127.1:502",
                "010.0.0.1:502",
                "localhost:502",
                "::1:502",
                "[::g]:502"
            })
    void listenTakesOnlyAnAddressInNumbersWithAPort(String text) {
        assertThatThrownBy(() -> Network.socket(TcpServer.LISTEN, text)).isInstanceOf(SettingException.class);
    }
}
