package io.weir.metering.internal.extension.app;

import static io.weir.api.internal.Octets.u16;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;

/** Measures the header of HAProxy's PROXY protocol, which a load balancer sends before the client's first octets. */
final class ProxyHeader {
    private static final byte[] VERSION_1 = "PROXY ".getBytes(US_ASCII);
    private static final byte[] VERSION_2 = "\r\n\r\n\0\r\nQUIT\n".getBytes(US_ASCII);
    private static final int LONGEST_LINE = 107;
    private static final int FIXED_PART = 16;

    private ProxyHeader() {}

    /** Answers as a {@link Stream.Reader} does. */
    static int length(byte[] octets, int from, int to) {
        if (begins(VERSION_2, octets, from, to)) {
            return to - from < FIXED_PART ? Stream.INCOMPLETE : FIXED_PART + u16(octets, from + FIXED_PART - 2);
        }
        if (!begins(VERSION_1, octets, from, to)) {
            return Stream.UNKNOWN;
        }
        for (int at = from; at < Math.min(to, from + LONGEST_LINE); at++) {
            if (octets[at] == '\n') {
                return at + 1 - from;
            }
        }
        return to - from < LONGEST_LINE ? Stream.INCOMPLETE : Stream.UNKNOWN;
    }

    private static boolean begins(byte[] signature, byte[] octets, int from, int to) {
        int length = Math.min(signature.length, to - from);
        return Arrays.equals(signature, 0, length, octets, from, from + length);
    }
}
