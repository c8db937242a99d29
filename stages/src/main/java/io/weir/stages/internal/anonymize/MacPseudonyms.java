package io.weir.stages.internal.anonymize;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;

/**
 * Pseudonyms for MAC addresses: a keyed hash, which keeps only whether the address is a group's. Each is marked as
 * locally administered, so that nobody takes it for a vendor's. For one thread at a time.
 */
final class MacPseudonyms {
    private static final int LENGTH = 6;
    private static final int BLOCK = 16;
    private static final int GROUP = 1;
    private static final int LOCAL = 2;

    private final Cipher aes;
    private final byte[] plain = new byte[BLOCK];
    private final byte[] encrypted = new byte[BLOCK];

    /** It derives a key of its own, so that a known MAC address tells nothing about IP addresses. */
    @SuppressWarnings("InsecureCryptoUsage") // AES on single blocks, as a pseudorandom function.
    MacPseudonyms(byte[] key) {
        try {
            MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
            sha256.update("macAddress".getBytes(StandardCharsets.US_ASCII));
            aes = Cipher.getInstance("AES/ECB/NoPadding");
            aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(sha256.digest(key), 0, BLOCK, "AES"));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java runtime lacks AES or SHA-256, which anonymisation needs", e);
        }
    }

    void replace(byte[] octets, int at) {
        System.arraycopy(octets, at, plain, 0, LENGTH);
        try {
            aes.update(plain, 0, BLOCK, encrypted, 0);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        encrypted[0] = (byte) ((encrypted[0] & ~GROUP) | (plain[0] & GROUP) | LOCAL);
        System.arraycopy(encrypted, 0, octets, at, LENGTH);
    }
}
