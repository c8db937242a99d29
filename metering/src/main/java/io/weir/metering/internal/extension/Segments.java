package io.weir.metering.internal.extension;

import static io.weir.api.internal.Octets.u32;

import io.weir.metering.Packet;

/** Reads what a {@link Packet} does not tell of a TCP segment. */
public final class Segments {
    public static final int TCP = 6;
    public static final int FIN = 0x01;
    public static final int SYN = 0x02;
    public static final int RST = 0x04;
    public static final int ACK = 0x10;

    private static final int UP_TO_CONTROL_BITS = 14;

    private Segments() {}

    /** Whether the packet starts a TCP segment, of whose header enough was captured. */
    public static boolean isSegment(Packet packet) {
        return packet.protocol() == TCP
                && !packet.isLaterFragment()
                && packet.transportOffset() + UP_TO_CONTROL_BITS <= packet.end();
    }

    public static int sequenceNumber(Packet segment) {
        return (int) u32(segment.octets(), segment.transportOffset() + 4);
    }

    /** The length of the data on the wire, however much of it was captured. */
    public static int dataLength(Packet segment) {
        return Math.max(0, segment.length() - (segment.payloadOffset() - segment.ipOffset()));
    }
}
