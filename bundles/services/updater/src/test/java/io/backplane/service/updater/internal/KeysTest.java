package io.backplane.service.updater.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.security.KeyPair;
import java.security.PublicKey;
import java.util.Base64;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class KeysTest {
    private static InputStream pem(String kind, String hex) {
        String body = Base64.getMimeEncoder().encodeToString(HexFormat.of().parseHex(hex));
        return new ByteArrayInputStream(
                ("-----BEGIN " + kind + "-----\r\n" + body + "\r\n-----END " + kind + "-----\r\n").getBytes(UTF_8));
    }

    /** The first test vector of RFC 8032, section 7.1, in the encodings of RFC 8410. */
    @Test
    void derivesThePublicKey() throws Exception {
        KeyPair pair = Keys.readPrivate(
                "it",
                pem(
                        "PRIVATE KEY",
                        "302e020100300506032b657004220420"
                                + "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));
        PublicKey expected = Keys.readPublic(
                "it",
                pem(
                        "PUBLIC KEY",
                        "302a300506032b6570032100"
                                + "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a"));
        assertThat(pair.getPublic()).isEqualTo(expected);
    }

    @Test
    void saysWhichKeyItNeeds() {
        assertThatThrownBy(() -> Keys.readPublic("a.key", pem("PRIVATE KEY", "00")))
                .hasMessageContaining("NAME.pub");
        assertThatThrownBy(() -> Keys.readPrivate("a.key", pem("ENCRYPTED PRIVATE KEY", "00")))
                .hasMessageContaining("unencrypted");
        assertThatThrownBy(() -> Keys.readPublic("rsa.pub", pem("PUBLIC KEY", "3000")))
                .hasMessageContaining("not an Ed25519 key");
    }
}
