package io.weir.metering.internal.extension.tunnels;

import static io.weir.api.internal.Octets.u32;
import static io.weir.api.internal.Octets.u8;

import io.weir.api.Iana;
import io.weir.api.ListSemantic;
import io.weir.api.RecordWriter;
import io.weir.metering.Flow;
import io.weir.metering.Packet;
import io.weir.metering.Series;

/** The segments of an SRv6 packet (RFC 8754). They are kept and written in the header's order, the last one first. */
final class SegmentList {
    static final int SEGMENT = 16;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int DESTINATION_OPTIONS = 60;
    private static final int SEGMENT_ROUTING = 4;

    private SegmentList() {}

    /** Where the segment routing header starts, or -1. Only options may come before it. */
    static int header(Packet packet) {
        if (!packet.isIpv6()) {
            return -1;
        }
        byte[] octets = packet.octets();
        int header = u8(octets, packet.ipOffset() + 6);
        for (int at = packet.ipOffset() + 40; at + 8 <= packet.end(); at += 8 + (8 * u8(octets, at + 1))) {
            if (header != HOP_BY_HOP && header != DESTINATION_OPTIONS) {
                return header == ROUTING && u8(octets, at + 2) == SEGMENT_ROUTING ? at : -1;
            }
            header = u8(octets, at);
        }
        return -1;
    }

    /** Appends the segments if they are all there, and returns their length. */
    static int append(Packet packet, Series series, Flow flow) {
        int at = header(packet);
        if (at < 0) {
            return 0;
        }
        byte[] octets = packet.octets();
        int length = SEGMENT * (u8(octets, at + 4) + 1);
        if (length > 8 * u8(octets, at + 1) || at + 8 + length > packet.end()) {
            return 0;
        }
        for (int word = at + 8; word < at + 8 + length; word += Long.BYTES) {
            series.appendLong(flow, (u32(octets, word) << 32) | u32(octets, word + 4));
        }
        return length;
    }

    static void write(Series series, Flow flow, int from, int length, RecordWriter out) {
        out.beginBasicList(ListSemantic.ORDERED, Iana.SRH_SEGMENT_IPV6);
        for (int at = from; at < from + length; at += SEGMENT) {
            out.ipv6(series.getLong(flow, at), series.getLong(flow, at + Long.BYTES));
        }
        out.endList();
    }
}
