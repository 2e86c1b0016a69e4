package io.backplane.service.common;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/** Turns the certificates and keys that openssl and certbot write into what the JDK's TLS takes. */
public final class Pem {
    private static final Pattern PKCS8 = Pattern.compile("-----BEGIN PRIVATE KEY-----([A-Za-z0-9+/=\\s]+)-----END");

    private Pem() {}

    /** Returns the certificates in the content of {@code file}, of which there is at least one. */
    public static Certificate[] certificates(Path file, InputStream content) throws IOException {
        try {
            Certificate[] all = CertificateFactory.getInstance("X.509")
                    .generateCertificates(content)
                    .toArray(Certificate[]::new);
            if (all.length == 0) {
                throw new IOException(file + " holds no PEM certificate");
            }
            return all;
        } catch (CertificateException e) {
            throw new IOException(file + " holds no PEM certificate", e);
        }
    }

    /** Returns the text's unencrypted PKCS #8 key, if it has one, read as the same kind as {@code certified}. */
    public static Optional<PrivateKey> privateKey(String text, PublicKey certified) throws GeneralSecurityException {
        Matcher pem = PKCS8.matcher(text);
        if (!pem.find()) {
            return Optional.empty();
        }
        return Optional.of(KeyFactory.getInstance(certified.getAlgorithm())
                .generatePrivate(new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1)))));
    }

    /** Returns what shows a chain to the other end. */
    public static KeyManager[] identity(PrivateKey key, Certificate[] chain)
            throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        store.setKeyEntry("unit", key, new char[0], chain);
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }

    /** Returns what trusts these authorities and no others. */
    public static TrustManager[] trust(Certificate[] authorities) throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        for (Certificate authority : authorities) {
            store.setCertificateEntry("ca" + store.size(), authority);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        factory.init(store);
        return factory.getTrustManagers();
    }

    /** JKS, because PKCS #12 would run thousands of hash rounds to protect a store that is never written. */
    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
