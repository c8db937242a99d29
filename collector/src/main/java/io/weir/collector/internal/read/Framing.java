package io.weir.collector.internal.read;

import io.weir.api.internal.Octets;
import org.jspecify.annotations.Nullable;

/** Tells where a message ends, for IPFIX (RFC 7011 section 3.1), NetFlow 9 (RFC 3954 section 5.1) and NetFlow 5. */
public final class Framing {
    public static final int IPFIX = 10;
    public static final int MAX_MESSAGE = 65_535;

    static final int NETFLOW_9 = 9;
    static final int NETFLOW_5 = 5;
    static final int IPFIX_HEADER = 16;
    static final int NETFLOW_9_HEADER = 20;
    static final int NETFLOW_5_HEADER = 24;
    static final int NETFLOW_5_RECORD = 48;
    static final int SET_HEADER = 4;

    private Framing() {}

    static boolean isNetFlow(int version) {
        return version == NETFLOW_5 || version == NETFLOW_9;
    }

    /** Why these octets, at least four, cannot start an IPFIX message; or null if they can. */
    public static @Nullable String ipfixFault(byte[] array, int at) {
        int version = Octets.u16(array, at);
        int length = Octets.u16(array, at + 2);
        if (isNetFlow(version)) {
            return "this is NetFlow version " + version + ", which travels over UDP; listen on udp://";
        }
        if (version == 0 && (length == 2 || length == 4 || length == 5)) {
            return "this is sFlow version " + length + ", which carries packet samples and no flows; set the exporter"
                    + " to IPFIX or NetFlow";
        }
        if (version >>> 8 == 0x16 && (version & 0xff) == 3) {
            return "this is TLS; listen on tls://, or export to tcp://";
        }
        if (version != IPFIX) {
            return "its version is " + version + ", and that of IPFIX is 10";
        }
        return length < IPFIX_HEADER ? "its length, " + length + ", is less than that of a header" : null;
    }

    /** Why these octets do not start with a whole message of any version; or null if they do. */
    static @Nullable String fault(byte[] array, int at, int end) {
        int version = end - at < 2 ? 0 : Octets.u16(array, at);
        if (end - at < headerLength(version)) {
            return "they are too few for a header";
        }
        String fault = isNetFlow(version) ? null : ipfixFault(array, at);
        if (fault != null || length(array, at, end) <= end - at) {
            return fault;
        }
        return "the header says " + Octets.u16(array, at + 2) + (version == NETFLOW_5 ? " records of 48" : "");
    }

    static int headerLength(int version) {
        return version == NETFLOW_5 ? NETFLOW_5_HEADER : version == NETFLOW_9 ? NETFLOW_9_HEADER : IPFIX_HEADER;
    }

    /** The length of the message with this header. Only that of NetFlow 9 never reaches past the end. */
    static int length(byte[] array, int start, int end) {
        return switch (Octets.u16(array, start)) {
            case NETFLOW_5 -> NETFLOW_5_HEADER + NETFLOW_5_RECORD * Octets.u16(array, start + 2);
            case NETFLOW_9 -> endOfSets(array, start + NETFLOW_9_HEADER, end) - start;
            default -> Octets.u16(array, start + 2);
        };
    }

    /** NetFlow 9 states no length, and exporters get its count wrong. But no set has a version for its ID. */
    private static int endOfSets(byte[] array, int start, int end) {
        int at = start;
        while (end - at >= SET_HEADER && Octets.u16(array, at) != NETFLOW_9) {
            int length = Octets.u16(array, at + 2);
            if (length < SET_HEADER) {
                int next = afterZeros(array, at, end) - 1;
                return next > at && next < end - 1 && Octets.u16(array, next) == NETFLOW_9 ? next : end;
            }
            at += length;
        }
        return end - at < SET_HEADER ? end : at;
    }

    /** The index of the first octet that is not zero, or the end. */
    static int afterZeros(byte[] array, int start, int end) {
        int at = start;
        while (at < end && array[at] == 0) {
            at++;
        }
        return at;
    }

    static long domainId(byte[] array, int start) {
        return switch (Octets.u16(array, start)) {
            case NETFLOW_5 -> Octets.u16(array, start + 20); // The engine's type and ID.
            case NETFLOW_9 -> Octets.u32(array, start + 16);
            default -> Octets.u32(array, start + 12);
        };
    }

    static int sequenceNumber(byte[] array, int start) {
        int version = Octets.u16(array, start);
        return (int) Octets.u32(array, start + (version == NETFLOW_5 ? 16 : version == NETFLOW_9 ? 12 : 8));
    }

    static long exportMillis(byte[] array, int start) {
        return switch (Octets.u16(array, start)) {
            case NETFLOW_5 -> Octets.u32(array, start + 8) * 1000 + Octets.u32(array, start + 12) / 1_000_000;
            case NETFLOW_9 -> Octets.u32(array, start + 8) * 1000;
            default -> Octets.u32(array, start + 4) * 1000;
        };
    }

    /** For how many milliseconds a NetFlow exporter has been running, modulo 2^32. */
    static long uptime(byte[] array, int start) {
        return Octets.u32(array, start + 4);
    }
}
