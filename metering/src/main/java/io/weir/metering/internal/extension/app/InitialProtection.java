package io.weir.metering.internal.extension.app;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Decrypts Initial packets, whose keys follow from a connection ID that all can see (RFC 9001 section 5). Allocates. */
final class InitialProtection {
    /** The least that follows a header: the longest packet number, and the sample that masks it. */
    static final int MIN_LENGTH = 4 + 16;

    private static final String HMAC = "HmacSHA256";

    private final Mac hmac;
    private final Cipher masking;
    private final Cipher aead;
    private long packetNumber;

    @SuppressWarnings("InsecureCryptoUsage") // Header protection is defined as AES on a single block.
    InitialProtection() {
        try {
            hmac = Mac.getInstance(HMAC);
            masking = Cipher.getInstance("AES/ECB/NoPadding");
            aead = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw lacking(e);
        }
    }

    /** The whole number of the packet that was last opened. */
    long packetNumber() {
        return packetNumber;
    }

    /**
     * The frames of a packet, or null if they were not sent under these keys.
     *
     * @param expected one more than the sender's largest packet number so far
     */
    byte @Nullable [] open(
            QuicVersion version,
            byte[] connectionId,
            boolean byServer,
            long expected,
            byte[] octets,
            int from,
            int number,
            int to) {
        try {
            byte[] initial = hmac(HexFormat.of().parseHex(version.saltHex), connectionId);
            byte[] secret = expand(initial, byServer ? "server in" : "client in", 32);
            masking.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(expand(secret, version.labelPrefix + "hp", 16), "AES"));
            byte[] mask = masking.doFinal(octets, number + 4, 16);

            byte first = (byte) (octets[from] ^ (mask[0] & 0x0f));
            int numberLength = (first & 3) + 1;
            byte[] header = Arrays.copyOfRange(octets, from, number + numberLength);
            header[0] = first;
            long truncated = 0;
            for (int i = 0; i < numberLength; i++) {
                header[number - from + i] ^= mask[1 + i];
                truncated = (truncated << 8) | (header[number - from + i] & 0xff);
            }

            SecretKeySpec key = new SecretKeySpec(expand(secret, version.labelPrefix + "key", 16), "AES");
            byte[] iv = expand(secret, version.labelPrefix + "iv", 12);
            packetNumber = decode(truncated, 8 * numberLength, expected);
            byte[] frames = decrypt(key, iv, header, octets, number + numberLength, to);
            if (frames == null && packetNumber != truncated) {
                packetNumber = truncated; // A new connection on the same ports counts afresh.
                frames = decrypt(key, iv, header, octets, number + numberLength, to);
            }
            return frames;
        } catch (GeneralSecurityException e) {
            throw lacking(e);
        }
    }

    /** The number nearest to the expected one that ends in these bits (RFC 9000 appendix A.3). */
    private static long decode(long truncated, int bits, long expected) {
        long window = 1L << bits;
        long candidate = (expected & -window) | truncated;
        if (candidate <= expected - (window / 2)) {
            return candidate + window;
        }
        return candidate > expected + (window / 2) && candidate >= window ? candidate - window : candidate;
    }

    private byte @Nullable [] decrypt(SecretKeySpec key, byte[] iv, byte[] header, byte[] octets, int from, int to)
            throws GeneralSecurityException {
        byte[] nonce = iv.clone();
        for (int i = 0; i < Long.BYTES; i++) {
            nonce[nonce.length - 1 - i] ^= (byte) (packetNumber >>> (8 * i));
        }
        aead.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(128, nonce));
        aead.updateAAD(header);
        try {
            return aead.doFinal(octets, from, to - from);
        } catch (AEADBadTagException e) {
            return null;
        }
    }

    /** HKDF-Expand-Label (RFC 8446 section 7.1), for no context and at most one block of output. */
    private byte[] expand(byte[] secret, String label, int length) throws GeneralSecurityException {
        byte[] name = ("tls13 " + label).getBytes(US_ASCII);
        byte[] info = new byte[3 + name.length + 2];
        info[1] = (byte) length;
        info[2] = (byte) name.length;
        System.arraycopy(name, 0, info, 3, name.length);
        info[info.length - 1] = 1;
        return Arrays.copyOf(hmac(secret, info), length);
    }

    private byte[] hmac(byte[] key, byte[] message) throws GeneralSecurityException {
        hmac.init(new SecretKeySpec(key, HMAC));
        return hmac.doFinal(message);
    }

    private static IllegalStateException lacking(GeneralSecurityException cause) {
        return new IllegalStateException(
                "reading QUIC needs AES-GCM and HMAC-SHA256, which this Java runtime's security settings refuse",
                cause);
    }
}
