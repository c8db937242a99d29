package io.weir.metering.internal.extension.media;

import static io.weir.api.internal.Octets.i64;
import static io.weir.api.internal.Octets.u16;
import static io.weir.api.internal.Octets.u8;

import io.weir.metering.Packet;

/** A view of a UDP payload, and of the RTP header (RFC 3550 section 5.1) with which it may start. */
final class Datagram {
    static final int RTP_HEADER = 12;

    private static final int UDP_HEADER = 8;
    private static final int PADDED = 0x20;
    private static final int EXTENDED = 0x10;
    private static final int MAX_DNS_LABEL = 63;

    byte[] octets = new byte[0];
    long timeNanos;

    /** Where what it carries starts: the UDP payload, or the RTP payload once {@link #stripRtp} has found it. */
    int start;

    /** Where that ends on the wire. */
    int end;

    /** Where it ends in the capture, or in this fragment. */
    int captured;

    int payloadType;
    int sequenceNumber;
    int timestamp;
    long ssrc;

    void wrap(Packet packet) {
        octets = packet.octets();
        timeNanos = packet.timeNanos();
        start = packet.payloadOffset();
        end = packet.ipOffset() + packet.length();
        if (start <= packet.end() && start - packet.transportOffset() == UDP_HEADER) {
            int stated = start - UDP_HEADER + u16(octets, start - 4);
            end = stated < start ? end : packet.isFragment() ? stated : Math.min(end, stated);
        }
        captured = Math.min(end, packet.end());
    }

    /** Whether too little was captured to tell what it is. */
    boolean isUnreadable() {
        return start + RTP_HEADER <= end
                && start + RTP_HEADER > captured
                && (start >= captured || hasRtpVersion() || octets[start] == TransportPacket.SYNC);
    }

    private boolean hasRtpVersion() {
        return (octets[start] & 0xc0) == 0x80;
    }

    /** Reads the fixed header, if this can be RTP. The payload types 64 to 95 are RTCP's (RFC 5761 section 4). */
    boolean readRtp() {
        if (start + RTP_HEADER > captured || !hasRtpVersion()) {
            return false;
        }
        long head = i64(octets, start);
        payloadType = (int) (head >>> 48) & 0x7f;
        sequenceNumber = (int) (head >>> 32) & 0xffff;
        timestamp = (int) head;
        ssrc = i64(octets, start + 4) & 0xffff_ffffL;
        return (payloadType < 64 || payloadType > 95) && afterContributors() <= end;
    }

    private int afterContributors() {
        return start + RTP_HEADER + 4 * (octets[start] & 0xf);
    }

    /** Whether the name and class of a DNS record follow. DNS has its flags where RTP has its sequence number. */
    boolean looksLikeDns() {
        int at = start + RTP_HEADER;
        if (timestamp >>> 16 > 1) {
            return false;
        }
        while (at < captured && octets[at] > 0 && octets[at] <= MAX_DNS_LABEL) {
            at += 1 + octets[at];
        }
        if (at + 5 > captured) {
            return at + 5 <= end && at > start + RTP_HEADER;
        }
        int dnsClass = u16(octets, at + 3) & 0x7fff;
        return octets[at] == 0 && (dnsClass == 1 || dnsClass == 3 || dnsClass == 255);
    }

    /** Whether a transport stream's packet follows the RTP header. */
    boolean startsTransportPacket() {
        int at = afterContributors();
        return at < captured && octets[at] == TransportPacket.SYNC && (end - at) % TransportPacket.LENGTH == 0;
    }

    /** Leaves the RTP payload, without padding. It is empty if the capture does not show where it starts. */
    void stripRtp() {
        int flags = octets[start];
        start = afterContributors();
        if ((flags & EXTENDED) != 0) {
            start = start + 4 <= captured ? start + 4 + 4 * u16(octets, start + 2) : end;
        }
        if ((flags & PADDED) != 0 && captured == end) {
            end -= u8(octets, end - 1);
            captured = end;
        }
    }
}
