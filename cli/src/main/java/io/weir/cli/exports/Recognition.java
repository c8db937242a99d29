package io.weir.cli.exports;

import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u32;

import io.weir.api.Template;
import org.jspecify.annotations.Nullable;

/** Tells exports from other traffic by their content, as they may go to any port. */
final class Recognition {
    static final int IPFIX = 10;
    static final int IPFIX_HEADER = 16;
    static final int SET_HEADER = 4;
    static final int IPFIX_PORT = 4739;
    static final int SECURE_IPFIX_PORT = 4740;

    private static final int NETFLOW_9_HEADER = 20;
    private static final int NETFLOW_5_HEADER = 24;
    private static final int NETFLOW_5_RECORD = 48;

    private Recognition() {}

    /**
     * Whether a datagram holds IPFIX, NetFlow 9 or NetFlow 5.
     *
     * @param captured how much of its length lies in the array, from index 0
     */
    static boolean isExport(byte[] datagram, int captured, int length, int port) {
        int version = captured < 4 ? 0 : u16(datagram, 0);
        if (version != IPFIX && version != 9 && version != 5) {
            return false;
        }
        // On these ports a damaged message is an export too, so that the reader reports it.
        if (port == IPFIX_PORT || port == 2055 || port == 9995 || port == 9996) {
            return true;
        }
        int size = u16(datagram, 2);
        if (version == 5) {
            int end = NETFLOW_5_HEADER + NETFLOW_5_RECORD * size;
            return size > 0
                    && end <= length
                    && (length - end < 8 || areZeros(datagram, end, captured) || u16(datagram, end) == version);
        }
        if (version == IPFIX) {
            return size > IPFIX_HEADER && size <= length && setsFit(IPFIX, datagram, IPFIX_HEADER, captured, size);
        }
        return length > NETFLOW_9_HEADER
                && captured >= NETFLOW_9_HEADER + SET_HEADER
                && u32(datagram, NETFLOW_9_HEADER) != 0
                && setsFit(9, datagram, NETFLOW_9_HEADER, captured, length);
    }

    /** Whether sets fill a message up to its end, as far as it is known. Zeros may follow the last. */
    static boolean setsFit(int version, byte[] array, int firstSet, int known, int end) {
        int at = firstSet;
        while (Math.min(known, end) - at >= SET_HEADER) {
            int id = u16(array, at);
            int length = u16(array, at + 2);
            boolean validId = id >= Template.MIN_ID || (version == IPFIX ? id >= 2 && id <= 4 : id <= 1);
            if (!validId || length < SET_HEADER || length > end - at) {
                return at > firstSet && areZeros(array, at, Math.min(known, end));
            }
            at += length;
        }
        return true;
    }

    /** The name of a kind of export that Weir does not read, with what to do about it; or null. */
    static @Nullable String foreignExport(byte[] datagram, int captured, int length) {
        if (captured < 8) {
            return null;
        }
        int version = u16(datagram, 0);
        int count = u16(datagram, 2);
        long addressType = u32(datagram, 4);
        if (version == 0 && (count == 2 || count == 4 || count == 5) && (addressType == 1 || addressType == 2)) {
            return "sFlow version " + count + ", which carries packet samples and no flows; set the exporter to"
                    + " IPFIX or NetFlow";
        }
        boolean old = (version == 1 && length == 16 + 48 * count) || (version == 7 && length == 24 + 52 * count);
        return old && count > 0 ? "NetFlow version " + version + "; set the exporter to version 5, 9 or IPFIX" : null;
    }

    private static boolean areZeros(byte[] array, int start, int end) {
        for (int at = start; at < end; at++) {
            if (array[at] != 0) {
                return false;
            }
        }
        return true;
    }
}
