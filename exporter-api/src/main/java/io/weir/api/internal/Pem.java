package io.weir.api.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** Certificates and keys from the PEM files that OpenSSL writes: PKCS#8, PKCS#1 and SEC1. */
public final class Pem {
    private static final int LARGEST_FILE = 8 << 20;
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;

    private Pem() {}

    /**
     * Makes a context for either end.
     *
     * @param protocol "TLS" or "DTLS"
     * @param ca the certificates to trust, or null for the JVM's
     * @param cert this end's chain, or null for none
     * @param key its private key, or null if that is in {@code cert}
     * @throws IOException with a message that names the file and what is wrong with it
     */
    public static SSLContext context(String protocol, @Nullable Path ca, @Nullable Path cert, @Nullable Path key)
            throws IOException {
        try {
            SSLContext context = SSLContext.getInstance(protocol);
            context.init(
                    cert == null ? null : identity(cert, key == null ? cert : key),
                    ca == null ? null : trust(ca),
                    null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IOException("cannot set up " + protocol + ": " + e.getMessage(), e);
        }
    }

    private static TrustManager[] trust(Path ca) throws IOException, GeneralSecurityException {
        KeyStore store = emptyStore();
        for (Certificate certificate : certificates(ca)) {
            store.setCertificateEntry("ca" + store.size(), certificate);
        }
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(store);
        return factory.getTrustManagers();
    }

    private static KeyManager[] identity(Path cert, Path key) throws IOException, GeneralSecurityException {
        Certificate[] chain = certificates(cert).toArray(new Certificate[0]);
        PublicKey publicKey = chain[0].getPublicKey();
        PrivateKey privateKey;
        try {
            privateKey = privateKey(key, publicKey);
            requirePair(privateKey, publicKey);
        } catch (GeneralSecurityException e) {
            throw new IOException("the key in " + key + " does not belong to the first certificate in " + cert, e);
        }
        KeyStore store = emptyStore();
        store.setKeyEntry("weir", privateKey, new char[0], chain);
        KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, new char[0]);
        return factory.getKeyManagers();
    }

    /** The store never leaves memory, and PKCS12 would spend a long time on encrypting the key. */
    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }

    private static List<Certificate> certificates(Path file) throws IOException {
        List<Certificate> certificates = new ArrayList<>();
        try {
            for (byte[] der : blocks(file, read(file), "CERTIFICATE")) {
                certificates.add(
                        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der)));
            }
        } catch (CertificateException e) {
            throw new IOException(file + " holds a damaged certificate: " + e.getMessage(), e);
        }
        if (certificates.isEmpty()) {
            throw new IOException(file + " holds no PEM certificate (-----BEGIN CERTIFICATE-----)");
        }
        return certificates;
    }

    private static PrivateKey privateKey(Path file, PublicKey publicKey) throws IOException, GeneralSecurityException {
        String text = read(file);
        if (text.contains("BEGIN ENCRYPTED PRIVATE KEY") || text.contains("Proc-Type: 4,ENCRYPTED")) {
            throw new IOException("the key in " + file + " has a passphrase; remove it with 'openssl pkey'");
        }
        List<byte[]> keys = blocks(file, text, "PRIVATE KEY");
        for (String label : List.of("RSA PRIVATE KEY", "EC PRIVATE KEY")) {
            for (byte[] bare : blocks(file, text, label)) {
                keys.add(wrap(bare, publicKey));
            }
        }
        if (keys.isEmpty()) {
            throw new IOException(file + " holds no PEM private key (-----BEGIN PRIVATE KEY-----)");
        }
        return KeyFactory.getInstance(publicKey.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
    }

    /** PKCS#8 is a version, the algorithm and the bare key. The public key starts with the same algorithm. */
    private static byte[] wrap(byte[] bare, PublicKey publicKey) {
        byte[] info = publicKey.getEncoded();
        int start = 2 + (info[1] < 0 ? info[1] & 0x7f : 0);
        ByteArrayOutputStream fields = new ByteArrayOutputStream();
        fields.writeBytes(new byte[] {2, 1, 0});
        fields.writeBytes(Arrays.copyOfRange(info, start, start + 2 + (info[start + 1] & 0x7f)));
        fields.writeBytes(der(OCTET_STRING, bare));
        return der(SEQUENCE, fields.toByteArray());
    }

    private static byte[] der(int tag, byte[] value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (value.length > 0xff) {
            out.write(0x82);
            out.write(value.length >> 8);
        } else if (value.length > 0x7f) {
            out.write(0x81);
        }
        out.write(value.length);
        out.writeBytes(value);
        return out.toByteArray();
    }

    /** A wrong key would otherwise show only as the peer's refusal. */
    private static void requirePair(PrivateKey privateKey, PublicKey publicKey) throws GeneralSecurityException {
        String algorithm = switch (publicKey.getAlgorithm()) {
            case "RSA" -> "SHA256withRSA";
            case "EC" -> "SHA256withECDSA";
            case "EdDSA" -> "EdDSA";
            default -> null;
        };
        if (algorithm != null) {
            Signature signature = Signature.getInstance(algorithm);
            signature.initSign(privateKey);
            signature.update((byte) 0);
            byte[] signed = signature.sign();
            signature.initVerify(publicKey);
            signature.update((byte) 0);
            if (!signature.verify(signed)) {
                throw new GeneralSecurityException("the keys are no pair");
            }
        }
    }

    private static List<byte[]> blocks(Path file, String text, String label) throws IOException {
        String begin = "-----BEGIN " + label + "-----";
        List<byte[]> blocks = new ArrayList<>();
        for (int at = text.indexOf(begin); at >= 0; at = text.indexOf(begin, at + 1)) {
            int end = text.indexOf("-----END " + label + "-----", at + begin.length());
            if (end < 0) {
                throw new IOException(file + " is cut off: its " + label + " has no END line");
            }
            try {
                blocks.add(Base64.getMimeDecoder().decode(text.substring(at + begin.length(), end)));
            } catch (IllegalArgumentException e) {
                throw new IOException(file + " is damaged: its " + label + " is not Base64", e);
            }
        }
        return blocks;
    }

    private static String read(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(LARGEST_FILE), StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new IOException("cannot read " + file + ": " + Failures.reason(e), e);
        }
    }
}
