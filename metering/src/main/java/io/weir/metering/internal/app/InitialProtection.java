package io.weir.metering.internal.app;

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

    /** The frames of a packet, or null if they were not sent under these keys. */
    byte @Nullable [] open(
            QuicVersion version, byte[] connectionId, boolean byServer, byte[] octets, int from, int number, int to) {
        try {
            byte[] initial = hmac(HexFormat.of().parseHex(version.saltHex), connectionId);
            byte[] secret = expand(initial, byServer ? "server in" : "client in", 32);
            masking.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(expand(secret, version.labelPrefix + "hp", 16), "AES"));
            byte[] mask = masking.doFinal(octets, number + 4, 16);

            byte first = (byte) (octets[from] ^ (mask[0] & 0x0f));
            int numberLength = (first & 3) + 1;
            byte[] header = Arrays.copyOfRange(octets, from, number + numberLength);
            header[0] = first;
            // So early in a connection, the packet number is never shortened by more than zeros.
            byte[] nonce = expand(secret, version.labelPrefix + "iv", 12);
            for (int i = 0; i < numberLength; i++) {
                header[number - from + i] ^= mask[1 + i];
                nonce[nonce.length - numberLength + i] ^= header[number - from + i];
            }

            SecretKeySpec key = new SecretKeySpec(expand(secret, version.labelPrefix + "key", 16), "AES");
            aead.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(128, nonce));
            aead.updateAAD(header);
            return aead.doFinal(octets, number + numberLength, to - number - numberLength);
        } catch (AEADBadTagException e) {
            return null;
        } catch (GeneralSecurityException e) {
            throw lacking(e);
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
