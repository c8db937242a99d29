package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u8;

import java.nio.charset.StandardCharsets;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/**
 * The JA4 fingerprint of a client hello (github.com/FoxIO-LLC/ja4). It is the only member of its family under a BSD
 * licence, which is why there is no other here.
 */
final class Ja4 {
    static final int LENGTH = 36;
    static final int SERVER_NAME = 0;
    static final int ALPN = 16;

    private static final int SIGNATURE_ALGORITHMS = 13;
    private static final int CIPHER_HASH = 11;
    private static final int EXTENSION_HASH = 24;
    private static final int HASH_DIGITS = 12;
    private static final byte[] HEX = "0123456789abcdef".getBytes(StandardCharsets.US_ASCII);

    private final MessageDigest sha256;
    private final byte[] hash = new byte[32];
    private final byte[] digits = {',', 0, 0, 0, 0};

    /** A list of cipher suites, extensions or algorithms, without GREASE. */
    private final char[] values = new char[1 << 15];

    private int count;

    Ja4() {
        try {
            sha256 = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this Java runtime lacks SHA-256, which JA4 needs", e);
        }
    }

    /** Whether it is one of the values that clients add at random (RFC 8701). */
    static boolean isGrease(int value) {
        return (value & 0x0f0f) == 0x0a0a && value >>> 8 == (value & 0xff);
    }

    /**
     * Writes the fingerprint, unless an extension overruns the hello.
     *
     * @param cipherSuites where their length stands
     * @param extensions where the first one starts
     */
    boolean write(boolean quic, int version, byte[] hello, int cipherSuites, int extensions, int end, byte[] out) {
        out[0] = (byte) (quic ? 'q' : 't');
        String name = versionName(version);
        out[1] = (byte) name.charAt(0);
        out[2] = (byte) name.charAt(1);
        out[3] = 'i';
        out[8] = '0';
        out[9] = '0';
        collect(hello, cipherSuites + 2, cipherSuites + 2 + u16(hello, cipherSuites));
        putCount(count, out, 4);
        digestSorted();
        putHash(count == 0, out, CIPHER_HASH);
        return readExtensions(hello, extensions, end, out);
    }

    private boolean readExtensions(byte[] hello, int from, int end, byte[] out) {
        int all = 0;
        int algorithms = 0;
        int algorithmsEnd = 0;
        count = 0;
        for (int at = from, next; at < end; at = next) {
            if (at + 4 > end || (next = at + 4 + u16(hello, at + 2)) > end) {
                return false;
            }
            int type = u16(hello, at);
            all += isGrease(type) ? 0 : 1;
            if (type == SERVER_NAME) {
                out[3] = 'd';
            } else if (type == ALPN) {
                putProtocol(hello, at + 6, next, out);
            } else {
                add(type);
            }
            if (type == SIGNATURE_ALGORITHMS) {
                algorithms = at + 6;
                algorithmsEnd = next;
            }
        }
        putCount(all, out, 6);
        boolean none = count == 0;
        digestSorted();
        collect(hello, algorithms, algorithmsEnd);
        if (count > 0) {
            sha256.update((byte) '_');
            digest();
        }
        putHash(none, out, EXTENSION_HASH);
        return true;
    }

    private static String versionName(int version) {
        return switch (version) {
            case 0x0304 -> "13";
            case 0x0303 -> "12";
            case 0x0302 -> "11";
            case 0x0301 -> "10";
            case 0x0300 -> "s3";
            default -> "00";
        };
    }

    /** The first and last character of the first name; or, unless both are letters or digits, of its hex form. */
    private static void putProtocol(byte[] hello, int name, int end, byte[] out) {
        if (name < end && hello[name] != 0 && name + u8(hello, name) < end) {
            int first = u8(hello, name + 1);
            int last = u8(hello, name + u8(hello, name));
            boolean plain = isAlphanumeric(first) && isAlphanumeric(last);
            out[8] = plain ? (byte) first : HEX[first >>> 4];
            out[9] = plain ? (byte) last : HEX[last & 0xf];
        }
    }

    private static boolean isAlphanumeric(int octet) {
        return octet < 0x80 && Character.isLetterOrDigit(octet);
    }

    private static void putCount(int number, byte[] out, int at) {
        int shown = Math.min(99, number);
        out[at] = HEX[shown / 10];
        out[at + 1] = HEX[shown % 10];
    }

    private void collect(byte[] hello, int from, int to) {
        count = 0;
        for (int at = from; at + 2 <= to; at += 2) {
            add(u16(hello, at));
        }
    }

    private void add(int value) {
        if (!isGrease(value)) {
            values[count++] = (char) value;
        }
    }

    private void digestSorted() {
        Arrays.sort(values, 0, count);
        digest();
    }

    /** Hashes the values as four hex digits each, with commas between them. */
    private void digest() {
        for (int i = 0; i < count; i++) {
            for (int digit = 1; digit <= 4; digit++) {
                digits[digit] = HEX[(values[i] >>> (16 - 4 * digit)) & 0xf];
            }
            sha256.update(digits, i == 0 ? 1 : 0, i == 0 ? 4 : 5);
        }
    }

    /** Ends a hash, and writes its first digits behind an underscore. That of an empty list is all zeros. */
    private void putHash(boolean empty, byte[] out, int at) {
        try {
            sha256.digest(hash, 0, hash.length);
        } catch (DigestException e) {
            throw new IllegalStateException(e);
        }
        out[at - 1] = '_';
        for (int i = 0; i < HASH_DIGITS; i++) {
            out[at + i] = HEX[empty ? 0 : (hash[i / 2] >>> (i % 2 == 0 ? 4 : 0)) & 0xf];
        }
    }
}
